//! Keeps the rows whose cells have, or lack, given values.

use std::collections::HashMap;
use std::net::Ipv6Addr;

use super::preview::same_letters;
use super::{Preview, TraceCause};
use crate::error::Result;
use crate::number::Decimal;
use crate::phrase::{Count, excerpt};
use crate::selection::Remarks;

const TWO_WAY: &str = "The packets go in both directions, and a shaper sees only one. \
    Filter them by their source or destination.";

/// One `COLUMN=VALUE` or `COLUMN!=VALUE`.
pub(super) struct Filter<'a> {
    pub(super) text: &'a str,
    pub(super) column: usize,
    wanted: bool,
    value: &'a str,
    /// The value as a whole number, which a spreadsheet may have saved as 443.0.
    number: Option<u128>,
    /// The value as programs print it, if it is an IPv6 address.
    address: Option<String>,
}

impl<'a> Filter<'a> {
    fn parse(text: &'a str, preview: &Preview) -> Result<Self> {
        let malformed = || TraceCause::MalformedFilter(excerpt(text));
        let (name, value) = text.split_once('=').ok_or_else(malformed)?;
        let (name, wanted) = name.strip_suffix('!').map_or((name, true), |name| (name, false));
        if name.trim().is_empty() || name.ends_with(['<', '>']) {
            return Err(malformed().into());
        }
        let unquoted = |text: &'a str| text.trim().trim_matches(['"', '\'']);
        let value = unquoted(value.strip_prefix('=').unwrap_or(value));
        Ok(Self {
            text,
            column: preview.find_column(unquoted(name))?,
            wanted,
            value,
            number: value.parse().ok(),
            address: value.parse::<Ipv6Addr>().ok().map(|address| address.to_string()),
        })
    }

    fn matches(&self, cell: &str) -> bool {
        same_letters(cell, self.value)
            || self.address.as_deref() == Some(cell)
            || self.number.is_some()
                && cell.ends_with(".0")
                && Decimal::parse_any(cell).and_then(Decimal::whole) == self.number
    }

    pub(super) fn passes(&self, cell: &str) -> bool {
        self.matches(cell) == self.wanted
    }
}

/// A row must meet the filters of every column, but needs only one of a column's wanted values.
pub(super) struct Filters<'a> {
    pub(super) all: Vec<Filter<'a>>,
    /// The columns that they look at, each once.
    pub(super) columns: Vec<usize>,
}

impl<'a> Filters<'a> {
    pub(super) fn parse(texts: &'a [String], preview: &Preview) -> Result<Self> {
        let texts = texts.iter().map(|text| text.trim()).filter(|text| !text.is_empty());
        let all = texts.map(|text| Filter::parse(text, preview)).collect::<Result<Vec<_>>>()?;
        let is_filtered = |&column: &usize| all.iter().any(|filter| filter.column == column);
        let columns = (0..preview.columns.len()).filter(is_filtered).collect();
        Ok(Self { all, columns })
    }

    pub(super) fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    /// Whether the filters of `column` keep a row with `cell` there.
    pub(super) fn keep(&self, column: usize, cell: &str) -> bool {
        let of_kind = |wanted: bool| {
            self.all.iter().filter(move |filter| (filter.column, filter.wanted) == (column, wanted))
        };
        of_kind(false).all(|filter| filter.passes(cell))
            && (of_kind(true).next().is_none() || of_kind(true).any(|filter| filter.passes(cell)))
    }

    /// Says how many rows were kept or, with no filter, that one is called for.
    pub(super) fn remark(&self, kept: usize, of: Count, is_two_way: bool, remarks: &mut Remarks) {
        let texts: Vec<String> = self.all.iter().map(|filter| excerpt(filter.text)).collect();
        if !texts.is_empty() {
            let kept = gtbr_core::limits::Grouped(kept as u64);
            remarks.note(format!("Filtering by {} kept {kept} of {of}.", texts.join(" and ")));
        } else if is_two_way {
            remarks.warn(TWO_WAY);
        }
    }
}

/// How many rows have each value.
pub(super) type Census = HashMap<String, u64>;

pub(super) fn count(census: &mut Census, value: &str, rows: u64) {
    match census.get_mut(value) {
        Some(count) => *count += rows,
        None => drop(census.insert(value.to_owned(), rows)),
    }
}

/// The `most` commonest values, with ties in alphabetical order.
pub(super) fn commonest(census: Census, most: usize) -> Vec<(String, u64)> {
    let mut top: Vec<(String, u64)> = Vec::new();
    for (value, rows) in census {
        let place = top.partition_point(|(other, more)| (rows, other) < (*more, &value));
        if place < most {
            top.insert(place, (value, rows));
            top.truncate(most);
        }
    }
    top
}
