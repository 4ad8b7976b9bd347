//! What a column's name and its first cells show.

use super::trend;
use super::trend::Trend;
use crate::error::Result;
use crate::phrase::Quoted;
use crate::quantity::{Decimal, DecimalMark, SizeUnit, Step, TimeUnit, duration, is_number};
use crate::trace::options::{RowOptions, TimeKind};
use crate::trace::preview::Column;
use crate::trace::text::cause::TextCause;
use crate::trace::text::date::Stamp;
use crate::trace::text::names;

/// What the first rows of a column hold. A few damaged cells change nothing.
#[derive(Debug, Clone)]
pub(super) struct Profile {
    pub(super) name: String,
    pub(super) numbers: bool,
    /// Numbers that could be 0, 1, 2 and so on.
    pub(super) whole: bool,
    /// Each one more than the last.
    pub(super) counter: bool,
    /// Ending above where they start, as times do even when some are out of order.
    pub(super) rising: bool,
    /// Falling, as times do with the newest first, or evenly spaced in any order, as frames are.
    pub(super) ordered_otherwise: bool,
    /// How often a number is below the one above it.
    pub(super) falls: usize,
    /// Lacking a number below one that it has.
    pub(super) has_holes: bool,
    /// Named as the gaps between packets, and not advancing as a clock does.
    pub(super) gaps: bool,
    pub(super) days: bool,
    pub(super) clocks: bool,
    /// The unit, if the numbers are so large that they must count from 1970.
    pub(super) epoch: Option<TimeUnit>,
    /// In the range of a spreadsheet's day numbers for 2000 to 2050.
    day_numbers: bool,
    /// The decimal mark that the numbers show.
    pub(super) mark: Option<DecimalMark>,
    /// The units of size in the next column, if that holds nothing else: the first, and any other.
    pub(super) units_beside: Vec<String>,
    /// Holding the word that ffprobe starts each row with.
    pub(super) is_ffprobe_section: bool,
    /// Holding ffprobe's word for a value that the video does not have.
    pub(super) is_unavailable: bool,
}

/// A profile of each column, from its name and its first cells.
pub(super) fn profiles(names: &[String], samples: &[Vec<&str>]) -> Vec<Profile> {
    let profile = |column: usize| {
        let beside = samples.get(column + 1).map_or(&[][..], Vec::as_slice);
        Profile::new(&names[column], &samples[column], beside)
    };
    (0..names.len()).map(profile).collect()
}

impl Profile {
    fn new(name: &str, cells: &[&str], beside: &[&str]) -> Self {
        // A short video may start with more frames that have no time than frames that have one.
        let untimed =
            cells.iter().position(|&cell| cell != "N/A").filter(|at| at + 1 < cells.len());
        let cells = &cells[untimed.unwrap_or(0)..];
        let mostly = |test: fn(&str) -> bool| {
            2 * cells.iter().filter(|cell| test(cell)).count() > cells.len()
        };
        let numbers = mostly(is_number);
        let mark = cells.iter().filter(|_| numbers).find_map(|cell| DecimalMark::shown_by(cell));
        let parse =
            |cell: &&str| mark.map_or(Decimal::parse_any(cell), |m| Decimal::parse(cell, m));
        let values: Vec<Decimal> = cells.iter().filter_map(parse).collect();
        let wholes: Vec<u128> = values.iter().filter_map(|value| value.whole()).collect();
        let micros: Vec<i64> = values.iter().filter_map(|value| value.rounded(6)).collect();
        let quarter = micros.len().div_ceil(4).min(micros.len() / 2);
        let (early, late) = (&micros[..quarter], &micros[micros.len() - quarter..]);
        let epoch = values.first().and_then(|first| first.rounded(0)).and_then(|first| {
            let since_2001 = |unit: &TimeUnit| first.checked_ilog10() == Some(18 - unit.exponent());
            TimeUnit::ALL.iter().copied().find(since_2001)
        });
        // With no mark shown, 1.500 may well be whole.
        let whole = numbers && (mark.is_none() || 10 * wholes.len() > 9 * values.len());
        let clocks =
            mostly(|cell| Stamp::parse_any(cell).is_some_and(|stamp| stamp.time.is_some()));
        let days = mostly(|cell| Stamp::parse_any(cell).is_some_and(|stamp| stamp.day.is_some()));
        let steps = if numbers { Trend::of(&micros, 1) } else { Trend::of(cells, 1) };
        let advances = steps.rises >= 4
            && (steps.falls == 0 || cells.len() >= 20 && trend::go_somewhere(&micros));
        let mut units_beside = Vec::new();
        if beside.iter().all(|cell| names::is_size_unit(cell)) {
            let singular = |unit: &str| unit.trim_end_matches('s').to_ascii_lowercase();
            let other = beside.iter().find(|unit| singular(unit) != singular(beside[0]));
            units_beside
                .extend(beside.first().into_iter().chain(other).map(|&unit| unit.to_owned()));
        }
        Self {
            name: name.to_owned(),
            numbers,
            whole,
            counter: 10 * wholes.len() > 9 * values.len()
                && wholes.len() >= 3
                && wholes[0] <= 1
                && wholes.windows(2).all(|pair| pair[1].checked_sub(pair[0]) == Some(1)),
            rising: epoch.is_some() || early.iter().max() < late.iter().min(),
            ordered_otherwise: quarter > 0
                && early.iter().min() > late.iter().max()
                && steps.rises == 0
                || trend::is_evenly_spaced(&micros),
            gaps: (numbers && epoch.is_none() || clocks && !days)
                && names::is_gap(name)
                && !advances,
            falls: steps.falls,
            has_holes: cells
                .iter()
                .skip_while(|cell| !is_number(cell))
                .any(|cell| !is_number(cell)),
            days,
            clocks,
            epoch,
            day_numbers: numbers
                && micros.iter().all(|micros| (36_526..55_153).contains(&(micros / 1_000_000))),
            mark,
            units_beside,
            is_ffprobe_section: mostly(|cell| matches!(cell, "packet" | "frame")),
            is_unavailable: mostly(|cell| cell == "N/A"),
        }
    }

    pub(super) fn is_dates(&self) -> bool {
        self.days || self.clocks
    }

    pub(super) fn holds_gaps(&self, options: &RowOptions) -> bool {
        options.time_kind.map_or(self.gaps, |kind| kind == TimeKind::Gaps)
    }

    /// Whether these are Wireshark's frame numbers, and a display filter has left some out.
    pub(super) fn skips_frames(&self) -> bool {
        names::is_frame_number(&self.name) && self.whole && self.rising && !self.counter
    }

    /// The unit, if the sizes are in kilobytes or the like.
    pub(super) fn larger_unit(&self) -> Option<String> {
        let beside = || names::larger_unit(self.units_beside.first()?);
        names::larger_unit(&self.name).or_else(beside)
    }

    pub(super) fn size_unit(&self) -> (SizeUnit, &'static str) {
        let beside = self.units_beside.first().and_then(|unit| names::size_unit(unit));
        match (names::size_unit(&self.name), beside) {
            (Some(unit), _) => (unit, "as the header says"),
            (_, Some(unit)) => (unit, "as the next column says"),
            _ => (SizeUnit::Bytes, "by assumption"),
        }
    }

    pub(super) fn tick(&self) -> (Step, &'static str) {
        match (names::tick(&self.name), names::time_unit(&self.name), self.epoch) {
            (Some(seconds), ..) => (Step::Seconds(seconds), "as the header says"),
            (_, Some(unit), _) => (Step::Unit(unit), "as the header says"),
            (.., Some(unit)) => (Step::Unit(unit), "since 1970, by their size"),
            _ => (Step::Unit(TimeUnit::Seconds), "by assumption"),
        }
    }

    /// Whether the name or the numbers show what the times count.
    pub(super) fn states_tick(&self) -> bool {
        names::tick(&self.name).is_some()
            || names::time_unit(&self.name).is_some()
            || self.epoch.is_some()
    }

    /// What the times count, unless they should not be taken for seconds unasked.
    pub(super) fn unchosen_tick(&self, label: &str) -> Result<Step> {
        if self.states_tick() {
            Ok(self.tick().0)
        } else if self.day_numbers || names::is_date(&self.name) {
            Err(TextCause::DayNumbers(label.into()).into())
        } else if names::is_long_time(&self.name) {
            Err(TextCause::LongTimeUnit(label.into()).into())
        } else {
            Ok(self.tick().0)
        }
    }

    /// A sentence on what the sizes count.
    pub(super) fn size_reading(&self, chosen: Option<SizeUnit>) -> String {
        if let Some(unit) = self.larger_unit() {
            return format!("They count {}, as the file says.", Quoted(&unit));
        }
        let (unit, why) = chosen.map_or(self.size_unit(), |unit| (unit, "as chosen"));
        format!("They count {}, {why}.", unit.name())
    }

    /// A sentence on what the times count.
    pub(super) fn time_reading(&self, chosen: Option<Step>) -> String {
        if self.is_dates() {
            return "They are dates or times of day.".into();
        }
        match chosen.map_or(self.tick(), |tick| (tick, "as chosen")) {
            (Step::Unit(unit), why) => format!("They count {}, {why}.", unit.name()),
            (Step::Seconds(tick), why) => format!("They count steps of {}, {why}.", duration(tick)),
        }
    }

    pub(super) fn column(&self, index: usize) -> Column {
        let time_unit = match self.unchosen_tick("") {
            Ok(Step::Unit(unit)) if !self.is_dates() => Some(unit),
            _ => None,
        };
        Column::new(index, &self.name, self.size_unit().0, time_unit)
    }
}
