//! Takes the sizes and the times out of a table.

use super::read::TextTable;
use super::values::Cells;
use crate::error::{Error, ErrorKind, Result};
use crate::memory;
use crate::packets::{Remarks, Selection, TimedRow};
use crate::phrase::Count;
use crate::quantity::DecimalMark;
use crate::trace::cause::TraceCause;
use crate::trace::filter::Filters;
use crate::trace::options::RowOptions;
use crate::trace::preview::Preview;
use crate::trace::text::cause::{AtLine, TextCause};
use crate::trace::text::records::Separator;
use crate::trace::ways::{Direction, TWO_WAY, Ways};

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

        let [mut irregular, mut times, mut days] = [(); 3].map(|()| self.no_cells());
        let (mut rows, mut last_row, mut ways) = (Vec::new(), Vec::new(), Ways::new());
        self.grid.rows(&mut |line, cells| {
            let is_kept = filters.keep_row(cells);
            if is_kept {
                let text = cells[size_column];
                let size = text.parse().or_else(|_| irregular.push(line, text).map(|()| 0))?;
                memory::push(
                    &mut rows,
                    TimedRow { time: 0, size, line, link_bytes: 0 },
                    self.rows,
                )?;
                self.add_way(cells, &mut ways);
                cells.clone_into(&mut last_row);
            }
            for (column, texts) in [(time_column, &mut times), (day_column, &mut days)] {
                if let Some(column) = column.filter(|_| is_kept || from_gaps) {
                    texts.push(line, cells[column])?;
                }
            }
            Ok(())
        })?;

        let label = |column: usize| preview.columns[column].label.as_str();
        let mut provenance =
            self.describe_sizes(size_column, label(size_column), options, remarks)?;
        let remarks = &mut provenance.remarks;
        self.finish_sizes(size_column, label(size_column), &mut rows, irregular, remarks)?;
        if filters.is_empty() {
            remarks.notes.extend(unlabelled_total(&rows, self.grid.is_complete(&last_row))?);
        }
        remarks.warnings.extend_from_slice(&self.grid.warnings);
        remarks.notes.extend(filters.note(rows.len(), Count(preview.rows, "row")));
        remarks.warnings.extend((!ways.senders().is_empty()).then(|| TWO_WAY.into()));
        remarks.warnings.extend(self.foreign.map(|foreign| foreign.to_string()));
        if let Some(column) = self.video.streams.filter(|it| !filters.columns.contains(it)) {
            remarks.warn(format!(
                "The rows are of several streams, which count as one here. \
                 To check one alone, filter by {}.",
                label(column)
            ));
        }
        remarks.warnings.extend(self.video.display_order_warning());

        if let Some(column) = time_column.filter(|_| !rows.is_empty()) {
            provenance.from_gaps = from_gaps;
            let read =
                self.times(column, label(column), &mut times, &days, options, &mut provenance)?;
            let mut timed = times.lines.iter().zip(read);
            for row in &mut rows {
                row.time = timed.find(|&(&line, _)| line == row.line).map_or(0, |(_, time)| time);
            }
            if !from_gaps {
                let (name, remarks) = (&self.grid.names[column], &mut provenance.remarks);
                self.video.keep_coding_order(&mut rows, name, options.time_kind, remarks);
            }
        }
        Ok(Selection { rows, provenance })
    }

    /// The cells of `column` in the rows that `filters` keep.
    pub(in crate::trace) fn cells(&self, column: usize, filters: &Filters) -> Result<Cells<'_>> {
        let mut kept = self.no_cells();
        self.grid.rows(&mut |line, cells| match filters.keep_row(cells) {
            true => kept.push(line, cells[column]),
            false => Ok(()),
        })?;
        Ok(kept)
    }

    pub(in crate::trace) fn directions(&self, filters: &Filters) -> Result<Vec<Direction>> {
        let Some([source, _]) = self.addresses else { return Ok(Vec::new()) };
        let mut ways = Ways::new();
        self.grid.rows(&mut |_, cells| {
            if filters.keep_row(cells) {
                self.add_way(cells, &mut ways);
            }
            Ok(())
        })?;
        Ok(ways.senders().into_iter().map(|(sender, rows)| (source, sender.into(), rows)).collect())
    }

    fn add_way<'a>(&self, cells: &[&'a str], ways: &mut Ways<&'a str>) {
        if let Some(columns) = self.addresses {
            ways.add(columns.map(|column| cells[column]), 1);
        }
    }

    fn no_cells(&self) -> Cells<'_> {
        Cells::new(self.usual_mark(), self.rows)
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
