//! Dates and times of day, as exports write them.

use crate::packets::SECOND;
use crate::quantity::{Decimal, is_digits};

const MONTHS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
pub(crate) const DAY: i64 = 86_400 * SECOND;

/// How to read 01/02/2024.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum DateOrder {
    DayFirst,
    MonthFirst,
}

/// A date, a time of day, or both.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Stamp<'a> {
    /// Days since 1970.
    pub(crate) day: Option<i64>,
    /// Nanoseconds since midnight, in UTC if an offset is given.
    pub(crate) time: Option<i64>,
    /// A zone given by name, whose offset is not known.
    pub(crate) zone: &'a str,
}

impl<'a> Stamp<'a> {
    pub(crate) fn parse(text: &'a str, order: DateOrder) -> Option<Self> {
        let Some((before, _)) = text.split_once(':') else {
            return Some(Self { day: Some(day(text, order)?), time: None, zone: "" });
        };
        let date = before.trim_end_matches(|letter: char| letter.is_ascii_digit());
        let (time, zone) = time(&text[date.len()..])?;
        let date = date.trim_end_matches([' ', 'T', ',', '_']);
        let day = if date.is_empty() { None } else { Some(day(date, order)?) };
        Some(Self { day, time: Some(time), zone })
    }

    pub(crate) fn parse_any(text: &'a str) -> Option<Self> {
        Self::parse(text, DateOrder::DayFirst).or_else(|| Self::parse(text, DateOrder::MonthFirst))
    }
}

pub(crate) fn is_date(text: &str) -> bool {
    Stamp::parse_any(text).is_some()
}

/// Whether `text` is minutes and seconds, as in a spreadsheet's `59:58.5`.
pub(crate) fn lacks_hours(text: &str) -> bool {
    text.split_once(':').is_some_and(|(_, rest)| !rest.contains(':') && rest.contains(['.', ',']))
}

/// Whether `text` has a date whose meaning could depend on the [`DateOrder`].
pub(crate) fn needs_order(text: &str) -> bool {
    let lead = text.bytes().take_while(u8::is_ascii_digit).count();
    matches!(lead, 1 | 2) && text[lead..].starts_with(['/', '-'])
}

/// Whether two cells are the halves of `Nov 14, 2023 22:13:00`.
pub(crate) fn are_halves(first: &str, second: &str) -> bool {
    matches!(second.as_bytes(), [b'1' | b'2', _, _, _, b' ', _, _, b':', ..])
        && first.split_once(' ').is_some_and(|(month, day)| {
            MONTHS.iter().any(|name| name.eq_ignore_ascii_case(month))
                && number(day.trim_start()).is_some()
        })
}

fn number(text: &str) -> Option<i64> {
    text.parse().ok().filter(|_| text.len() <= 4 && is_digits(text))
}

fn day(text: &str, order: DateOrder) -> Option<i64> {
    // A date that was joined from two cells still has their separator and quotes.
    let mut parts =
        text.split(['-', '/', '.', ' ', ',', ';', '\t', '|', '"']).filter(|part| !part.is_empty());
    let (Some(a), Some(b), Some(c), None) =
        (parts.next(), parts.next(), parts.next(), parts.next())
    else {
        return None;
    };
    let by_name = |part: &str| {
        let index = MONTHS
            .iter()
            .position(|name| part.get(..3).is_some_and(|start| start.eq_ignore_ascii_case(name)));
        index.map(|index| index as i64 + 1)
    };
    let day_first = order == DateOrder::DayFirst || text.contains('.');
    let (year, month, day) = match (by_name(a), by_name(b)) {
        (Some(month), _) => (c, month, b),
        (_, month) if a.len() == 4 => (a, month.or(number(b))?, c),
        (_, Some(month)) => (c, month, a),
        _ if day_first => (c, number(b)?, a),
        _ => (c, number(a)?, b),
    };
    days_since_1970(number(year)?, month, number(day)?)
}

/// Only for the years in which nanoseconds since 1970 fit an `i64`.
fn days_since_1970(year: i64, month: i64, day: i64) -> Option<i64> {
    let leap_days = |year: i64| year / 4 - year / 100 + year / 400;
    let february = 28 + leap_days(year) - leap_days(year - 1);
    let lengths = [31, february, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
    let month = usize::try_from(month - 1).ok()?;
    let is_valid = (1700..2200).contains(&year) && (1..=*lengths.get(month)?).contains(&day);
    let before_year = 365 * (year - 1970) + leap_days(year - 1) - leap_days(1969);
    is_valid.then(|| before_year + lengths[..month].iter().sum::<i64>() + day - 1)
}

/// Reads `12:30`, `12:30:05.25+01:00` or `1:30:05 PM CET`.
fn time(text: &str) -> Option<(i64, &str)> {
    let length = text.bytes().take_while(|byte| byte.is_ascii_digit() || b":.,".contains(byte));
    let (clock, rest) = text.split_at(length.count());
    let (hours, minutes, seconds) = match clock.split_once(':')? {
        (hours, rest) if rest.contains(':') => rest.split_once(':').map(|(m, s)| (hours, m, s))?,
        (hours, minutes) if is_digits(minutes) => (hours, minutes, "0"),
        (minutes, seconds) => ("0", minutes, seconds),
    };
    let (mut hours, minutes) = (number(hours)?, number(minutes).filter(|&minutes| minutes < 60)?);
    let seconds = Decimal::parse_any(seconds)?.rounded(9).filter(|&time| time < 61 * SECOND)?;

    let mut zone = rest.trim_start();
    let (word, after) = zone.split_once(' ').unwrap_or((zone, ""));
    if let Some(half) = ["am", "pm"].iter().position(|half| half.eq_ignore_ascii_case(word)) {
        (hours, zone) = (hours % 12 + 12 * half as i64, after);
    }
    let mut offset = 0;
    if let Some(digits) = zone.strip_prefix(['+', '-']) {
        let (hours, minutes) = digits.split_at_checked(2)?;
        let minutes = if minutes.is_empty() { 0 } else { number(minutes.trim_start_matches(':'))? };
        offset = (60 * number(hours)? + minutes) * if zone.starts_with('-') { -1 } else { 1 };
        zone = "";
    }
    if zone.bytes().any(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let zone = if matches!(zone, "Z" | "UTC" | "GMT") { "" } else { zone };
    Some(((60 * hours + minutes - offset) * 60 * SECOND + seconds, zone))
}
