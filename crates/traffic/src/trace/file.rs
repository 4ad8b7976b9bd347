//! A file of packet or frame sizes.

use std::io::{self, BufReader, Read};

use flate2::bufread::MultiGzDecoder;
use gtbr_core::limits;

use super::capture::stream::{BYTES, CHUNK};
use super::capture::table::{Capture, is_capture};
use super::cause::TraceCause;
use super::census::{Census, commonest};
use super::filter::{Filter, Filters};
use super::formats::Format;
use super::options::RowOptions;
use super::preview::Preview;
use super::table::read::TextTable;
use super::ways::Direction;
use crate::error::{Error, Result};
use crate::memory;
use crate::packets::{Selection, Timeline};
use crate::phrase::Quoted;

const GZIP: &[u8] = b"\x1f\x8b";

/// A file read as a table, before any column is chosen.
#[derive(Debug, Clone)]
pub struct Trace {
    pub(super) contents: Contents,
    preview: Preview,
}

#[derive(Debug, Clone)]
pub(super) enum Contents {
    Text(Box<TextTable>),
    Capture(Capture),
}

impl Trace {
    /// Reads a file, or pasted text, in any of the usual encodings and formats.
    ///
    /// # Errors
    ///
    /// As [`read_from`](Self::read_from).
    pub fn read(bytes: &[u8]) -> Result<Self> {
        Self::read_from(bytes, Some(bytes.len() as u64), None)
    }

    /// Reads a file from a stream, as `format` or as whatever it turns out to be.
    ///
    /// It may be compressed with gzip. Of a capture, only a few bytes are kept for each packet.
    /// Give the `length` if it is known, so that a file past its limit is refused unread.
    ///
    /// # Errors
    ///
    /// If the stream fails, or the file is past a limit, is damaged, has no rows, or is not a trace
    /// in that format.
    pub fn read_from(
        mut source: impl Read,
        length: Option<u64>,
        format: Option<Format>,
    ) -> Result<Self> {
        let start = first_bytes(&mut source).map_err(TraceCause::from)?;
        if !start.starts_with(GZIP) {
            return Self::read_unpacked(start, &mut source, length, format);
        }
        BYTES.check(length.unwrap_or(0))?;
        let packed: &mut dyn Read = &mut start.chain(source);
        let mut source = MultiGzDecoder::new(BufReader::with_capacity(CHUNK, packed));
        let start = first_bytes(&mut source).map_err(TraceCause::from)?;
        Self::read_unpacked(start, &mut source, None, format)
    }

    fn read_unpacked(
        mut bytes: Vec<u8>,
        rest: &mut dyn Read,
        length: Option<u64>,
        format: Option<Format>,
    ) -> Result<Self> {
        let (length, is_capture) = (length.unwrap_or(0), is_capture(&bytes));
        match format {
            Some(Format::Capture) if !is_capture => return Err(TraceCause::NotCapture.into()),
            Some(Format::Capture) | None if is_capture => {
                BYTES.check(length)?;
                let (capture, preview) = Capture::read(bytes, rest)?;
                return Ok(Self { contents: Contents::Capture(capture), preview });
            }
            _ if is_capture => return Err(TraceCause::UnexpectedCapture.into()),
            _ => limits::FILE_BYTES.check(length)?,
        }
        bytes.try_reserve_exact(length as usize).map_err(memory::refusal)?;
        rest.take(limits::FILE_BYTES.max()).read_to_end(&mut bytes).map_err(TraceCause::from)?;
        limits::FILE_BYTES.check(bytes.len())?;
        let (table, preview) = TextTable::read(bytes, format)?;
        Ok(Self { contents: Contents::Text(Box::new(table)), preview })
    }

    /// How the file was read, and which columns were chosen.
    pub fn preview(&self) -> &Preview {
        &self.preview
    }

    /// Reads the sizes and the times of the rows that `options` keep, and puts them in order of time.
    ///
    /// # Errors
    ///
    /// If a column is in doubt and not chosen, a size or a time cannot be read or could be misread,
    /// a filter names no column or leaves no row, or the sizes add up past their limit.
    pub fn packets(&self, options: &RowOptions) -> Result<Timeline> {
        Timeline::new(self.select(options, true)?)
    }

    /// The `most` commonest values in a column, from the commonest, each with its number of rows.
    pub fn common_values(&self, column: usize, most: usize) -> Vec<(String, u64)> {
        commonest(self.census(column), most)
    }

    /// If the rows that `options` keep go in both directions, a filter for each of the busiest
    /// senders, with its number of rows. Each is meant to replace any filter of the same column.
    ///
    /// ```
    /// use gtbr_traffic::{RowOptions, Trace};
    ///
    /// let trace = Trace::read(b"source,destination,size\na,b,1500\nb,a,60\na,b,1500\n")?;
    /// let (filter, rows) = &trace.directions(&RowOptions::default())?[0];
    /// assert_eq!((filter.to_string().as_str(), *rows), ("source=a", 2));
    /// # Ok::<(), gtbr_traffic::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a filter names no column.
    pub fn directions(&self, options: &RowOptions) -> Result<Vec<(Filter, u64)>> {
        let filters = Filters::new(&options.filters, &self.preview)?;
        let directions = match &self.contents {
            Contents::Text(table) => table.directions(&filters)?,
            Contents::Capture(capture) => capture.directions(&filters),
        };
        let as_filter = |(column, value, rows): Direction| {
            let name = &self.preview.columns[column].name;
            let is_clear = self.preview.find_column(name) == Ok(column) && !name.contains('=');
            let number = (column + 1).to_string();
            (Filter::equal(if is_clear { name } else { &number }, &value), rows)
        };
        Ok(directions.into_iter().map(as_filter).collect())
    }

    fn census(&self, column: usize) -> Census {
        match &self.contents {
            _ if column >= self.preview.columns.len() => Census::new(),
            Contents::Text(table) => table.census(column),
            Contents::Capture(capture) => capture.census(column),
        }
    }

    pub(crate) fn select(&self, options: &RowOptions, is_timed: bool) -> Result<Selection> {
        let filters = Filters::new(&options.filters, &self.preview)?;
        let selection = match &self.contents {
            Contents::Text(table) => table.select(&self.preview, options, &filters, is_timed)?,
            Contents::Capture(capture) => capture.select(options, &filters)?,
        };
        if selection.rows.is_empty() { Err(self.no_match(&filters)) } else { Ok(selection) }
    }

    /// Names a filter that leaves no row on its own, if there is one.
    fn no_match(&self, filters: &Filters) -> Error {
        let cause = filters.all.iter().find_map(|&(column, filter)| {
            let census = self.census(column);
            if census.keys().any(|value| filter.passes(value)) {
                return None;
            }
            let values = commonest(census, 5);
            let values: Vec<_> = values.iter().map(|it| Quoted(&it.0).to_string()).collect();
            Some(TraceCause::NoMatch {
                filter: filter.to_string(),
                label: self.preview.columns[column].label.clone(),
                values: values.join(", "),
            })
        });
        cause.unwrap_or(TraceCause::NoCommonMatch).into()
    }
}

/// As many bytes as it takes to tell the formats apart.
fn first_bytes(source: &mut dyn Read) -> io::Result<Vec<u8>> {
    let mut start = Vec::new();
    source.take(4).read_to_end(&mut start)?;
    Ok(start)
}
