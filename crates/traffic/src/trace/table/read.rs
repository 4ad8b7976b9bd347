//! A table of any usual shape, whose columns have to be made out.

use super::columns;
use super::columns::Guess;
use super::profile::{Profile, profiles};
use super::video::Video;
use crate::error::{Error, Result};
use crate::phrase::{Count, excerpt};
use crate::trace::census::{Census, tally};
use crate::trace::formats::Format;
use crate::trace::preview::{Column, PREVIEW_ROWS, Preview, Row, list};
use crate::trace::text::decode;
use crate::trace::text::foreign::Foreign;
use crate::trace::text::grid::Grid;
use crate::trace::text::names;

/// The rows from which a column's kind is judged.
const PROFILE_ROWS: usize = 400;

#[derive(Debug, Clone)]
pub(in crate::trace) struct TextTable {
    pub(super) grid: Grid,
    pub(super) profiles: Vec<Profile>,
    /// Whether each column is nameless and empty throughout, as between two tabs.
    pub(super) blank: Vec<bool>,
    pub(super) foreign: Option<Foreign>,
    /// Whether only the lack of other whole numbers speaks for the size column.
    pub(super) is_size_guessed: bool,
    /// The columns of the source and the destination, if it has both.
    pub(super) addresses: Option<[usize; 2]>,
    pub(super) video: Video,
    pub(super) rows: usize,
}

impl TextTable {
    pub(in crate::trace) fn read(
        bytes: Vec<u8>,
        format: Option<Format>,
    ) -> Result<(Self, Preview)> {
        let (text, encoding) = decode::decode(bytes)?;
        let foreign = Foreign::recognise(&text);
        let format = format.unwrap_or_else(|| Format::of_text(&text));
        match foreign {
            Some(foreign) if !foreign.has_columns() => Err(foreign.into()),
            _ => Self::from_text(text, encoding, format, foreign)
                .map_err(|error| foreign.map_or(error, Error::from)),
        }
    }

    fn from_text(
        text: String,
        encoding: &str,
        format: Format,
        foreign: Option<Foreign>,
    ) -> Result<(Self, Preview)> {
        let grid = (format.reader().read)(text)?;
        let (mut rows, mut first_rows) = (0, Vec::new());
        let mut samples = vec![Vec::new(); grid.names.len()];
        let mut blank: Vec<bool> = grid.names.iter().map(String::is_empty).collect();
        let skipped = grid.rows(&mut |line, cells| {
            if rows < PREVIEW_ROWS {
                let cells = cells.iter().map(|cell| excerpt(cell)).collect();
                first_rows.push(Row { line: line.into(), cells });
            }
            if rows < PROFILE_ROWS {
                samples.iter_mut().zip(cells).for_each(|(sample, &cell)| sample.push(cell));
            }
            blank.iter_mut().zip(cells).for_each(|(blank, cell)| *blank &= cell.is_empty());
            rows += 1;
            Ok(())
        })?;
        let profiles = profiles(&grid.names, &samples);
        let video = Video::new(&grid.names, &samples);
        let [source, destination] = ["source src", "destination dst dest"]
            .map(|end| grid.names.iter().position(|name| names::is_address(name, end)));
        let addresses = source.zip(destination).map(Into::into);
        let columns: Vec<Column> =
            profiles.iter().enumerate().map(|(index, profile)| profile.column(index)).collect();

        let size = columns::size(&profiles);
        let time = columns::time(&profiles, size.column());
        let size_reason = reason("sizes", &size, &columns, &|at| profiles[at].size_reading(None));
        let mut time_reason =
            reason("times", &time, &columns, &|at| profiles[at].time_reading(None));
        if time.candidates.is_empty() {
            time_reason += columns::missing_time_hint(&profiles);
        }
        let delimiter = grid.layout;
        let is_size_guessed = size.is_weak && !profiles[0].is_ffprobe_section;
        let preview = Preview {
            format,
            encoding: encoding.into(),
            delimiter: delimiter.into(),
            description: format!(
                "{} in {} ({encoding}, {delimiter}).{}",
                Count(rows as u64, "row"),
                Count(columns.len() as u64, "column"),
                skipped.sentence()
            ),
            size_column: size.column().filter(|_| foreign.is_none()),
            size_reason: foreign.map_or(size_reason, |foreign| foreign.to_string()),
            size_candidates: size.candidates,
            time_column: time.column(),
            time_reason,
            time_candidates: time.candidates,
            columns,
            first_rows,
            rows: rows as u64,
            skipped,
        };
        Ok((
            Self { grid, profiles, blank, foreign, is_size_guessed, addresses, video, rows },
            preview,
        ))
    }

    pub(in crate::trace) fn census(&self, column: usize) -> Census {
        let mut census = Census::new();
        let read = self.grid.rows(&mut |_, cells| {
            tally(&mut census, cells[column], 1);
            Ok(())
        });
        read.expect("the same rows have been read before");
        census
    }
}

fn reason(
    what: &str,
    guess: &Guess,
    columns: &[Column],
    reading: &dyn Fn(usize) -> String,
) -> String {
    match (guess.column().zip(guess.reason), list(columns, &guess.candidates)) {
        (Some((column, why)), _) => {
            format!("The {what} are in {}, {why}. {}", columns[column].label, reading(column))
        }
        (_, list) if list.is_empty() => {
            format!("No column looks like {what}. If one is, choose it.")
        }
        (_, list) => format!("The {what} could be in {list}. Choose the column that holds them."),
    }
}
