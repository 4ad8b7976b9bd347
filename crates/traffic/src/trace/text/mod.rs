//! A trace as text: a table of any usual shape, whose columns have to be made out.

mod cause;
mod columns;
mod date;
mod decode;
mod foreign;
mod grid;
mod names;
mod records;
mod sizes;
mod sniff;
mod times;
mod trend;
mod values;

use self::cause::AtLine;
pub(crate) use self::cause::TextCause;
use self::columns::{Guess, Profile};
use self::foreign::Foreign;
use self::grid::Grid;
use self::records::Separator;
use self::values::Cells;
use super::filter::{self, Census, Filters};
use super::preview::{self, PREVIEW_ROWS};
use super::{Column, Format, Preview, Row, TraceCause};
use crate::Choices;
use crate::error::{Error, Result};
use crate::number::DecimalMark;
use crate::phrase::{Count, excerpt};
use crate::selection::{Remarks, Selection, TimedRow};

/// The rows from which a column's kind is judged.
const PROFILE_ROWS: usize = 400;

#[derive(Debug, Clone)]
pub(super) struct TextTable {
    grid: Grid,
    format: Format,
    profiles: Vec<Profile>,
    /// Whether each column is nameless and empty throughout, as between two tabs.
    blank: Vec<bool>,
    foreign: Option<Foreign>,
    /// Whether only the lack of other whole numbers speaks for the size column.
    is_size_guessed: bool,
    is_two_way: bool,
}

impl TextTable {
    pub(super) fn read(bytes: Vec<u8>, format: Option<Format>) -> Result<(Self, Preview)> {
        let (text, encoding) = decode::decode(bytes)?;
        let foreign = Foreign::recognise(&text);
        let named = |foreign| Error::from(TextCause::Foreign(foreign));
        match foreign {
            Some(foreign) if !foreign.has_columns() => Err(named(foreign)),
            _ => Self::from_text(text, encoding, format.unwrap_or_default(), foreign)
                .map_err(|error| foreign.map_or(error, named)),
        }
    }

    fn from_text(
        text: String,
        encoding: &str,
        format: Format,
        foreign: Option<Foreign>,
    ) -> Result<(Self, Preview)> {
        let grid = Grid::new(text, format)?;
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
        })?;
        let profiles = columns::profiles(&grid.names, &samples);
        let is_two_way = columns::is_two_way(&grid.names, &samples);
        let columns: Vec<Column> =
            profiles.iter().enumerate().map(|(index, profile)| profile.column(index)).collect();

        let size = columns::size(&profiles);
        let time = columns::time(&profiles, size.column());
        let size_reason =
            reason("sizes", &size, &columns, &|at| sizes::reading(&profiles[at], None));
        let mut time_reason =
            reason("times", &time, &columns, &|at| times::reading(&profiles[at], None));
        if time.candidates.is_empty() {
            time_reason += columns::missing_time_hint(&profiles);
        }
        let (rows, delimiter) = (rows as u64, grid.separator.name());
        let is_size_guessed = size.is_weak && !profiles[0].is_ffprobe_section;
        let preview = Preview {
            format,
            encoding: encoding.into(),
            delimiter: delimiter.into(),
            description: format!(
                "{} in {} ({encoding}, {delimiter}).{}",
                Count(rows, "row"),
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
            rows,
            skipped,
        };
        Ok((Self { grid, format, profiles, blank, foreign, is_size_guessed, is_two_way }, preview))
    }

    pub(super) fn census(&self, column: usize) -> Census {
        let mut census = Census::new();
        let read = self.grid.rows(&mut |_, cells| filter::count(&mut census, cells[column], 1));
        read.expect("the same rows have been read before");
        census
    }

    /// The rows that `filters` keep, which may be none.
    pub(super) fn select(
        &self,
        preview: &Preview,
        choices: &Choices,
        filters: &Filters,
        is_timed: bool,
    ) -> Result<Selection> {
        let mut remarks = Remarks::default();
        let (size_column, time_column) = self.columns(preview, choices, is_timed, &mut remarks)?;
        let day_column = time_column.and_then(|time| self.day_column(time));
        // A gap is from the row above, whether or not that row is kept.
        let from_gaps = time_column.is_some_and(|time| self.profiles[time].holds_gaps(choices));

        let [mut sizes, mut times, mut days] = [(); 3].map(|()| Cells::new(self.usual_mark()));
        let mut last_row = Vec::new();
        self.grid.rows(&mut |line, cells| {
            let is_kept = filters.columns.iter().all(|&column| filters.keep(column, cells[column]));
            if is_kept {
                sizes.push(line, cells[size_column]);
                cells.clone_into(&mut last_row);
            }
            for (column, texts) in [(time_column, &mut times), (day_column, &mut days)] {
                if let Some(column) = column.filter(|_| is_kept || from_gaps) {
                    texts.push(line, cells[column]);
                }
            }
        })?;

        let label = |column: usize| preview.columns[column].label.as_str();
        let mut provenance =
            self.describe_sizes(size_column, label(size_column), choices, remarks)?;
        let remarks = &mut provenance.remarks;
        let amounts = self.sizes(size_column, label(size_column), &sizes, remarks)?;
        let mut rows: Vec<TimedRow> = (sizes.lines.iter().zip(amounts))
            .map(|(&line, size)| TimedRow { time: 0, size, line })
            .collect();
        drop(sizes);
        if filters.is_empty() {
            remarks.notes.extend(unlabelled_total(&rows, self.grid.is_complete(&last_row))?);
        }
        filters.remark(rows.len(), Count(preview.rows, "row"), self.is_two_way, remarks);
        remarks.warnings.extend(self.foreign.map(|foreign| foreign.to_string()));

        if let Some(column) = time_column.filter(|_| !rows.is_empty()) {
            provenance.from_gaps = from_gaps;
            let read =
                self.times(column, label(column), &mut times, &days, choices, &mut provenance)?;
            let mut timed = times.lines.iter().zip(read);
            for row in &mut rows {
                row.time = timed.find(|&(&line, _)| line == row.line).map_or(0, |(_, time)| time);
            }
        }
        Ok(Selection { rows, provenance })
    }

    /// The size column, and the time column if times are needed.
    fn columns(
        &self,
        preview: &Preview,
        choices: &Choices,
        is_timed: bool,
        remarks: &mut Remarks,
    ) -> Result<(usize, Option<usize>)> {
        let chosen = [choices.size_column, choices.time_column.filter(|_| is_timed)];
        if chosen.iter().flatten().any(|&column| column >= self.blank.len()) {
            return Err(TraceCause::FewerColumns(self.blank.len()).into());
        }
        // Whoever picks an empty column is counting only those that can be seen.
        let skips_blanks = chosen.iter().flatten().any(|&column| self.blank[column]);
        let [size, time] = chosen.map(|column| {
            let column = column?;
            let seen = (0..self.blank.len()).filter(|&it| !self.blank[it]).nth(column);
            let is_counted = skips_blanks && self.grid.names[column].is_empty();
            let Some(seen) = seen.filter(|&seen| is_counted && seen != column) else {
                return Some(column);
            };
            remarks.warn(format!(
                "Some columns are empty throughout, so column {} was counted without them, \
                 and is {} of the file.",
                column + 1,
                preview.columns[seen].label
            ));
            Some(seen)
        });

        let ask = |question: &String| TextCause::Undecided(question.clone());
        let size = size.or(preview.size_column).ok_or_else(|| ask(&preview.size_reason))?;
        let time = time.or(preview.time_column).ok_or_else(|| ask(&preview.time_reason));
        let time = is_timed.then_some(time).transpose()?;
        if time == Some(size) {
            return Err(TextCause::SameColumn.into());
        }
        Ok((size, time))
    }

    /// The column of dates that goes with a column of times of day.
    fn day_column(&self, time: usize) -> Option<usize> {
        let only_days = self.profiles.iter().position(|column| column.days && !column.clocks);
        only_days.filter(|_| self.profiles[time].clocks && !self.profiles[time].days)
    }

    /// Where cells are separated by semicolons, it is because commas are taken.
    fn usual_mark(&self) -> Option<DecimalMark> {
        let shown = self.profiles.iter().find_map(|profile| profile.mark);
        shown.or((self.grid.separator == Separator::Delimited(';')).then_some(DecimalMark::Comma))
    }
}

/// A last size that is the sum of the others is a total if its row has gaps, and else worth a note.
fn unlabelled_total(rows: &[TimedRow], is_complete: bool) -> Result<Option<String>> {
    let [others @ .., last] = rows else { return Ok(None) };
    let sum: u128 = others.iter().map(|row| u128::from(row.size)).sum();
    if others.len() < 2 || sum == 0 || sum != last.size.into() {
        return Ok(None);
    }
    let at = AtLine(last.line);
    if !is_complete {
        return Err(TextCause::UnlabelledTotal(at).into());
    }
    Ok(Some(format!("{at}: the size is the sum of all above it. It was counted as a packet.")))
}

fn reason(
    what: &str,
    guess: &Guess,
    columns: &[Column],
    reading: &dyn Fn(usize) -> String,
) -> String {
    match (guess.column().zip(guess.reason), preview::list(columns, &guess.candidates)) {
        (Some((column, why)), _) => {
            format!("The {what} are in {}, {why}. {}", columns[column].label, reading(column))
        }
        (_, list) if list.is_empty() => {
            format!("No column looks like {what}. If one is, choose it.")
        }
        (_, list) => format!("The {what} could be in {list}. Choose the column that holds them."),
    }
}
