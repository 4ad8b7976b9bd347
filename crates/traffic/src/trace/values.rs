//! Reads one column as sizes or as times.

use gtbr_core::limits::Grouped;

use super::date::{self, DAY, Order, Stamp};
use crate::TimeUnit;
use crate::error::{Error, Quoted, Result, fail};
use crate::number::{Decimal, Mark, is_digits, is_number};

/// One column's cells, with the line of each.
pub(super) struct Cells<'a> {
    pub(super) lines: &'a [u32],
    pub(super) texts: Vec<&'a str>,
    /// The decimal mark that the file's other columns or its separator point to.
    pub(super) usual_mark: Option<Mark>,
}

impl Cells<'_> {
    pub(super) fn sizes(&self, notes: &mut Vec<String>) -> Result<Vec<u64>> {
        let mark = self.size_mark(notes)?;
        let size = |(row, text): (usize, &&str)| {
            if let Ok(size) = text.parse() {
                return Ok(size);
            }
            let problem = match Decimal::parse(text, mark) {
                None => "is not a number. Write it bare, as in 1500, or remove the row",
                Some(size) if size.is_negative() => "is negative. Mend or remove the row",
                Some(size) => match size.whole().map(u64::try_from) {
                    Some(Ok(size)) => return Ok(size),
                    Some(Err(_)) => "is too large. Check the size column",
                    None => "is not a whole number of bytes or bits. Check the size column",
                },
            };
            Err(self.error(row, "size", problem))
        };
        self.texts.iter().enumerate().map(size).collect()
    }

    /// tshark joins a field that a packet has twice, as in a tunnel, with a comma.
    pub(super) fn refuse_repeated_fields(&self) -> Result<()> {
        let problem = "may be two values. Export with tshark -E occurrence=f, in plain digits";
        let row = self.texts.iter().position(|text| text.contains(','));
        row.map_or(Ok(()), |row| Err(self.error(row, "size", problem)))
    }

    /// In a column of whole numbers, the mark in 1,500 or 1.500 separates thousands,
    /// unless something shows it to be a decimal mark.
    fn size_mark(&self, notes: &mut Vec<String>) -> Result<Mark> {
        let marked = self.texts.iter().position(|text| is_ambiguous(text));
        let (None, Some(row)) = (self.shown_mark(), marked) else {
            return Ok(self.shown_mark().unwrap_or(Mark::Point));
        };
        let text = self.texts[row];
        let has_small_sizes = self.texts.iter().any(|text| !text.is_empty() && is_digits(text));
        let mark = match (text.contains(','), self.usual_mark) {
            (true, Some(Mark::Point)) => Mark::Point,
            (false, Some(Mark::Comma)) => Mark::Comma,
            (_, Some(mark)) => mark,
            (true, None) => Mark::Point,
            (false, None) if has_small_sizes => Mark::Comma,
            (false, None) => {
                let problem = "may have a decimal point or a point between thousands. \
                    Save the sizes as plain whole numbers";
                return Err(self.error(row, "size", problem));
            }
        };
        if let Some(size) = Decimal::parse(text, mark).and_then(Decimal::whole) {
            notes.push(format!("Sizes such as {} were read as {size}.", Quoted(text)));
        }
        Ok(mark)
    }

    /// The times in nanoseconds, where they are numbers of `unit`.
    pub(super) fn numeric_times(
        &self,
        unit: TimeUnit,
        notes: &mut Vec<String>,
    ) -> Result<Vec<i64>> {
        let shown = self.shown_mark();
        let mark = shown.or(self.usual_mark).unwrap_or(Mark::Point);
        if let Some(text) = self.texts.iter().find(|text| shown.is_none() && is_ambiguous(text)) {
            let is_decimal = text.contains('.') == (mark == Mark::Point);
            let role = if is_decimal { "starts the fraction" } else { "separates thousands" };
            notes.push(format!("In times such as {}, the mark {role}.", Quoted(text)));
        }
        let time = |(row, text): (usize, &&str)| {
            let Some(time) = Decimal::parse(text, mark) else {
                if text.contains([':', '/']) && !self.texts.iter().any(|text| is_number(text)) {
                    return Err(self.not_a_date(row));
                }
                let problem = "is not a number like the others. Mend or remove the row";
                return Err(self.error(row, "time", problem));
            };
            let too_large = || self.error(row, "time", "is too large. Check the time unit");
            time.rounded(unit.exponent()).ok_or_else(too_large)
        };
        self.texts.iter().enumerate().map(time).collect()
    }

    /// The times in nanoseconds, where they are dates or times of day.
    /// `days` holds each row's date if that has a column of its own.
    pub(super) fn dates(&self, days: &[&str], notes: &mut Vec<String>) -> Result<Vec<i64>> {
        let dates = if days.is_empty() { &self.texts } else { days };
        let day_first = self.dates_in(Order::DayFirst, days, notes);
        if !dates.iter().any(|date| date::needs_order(date)) {
            return day_first;
        }
        match (day_first, self.dates_in(Order::MonthFirst, days, &mut Vec::new())) {
            (Ok(first), Ok(second)) => {
                let gap = |times: &[i64], row: usize| times[row].wrapping_sub(times[0]);
                match (0..first.len()).find(|&row| gap(&first, row) != gap(&second, row)) {
                    Some(row) => fail!(
                        "Line {}: in {}, the day or the month could come first. \
                         Save the dates as year-month-day.",
                        Grouped(self.lines[row]),
                        Quoted(dates[row])
                    ),
                    None => Ok(first),
                }
            }
            (Err(_), Ok(times)) | (Ok(times), Err(_)) => Ok(times),
            (Err(error), Err(_)) => match self.texts.iter().position(|text| !date::is_date(text)) {
                Some(row) => Err(self.not_a_date(row)),
                None => Err(error),
            },
        }
    }

    fn dates_in(&self, order: Order, days: &[&str], notes: &mut Vec<String>) -> Result<Vec<i64>> {
        let mut times: Vec<i64> = Vec::with_capacity(self.texts.len());
        let (mut first, mut wraps) = (None, 0);
        for (row, text) in self.texts.iter().enumerate() {
            let mut stamp = Stamp::parse(text, order).ok_or_else(|| self.not_a_date(row))?;
            if let Some(day) = days.get(row) {
                stamp.day = Stamp::parse(day, order).and_then(|date| date.day);
                if stamp.day.is_none() {
                    return Err(self.error(row, "time", "has no date beside it. Add one"));
                }
            }
            let first = *first.get_or_insert(stamp);
            if stamp.zone != first.zone || stamp.day.is_some() != first.day.is_some() {
                let problem = "differs in form or time zone from the first. Save all times in UTC";
                return Err(self.error(row, "time", problem));
            }
            let time = stamp.time.unwrap_or(0);
            if let Some(day) = stamp.day {
                times.push(day * DAY + time);
                continue;
            }
            // With no date, the time goes in the day or hour that puts it nearest to the one before.
            let cycle = if date::lacks_hours(text) { DAY / 24 } else { DAY };
            let nearest =
                times.last().map_or(0, |last| (last - time + cycle / 2).div_euclid(cycle));
            wraps = nearest.clamp(0, (wraps + 1).min(50_000));
            times.push(wraps * cycle + time);
        }
        if wraps > 0 {
            notes.push(
                "The times have no date, and were taken to run on where the clock starts again."
                    .into(),
            );
        }
        Ok(times)
    }

    fn shown_mark(&self) -> Option<Mark> {
        self.texts.iter().find_map(|text| Mark::shown_by(text))
    }

    fn not_a_date(&self, row: usize) -> Error {
        self.error(row, "time", "is not a date that can be read. Write it as 2024-01-31 12:00:00.5")
    }

    fn error(&self, row: usize, what: &str, problem: &str) -> Error {
        let line = Grouped(self.lines[row]);
        Error(match self.texts[row] {
            "" => format!("Line {line}: the {what} is missing. Fill it in, or remove the row."),
            text => format!("Line {line}: the {what} {} {problem}.", Quoted(text)),
        })
    }
}

/// Whether `text` is one number with a decimal point and another with a decimal comma.
fn is_ambiguous(text: &str) -> bool {
    text.contains(['.', ','])
        && [Mark::Point, Mark::Comma].iter().all(|&mark| Decimal::parse(text, mark).is_some())
}
