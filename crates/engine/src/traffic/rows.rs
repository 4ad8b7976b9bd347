//! How the rows of a trace are read. Whatever the link leaves out is chosen from the file.

use gtbr_input::Link;
use gtbr_traffic::{
    Error, Filter, Format, Mtu, Preview, RowOptions, SizeUnit, SlotLength, Tick, TimeKind,
    Timeline, Trace,
};
use serde::{Deserialize, Serialize};

use super::automatic::automatic_or_any;
use crate::key::{Choice, Text};
use crate::{Context, Failure, FromLink, Task};

pub static FORMAT: Choice<Option<Format>> =
    Choice { key: "format", label: "Format", options: &automatic_or_any!(Format) };
pub const SIZE_COLUMN: Text = Text::optional("column", "Size column", "auto");
pub static SIZE_UNIT: Choice<Option<SizeUnit>> = Choice {
    key: "unit",
    label: "Size unit",
    options: &[
        (None, "auto", "Automatic"),
        (Some(SizeUnit::Bytes), "bytes", "bytes"),
        (Some(SizeUnit::Bits), "bits", "bits"),
    ],
};
pub const TIME_COLUMN: Text = Text::optional("time", "Time column", "auto");
pub const TIME_UNIT: Text = Text::optional("timeunit", "Time unit", "auto");
pub static TIME_KIND: Choice<Option<TimeKind>> = Choice {
    key: "times",
    label: "The times are",
    options: &[
        (None, "auto", "Automatic"),
        (Some(TimeKind::Clock), "clock", "readings of a clock"),
        (Some(TimeKind::Gaps), "gaps", "gaps between packets"),
    ],
};
/// Any number of `COLUMN=VALUE`, with semicolons between them.
pub const FILTERS: Text = Text::optional("where", "Keep only rows where", "all rows");
pub const FRAME_RATE: Text = Text::optional("fps", "Frames a second", "as timed");
pub const MTU: Text = Text::optional("mtu", "MTU (bytes)", "whole rows");

/// What is chosen for one file would be a silent guess for the next.
pub static OF_THE_FILE: [&str; 9] = [
    FORMAT.key,
    SIZE_COLUMN.key,
    SIZE_UNIT.key,
    TIME_COLUMN.key,
    TIME_UNIT.key,
    TIME_KIND.key,
    FILTERS.key,
    FRAME_RATE.key,
    MTU.key,
];

/// The filters in the text of [`FILTERS`].
pub fn filters_in(text: &str) -> impl Iterator<Item = &str> {
    text.split(';').map(str::trim).filter(|filter| !filter.is_empty())
}

/// All that parsing a file depends on.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Rows {
    pub(super) format: Option<Format>,
    size_column: Option<String>,
    size_unit: Option<SizeUnit>,
    time_column: Option<String>,
    time_unit: Option<String>,
    time_kind: Option<TimeKind>,
    filters: Vec<String>,
    frame_rate: Option<String>,
    mtu: Option<String>,
}

impl FromLink for Rows {
    fn from_link(link: &Link) -> Result<Self, Failure> {
        Ok(Self {
            format: FORMAT.get(link)?,
            size_column: SIZE_COLUMN.chosen(link),
            size_unit: SIZE_UNIT.get(link)?,
            time_column: TIME_COLUMN.chosen(link),
            time_unit: TIME_UNIT.chosen(link),
            time_kind: TIME_KIND.get(link)?,
            filters: filters_in(&FILTERS.get(link)).map(str::to_owned).collect(),
            frame_rate: FRAME_RATE.chosen(link),
            mtu: MTU.chosen(link),
        })
    }
}

impl Rows {
    /// For a reading that takes no times, whose unit then cannot be at fault.
    pub(super) fn untimed(&self) -> Self {
        Self { time_unit: None, ..self.clone() }
    }

    /// The rows at their own times or at the frame rate, cut to any MTU.
    pub(super) fn packets(&self, trace: &Trace) -> Result<Timeline, Error> {
        let mtu = self.mtu.as_deref().map(Mtu::parse).transpose()?;
        let rows = match self.frame_rate.as_deref().map(SlotLength::of_frame_rate).transpose()? {
            Some(frame) => trace.frames(&self.untimed().options(trace.preview())?, frame)?,
            None => trace.packets(&self.options(trace.preview())?)?,
        };
        match mtu {
            Some(mtu) => rows.cut(mtu),
            None => Ok(rows),
        }
    }

    pub(super) fn options(&self, preview: &Preview) -> Result<RowOptions, Error> {
        let find = |name: &Option<String>| name.as_deref().map(|it| preview.find_column(it));
        let mut options = RowOptions::default();
        options.size_column = find(&self.size_column).transpose()?;
        options.time_column = find(&self.time_column).transpose()?;
        (options.size_unit, options.time_kind) = (self.size_unit, self.time_kind);
        options.tick = self.time_unit.as_deref().map(Tick::parse).transpose()?;
        options.filters =
            self.filters.iter().map(|it| Filter::parse(it)).collect::<Result<_, _>>()?;
        Ok(options)
    }
}

/// The file's columns and first rows.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct ReadTrace(Option<Format>);

impl FromLink for ReadTrace {
    fn from_link(link: &Link) -> Result<Self, Failure> {
        Ok(Self(FORMAT.get(link)?))
    }
}

impl Task for ReadTrace {
    type Answer = Preview;

    fn run(self, context: &mut Context) -> Result<Preview, Failure> {
        Ok(context.trace(self.0)?.preview().clone())
    }
}

/// Filters worth offering, each with the rows that it keeps.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct SuggestFilters(Option<Format>);

impl FromLink for SuggestFilters {
    fn from_link(link: &Link) -> Result<Self, Failure> {
        Ok(Self(FORMAT.get(link)?))
    }
}

impl Task for SuggestFilters {
    type Answer = Vec<(String, u64)>;

    fn run(self, context: &mut Context) -> Result<Self::Answer, Failure> {
        /// Each column that is looked at costs a pass over the file.
        const LOOKED_AT: usize = 4;
        const OFFERED: usize = 3;
        const VALUES: usize = 4;

        let trace = context.trace(self.0)?;
        let preview = trace.preview();
        let has_words = |&column: &usize| {
            let mut cells = preview.first_rows.iter().filter_map(|row| row.cells.get(column));
            let is_taken = [preview.size_column, preview.time_column].contains(&Some(column));
            !is_taken && cells.any(|cell| !cell.is_empty() && cell.parse::<f64>().is_err())
        };
        let filters = |column: usize| {
            let name = match preview.columns[column].name.as_str() {
                "" => (column + 1).to_string(),
                name => name.to_owned(),
            };
            // Addresses, protocols and kinds of frame come again, though maybe not in the first rows.
            let values = trace.common_values(column, VALUES);
            let repeats = values.first().is_some_and(|&(_, rows)| rows > 1);
            let is_category = repeats || values.len() < VALUES;
            let narrows =
                |(value, rows): &(String, u64)| *rows < preview.rows && !value.contains(';');
            let values = values.into_iter().filter(|value| is_category && narrows(value));
            values.map(|(value, rows)| (format!("{name}={value}"), rows)).collect()
        };
        let columns = (0..preview.columns.len()).filter(has_words).take(LOOKED_AT).map(filters);
        Ok(columns.filter(|filters: &Vec<_>| !filters.is_empty()).take(OFFERED).flatten().collect())
    }
}
