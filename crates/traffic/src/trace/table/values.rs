//! Reads one column as sizes or as times.

use crate::error::{Error, Result};
use crate::memory;
use crate::packets::{Remarks, SECOND};
use crate::phrase::{Quoted, excerpt};
use crate::quantity::{Decimal, DecimalMark, Ratio, Step, is_digits, is_number};
use crate::trace::text::cause::{AtLine, CellFault, TextCause};
use crate::trace::text::date;
use crate::trace::text::date::{DAY, DateOrder, Stamp};

/// One column's cells, with the line of each.
pub(crate) struct Cells<'a> {
    pub(super) lines: Vec<u32>,
    pub(crate) texts: Vec<&'a str>,
    /// The decimal mark that the file's other columns or its separator point to.
    usual_mark: Option<DecimalMark>,
    /// The rows of the file.
    most: usize,
}

impl<'a> Cells<'a> {
    pub(super) fn new(usual_mark: Option<DecimalMark>, most: usize) -> Self {
        Self { lines: Vec::new(), texts: Vec::new(), usual_mark, most }
    }

    pub(super) fn push(&mut self, line: u32, text: &'a str) -> Result<()> {
        memory::push(&mut self.lines, line, self.most)?;
        memory::push(&mut self.texts, text, self.most)
    }

    /// Reads sizes that are more than plain digits. The column may have plain ones too.
    pub(super) fn sizes(&self, has_plain: bool, remarks: &mut Remarks) -> Result<Vec<u64>> {
        let mark = self.size_mark(has_plain, remarks)?;
        let size = |(row, text): (usize, &&str)| {
            let fault = match Decimal::parse(text, mark) {
                None => CellFault::NotASize,
                Some(size) if size.is_negative() => CellFault::Negative,
                Some(size) => match size.whole().map(u64::try_from) {
                    Some(Ok(size)) => return Ok(size),
                    Some(Err(_)) => CellFault::HugeSize,
                    None => CellFault::Fractional,
                },
            };
            Err(self.error(row, fault))
        };
        memory::collect(self.texts.iter().enumerate().map(size))
    }

    /// tshark joins a field that a packet has twice, as in a tunnel, with a comma.
    pub(super) fn refuse_repeated_fields(&self) -> Result<()> {
        let row = self.texts.iter().position(|text| text.contains(','));
        row.map_or(Ok(()), |row| Err(self.error(row, CellFault::Repeated)))
    }

    /// In a column of whole numbers, the mark in 1,500 or 1.500 separates thousands,
    /// unless something shows it to be a decimal mark.
    fn size_mark(&self, has_plain: bool, remarks: &mut Remarks) -> Result<DecimalMark> {
        let marked = self.texts.iter().position(|text| is_ambiguous(text));
        let (None, Some(row)) = (self.shown_mark(), marked) else {
            return Ok(self.shown_mark().unwrap_or(DecimalMark::Point));
        };
        let text = self.texts[row];
        let mark = match (text.contains(','), self.usual_mark) {
            (true, Some(DecimalMark::Point)) => DecimalMark::Point,
            (false, Some(DecimalMark::Comma)) => DecimalMark::Comma,
            (_, Some(mark)) => mark,
            (true, None) => DecimalMark::Point,
            (false, None) if has_plain => DecimalMark::Comma,
            (false, None) => return Err(self.error(row, CellFault::DoubtfulPoint)),
        };
        if let Some(size) = Decimal::parse(text, mark).and_then(Decimal::whole) {
            remarks.note(format!("Sizes such as {} were read as {size}.", Quoted(text)));
        }
        Ok(mark)
    }

    /// The times in nanoseconds, where they are numbers of `tick`. Gaps must count from 0.
    pub(super) fn numeric_times(
        &self,
        tick: Step,
        from_zero: bool,
        remarks: &mut Remarks,
    ) -> Result<Vec<i64>> {
        let shown = self.shown_mark();
        let mark = shown.or(self.usual_mark).unwrap_or(DecimalMark::Point);
        if let Some(text) = self.texts.iter().find(|text| shown.is_none() && is_ambiguous(text)) {
            let is_decimal = text.contains('.') == (mark == DecimalMark::Point);
            let role = if is_decimal { "starts the fraction" } else { "separates thousands" };
            remarks.note(format!("In times such as {}, the mark {role}.", Quoted(text)));
        }
        let mut origin = from_zero.then_some(0);
        let time = |(row, text): (usize, &&str)| {
            let Some(time) = Decimal::parse(text, mark) else {
                let is_date =
                    text.contains([':', '/']) && !self.texts.iter().any(|text| is_number(text));
                let is_date = is_date && text.contains(|letter: char| letter.is_ascii_digit());
                let fault = if is_date { CellFault::NotADate } else { CellFault::NotATime };
                return Err(self.error(row, fault));
            };
            let nanoseconds = match tick {
                Step::Unit(unit) => time.rounded(unit.exponent()),
                // Windows counts 100 ns from the year 1601, which is too long ago for an i64.
                Step::Seconds(tick) => in_nanoseconds(time, tick).and_then(|time| {
                    let far = if i64::try_from(time).is_ok() { 0 } else { time };
                    time.checked_sub(*origin.get_or_insert(far))?.try_into().ok()
                }),
            };
            nanoseconds.ok_or_else(|| self.error(row, CellFault::HugeTime))
        };
        memory::collect(self.texts.iter().enumerate().map(time))
    }

    pub(crate) fn numbers(&self) -> Result<Vec<f64>> {
        let mark = self.shown_mark().or(self.usual_mark).unwrap_or(DecimalMark::Point);
        let number = |(row, text): (usize, &&str)| match Decimal::parse(text, mark) {
            Some(number) if number.to_f64().is_finite() => Ok(number.to_f64()),
            _ if ["inf", "infinity"].iter().any(|it| it.eq_ignore_ascii_case(text)) => {
                Ok(f64::INFINITY)
            }
            _ => Err(self.error(row, CellFault::NotANumber)),
        };
        self.texts.iter().enumerate().map(number).collect()
    }

    pub(super) fn are_whole(&self) -> bool {
        self.texts.iter().all(|text| is_digits(text))
    }

    /// Nothing comes before the first row, so its gap is often left empty.
    pub(super) fn start_gaps(&mut self, zero: &'a str) {
        let is_empty = |text: &&mut &str| !text.contains(|letter: char| letter.is_ascii_digit());
        self.texts.first_mut().filter(is_empty).into_iter().for_each(|first| *first = zero);
    }

    /// Turns these cells' `gaps` into times since the first row.
    pub(super) fn add_up(&self, gaps: &mut [i64]) -> Result<()> {
        gaps[0] = 0;
        for row in 1..gaps.len() {
            let time = gaps[row - 1].checked_add(gaps[row]);
            gaps[row] = time.ok_or_else(|| self.error(row, CellFault::HugeTime))?;
        }
        Ok(())
    }

    /// The times in nanoseconds, where they are dates or times of day.
    /// `days` holds each row's date if that has a column of its own.
    pub(super) fn dates(&self, days: &[&str], remarks: &mut Remarks) -> Result<Vec<i64>> {
        let dates = if days.is_empty() { &self.texts } else { days };
        let day_first = self.dates_in(DateOrder::DayFirst, days, remarks);
        if !dates.iter().any(|date| date::needs_order(date)) {
            return day_first;
        }
        match (day_first, self.dates_in(DateOrder::MonthFirst, days, &mut Remarks::default())) {
            (Ok(first), Ok(second)) => {
                let gap = |times: &[i64], row: usize| times[row].wrapping_sub(times[0]);
                match (0..first.len()).find(|&row| gap(&first, row) != gap(&second, row)) {
                    Some(row) => {
                        let at = AtLine(self.lines[row]);
                        Err(TextCause::DayOrMonth(at, excerpt(dates[row])).into())
                    }
                    None => Ok(first),
                }
            }
            (Err(_), Ok(times)) | (Ok(times), Err(_)) => Ok(times),
            (Err(error), Err(_)) => match self.texts.iter().position(|text| !date::is_date(text)) {
                Some(row) => Err(self.error(row, CellFault::NotADate)),
                None => Err(error),
            },
        }
    }

    fn dates_in(&self, order: DateOrder, days: &[&str], remarks: &mut Remarks) -> Result<Vec<i64>> {
        let (mut times, mut first) = (memory::with_capacity(self.texts.len())?, None);
        for (row, text) in self.texts.iter().enumerate() {
            let stamp = Stamp::parse(text, order);
            let mut stamp = stamp.ok_or_else(|| self.error(row, CellFault::NotADate))?;
            if let Some(day) = days.get(row) {
                stamp.day = Stamp::parse(day, order).and_then(|date| date.day);
                if stamp.day.is_none() {
                    return Err(self.error(row, CellFault::NoDate));
                }
            }
            let first = *first.get_or_insert(stamp);
            if stamp.zone != first.zone || stamp.day.is_some() != first.day.is_some() {
                return Err(self.error(row, CellFault::OtherZone));
            }
            times.push(stamp.day.unwrap_or(0) * DAY + stamp.time.unwrap_or(0));
        }
        if first.is_some_and(|first| first.day.is_none()) {
            self.run_on(&mut times, remarks);
        }
        Ok(times)
    }

    /// Puts each time without a date in the day, or hour, that is nearest to the row above.
    ///
    /// The rows may be oldest or newest first. A long step back out of the first day is taken for
    /// a longer step onward.
    fn run_on(&self, times: &mut [i64], remarks: &mut Remarks) {
        let cycle_of = |row: usize| if date::lacks_hours(self.texts[row]) { DAY / 24 } else { DAY };
        let (steps, half) = (times.windows(2).map(|pair| pair[1] - pair[0]), cycle_of(0) / 2);
        let balance: i64 = steps.filter(|step| step.abs() < half).map(i64::signum).sum();
        let onward = if balance < 0 { -1 } else { 1 };

        let (mut wraps, mut has_wrapped, mut doubtful) = (0, false, None);
        for row in 1..times.len() {
            let (cycle, last, time) = (cycle_of(row), onward * times[row - 1], onward * times[row]);
            let nearest = (last - time + cycle / 2).div_euclid(cycle);
            let is_slightly_early = last - (nearest * cycle + time) <= cycle / 24;
            wraps = nearest.clamp(-i64::from(is_slightly_early), (wraps + 1).clamp(0, 50_000));
            let step = wraps * cycle + time - last;
            if step < -cycle / 24 {
                doubtful.get_or_insert(row);
            }
            (times[row], has_wrapped) = (onward * (last + step), has_wrapped || wraps != 0);
        }
        if has_wrapped {
            remarks.note(
                "The times have no date, and were taken to run on where the clock starts again.",
            );
        }
        if let Some(row) = doubtful {
            remarks.warn(format!(
                "{}: the time {} has no date, and was taken to be out of order. \
                 If the clock had started again by then, add the dates.",
                AtLine(self.lines[row]),
                Quoted(self.texts[row])
            ));
        }
    }

    fn shown_mark(&self) -> Option<DecimalMark> {
        self.texts.iter().find_map(|text| DecimalMark::shown_by(text))
    }

    fn error(&self, row: usize, fault: CellFault) -> Error {
        let (at, what) = (AtLine(self.lines[row]), fault.what());
        match self.texts[row] {
            "" => TextCause::Missing { at, what }.into(),
            text => TextCause::Cell { at, what, text: excerpt(text), fault }.into(),
        }
    }
}

/// `count` ticks of `tick` seconds, to the nearest nanosecond.
fn in_nanoseconds(count: Decimal, tick: Ratio) -> Option<i128> {
    let ((a, b), (c, d)) = (count.fraction()?, tick.parts());
    let (over, under) = (a.checked_mul(c)?.checked_mul(SECOND as u128)?, b.checked_mul(d)?);
    let magnitude = i128::try_from(over.checked_add(under / 2)? / under).ok()?;
    Some(if count.is_negative() { -magnitude } else { magnitude })
}

/// Whether `text` is one number with a decimal point and another with a decimal comma.
fn is_ambiguous(text: &str) -> bool {
    text.contains(['.', ','])
        && [DecimalMark::Point, DecimalMark::Comma]
            .iter()
            .all(|&mark| Decimal::parse(text, mark).is_some())
}
