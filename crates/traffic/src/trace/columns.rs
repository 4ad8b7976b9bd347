//! Chooses the size column and the time column, where names or values leave no doubt.

use super::date::Stamp;
use super::{Column, names};
use crate::error::{Quoted, excerpt};
use crate::number::{Decimal, Mark, is_number};
use crate::{SizeUnit, TimeUnit};

/// What the first rows of a column hold. A few damaged cells change nothing.
#[derive(Debug, Clone)]
pub(super) struct Profile {
    name: String,
    numbers: bool,
    /// Numbers that could be 0, 1, 2 and so on.
    whole: bool,
    /// Each one more than the last.
    counter: bool,
    /// Ending above where they start, as times do even when some are out of order.
    rising: bool,
    pub(super) days: bool,
    pub(super) clocks: bool,
    /// The unit, if the numbers are so large that they must count from 1970.
    epoch: Option<TimeUnit>,
    /// In the range of a spreadsheet's day numbers for 2000 to 2050.
    day_numbers: bool,
    /// The decimal mark that the numbers show.
    pub(super) mark: Option<Mark>,
}

impl Profile {
    pub(super) fn new(name: &str, cells: &[&str]) -> Self {
        let mostly = |test: fn(&str) -> bool| {
            2 * cells.iter().filter(|cell| test(cell)).count() > cells.len()
        };
        let numbers = mostly(is_number);
        let mark = cells.iter().filter(|_| numbers).find_map(|cell| Mark::shown_by(cell));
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
        Self {
            name: name.to_owned(),
            numbers,
            // With no mark shown, 1.500 may well be whole.
            whole: numbers && (mark.is_none() || 10 * wholes.len() > 9 * values.len()),
            counter: wholes.len() >= 3
                && wholes[0] <= 1
                && wholes.windows(2).all(|pair| pair[1].checked_sub(pair[0]) == Some(1)),
            rising: epoch.is_some() || early.iter().max() < late.iter().min(),
            days: mostly(|cell| Stamp::parse_any(cell).is_some_and(|stamp| stamp.day.is_some())),
            clocks: mostly(|cell| Stamp::parse_any(cell).is_some_and(|stamp| stamp.time.is_some())),
            epoch,
            day_numbers: numbers
                && micros.iter().all(|micros| (36_526..55_153).contains(&(micros / 1_000_000))),
            mark,
        }
    }

    pub(super) fn is_dates(&self) -> bool {
        self.days || self.clocks
    }

    pub(super) fn is_multiple(&self) -> bool {
        names::is_multiple(&self.name)
    }

    pub(super) fn is_gap(&self) -> bool {
        names::is_gap(&self.name)
    }

    pub(super) fn size_unit(&self) -> (SizeUnit, &'static str) {
        match names::size_unit(&self.name) {
            Some(unit) => (unit, "as the header says"),
            None => (SizeUnit::Bytes, "by assumption"),
        }
    }

    pub(super) fn time_unit(&self) -> (TimeUnit, &'static str) {
        match (names::time_unit(&self.name), self.epoch) {
            (Some(unit), _) => (unit, "as the header says"),
            (_, Some(unit)) => (unit, "since 1970, by their size"),
            _ => (TimeUnit::Seconds, "by assumption"),
        }
    }

    /// Why these numbers should not be taken for seconds unasked.
    pub(super) fn time_doubt(&self) -> Option<&'static str> {
        if names::time_unit(&self.name).is_some() || self.epoch.is_some() {
            None
        } else if self.day_numbers || names::is_date(&self.name) {
            Some("could be a spreadsheet's dates. If so, save them as 2024-01-31 12:00:00")
        } else {
            names::is_long_time(&self.name)
                .then_some("seem to count minutes, hours or days. If so, convert them to seconds")
        }
    }

    pub(super) fn column(&self, index: usize) -> Column {
        let label = match self.name.as_str() {
            "" => format!("column {}", index + 1),
            name => format!("column {} ({})", index + 1, Quoted(name)),
        };
        Column {
            name: excerpt(&self.name),
            label,
            size_unit: self.size_unit().0,
            time_unit: (!self.is_dates() && self.time_doubt().is_none())
                .then(|| self.time_unit().0),
        }
    }
}

/// The columns that could hold something, and why the first was chosen if one was.
pub(super) struct Choice {
    pub(super) candidates: Vec<usize>,
    pub(super) reason: Option<&'static str>,
}

impl Choice {
    fn if_alone(candidates: Vec<usize>, reason: &'static str) -> Self {
        Self { reason: (candidates.len() == 1).then_some(reason), candidates }
    }

    pub(super) fn column(&self) -> Option<usize> {
        self.reason.map(|_| self.candidates[0])
    }
}

fn those(profiles: &[Profile], test: &dyn Fn(&Profile) -> bool) -> Vec<usize> {
    (0..profiles.len()).filter(|&index| test(&profiles[index])).collect()
}

pub(super) fn size(profiles: &[Profile]) -> Choice {
    if profiles.len() == 1 {
        return Choice::if_alone(vec![0], "the only one");
    }
    let named = those(profiles, &|column| names::is_size(&column.name));
    if !named.is_empty() {
        return Choice::if_alone(named, "by its name");
    }
    let candidates =
        those(profiles, &|column| column.whole && !column.counter && !names::is_time(&column.name));
    match candidates[..] {
        [] => Choice { candidates: those(profiles, &|column| column.numbers), reason: None },
        // A name that does not say "size" says that it may be something else.
        [only] if !profiles[only].name.is_empty() => Choice { candidates, reason: None },
        _ => Choice::if_alone(candidates, "the only one with whole numbers that do not count rows"),
    }
}

pub(super) fn time(profiles: &[Profile], size: Option<usize>) -> Choice {
    let besides_size = |test: &dyn Fn(&Profile) -> bool| {
        let mut columns = those(profiles, &|column| test(column) && !column.is_gap());
        columns.retain(|&column| Some(column) != size);
        columns
    };
    let clocks = besides_size(&|column| column.clocks);
    let named = besides_size(&|column| {
        names::is_time(&column.name) && (column.numbers || column.is_dates() && clocks.is_empty())
    });
    match (named.len(), clocks.len()) {
        (1, 0) => return Choice::if_alone(named, "by its name"),
        (0, 1..) => return Choice::if_alone(clocks, "the only one with times of day"),
        (1.., _) => {
            return Choice { candidates: named, reason: Some("the first with such a name") };
        }
        (0, 0) => {}
    }
    let rising =
        |column: &Profile| column.days || column.numbers && column.rising && !column.counter;
    let plainly = besides_size(&|column| {
        rising(column) && column.name.is_empty() && (!column.whole || column.epoch.is_some())
    });
    if plainly.is_empty() {
        return Choice { candidates: besides_size(&rising), reason: None };
    }
    Choice::if_alone(plainly, "the only one that rises like a clock")
}
