//! Takes the sizes and the times out of a table.

use super::read::TextTable;
use super::values::Cells;
use crate::error::{Error, ErrorKind, Result};
use crate::packets::{Remarks, Selection, TimedRow};
use crate::phrase::Count;
use crate::quantity::DecimalMark;
use crate::trace::cause::TraceCause;
use crate::trace::filter::Filters;
use crate::trace::options::RowOptions;
use crate::trace::preview::Preview;
use crate::trace::text::cause::{AtLine, TextCause};
use crate::trace::text::records::Separator;

impl TextTable {
    /// The rows that `filters` keep, which may be none.
    pub(in crate::trace) fn select(
        &self,
        preview: &Preview,
        options: &RowOptions,
        filters: &Filters,
        is_timed: bool,
    ) -> Result<Selection> {
        let mut remarks = Remarks::default();
        let (size_column, time_column) = self.columns(preview, options, is_timed, &mut remarks)?;
        let day_column = time_column.and_then(|time| self.day_column(time));
        // A gap is from the row above, whether or not that row is kept.
        let from_gaps = time_column.is_some_and(|time| self.profiles[time].holds_gaps(options));

        let [mut sizes, mut times, mut days] = [(); 3].map(|()| Cells::new(self.usual_mark()));
        let mut last_row = Vec::new();
        self.grid.rows(&mut |line, cells| {
            let is_kept = filters.keep_row(cells);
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
            self.describe_sizes(size_column, label(size_column), options, remarks)?;
        let remarks = &mut provenance.remarks;
        let amounts = self.sizes(size_column, label(size_column), &sizes, remarks)?;
        let mut rows: Vec<TimedRow> = (sizes.lines.iter().zip(amounts))
            .map(|(&line, size)| TimedRow { time: 0, size, line, link_bytes: 0 })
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
                self.times(column, label(column), &mut times, &days, options, &mut provenance)?;
            let mut timed = times.lines.iter().zip(read);
            for row in &mut rows {
                row.time = timed.find(|&(&line, _)| line == row.line).map_or(0, |(_, time)| time);
            }
        }
        Ok(Selection { rows, provenance })
    }

    /// The cells of `column` in the rows that `filters` keep.
    pub(in crate::trace) fn cells(&self, column: usize, filters: &Filters) -> Result<Cells<'_>> {
        let mut kept = Cells::new(self.usual_mark());
        self.grid.rows(&mut |line, cells| {
            if filters.keep_row(cells) {
                kept.push(line, cells[column]);
            }
        })?;
        Ok(kept)
    }

    /// The size column, and the time column if times are needed.
    fn columns(
        &self,
        preview: &Preview,
        options: &RowOptions,
        is_timed: bool,
        remarks: &mut Remarks,
    ) -> Result<(usize, Option<usize>)> {
        let chosen = [options.size_column, options.time_column.filter(|_| is_timed)];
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

        let size = size
            .or(preview.size_column)
            .ok_or_else(|| Error::new(ErrorKind::SizeColumn, &preview.size_reason))?;
        let time = time
            .or(preview.time_column)
            .ok_or_else(|| Error::new(ErrorKind::TimeColumn, &preview.time_reason));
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
