//! Keeps the rows whose cells have, or lack, given values.

use std::fmt;
use std::net::Ipv6Addr;

use super::cause::TraceCause;
use super::preview::{Preview, same_letters};
use crate::error::Result;
use crate::phrase::{Count, excerpt};
use crate::quantity::{Decimal, as_text};

/// Keeps the rows with, or without, a value in a column.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Filter {
    written: String,
    /// Its name, or its number.
    column: String,
    wanted: bool,
    value: String,
    /// The value as a whole number, which a spreadsheet may have saved as 443.0.
    number: Option<u128>,
    /// The value as programs print it, if it is an IPv6 address.
    address: Option<String>,
}

as_text!(Filter);

impl Filter {
    /// Reads `COLUMN=VALUE` or `COLUMN!=VALUE`. A column is given by its name or its number.
    ///
    /// # Errors
    ///
    /// If the text is neither.
    pub fn parse(text: &str) -> Result<Self> {
        let text = text.trim();
        let malformed = || TraceCause::MalformedFilter(excerpt(text));
        let (name, value) = text.split_once('=').ok_or_else(malformed)?;
        let (name, wanted) = name.strip_suffix('!').map_or((name, true), |name| (name, false));
        if name.trim().is_empty() || name.ends_with(['<', '>']) {
            return Err(malformed().into());
        }
        let [name, value] = [name, value.strip_prefix('=').unwrap_or(value)]
            .map(|part| part.trim().trim_matches(['"', '\'']));
        Ok(Self { written: text.into(), wanted, ..Self::equal(name, value) })
    }

    pub(super) fn equal(column: &str, value: &str) -> Self {
        Self {
            written: format!("{column}={value}"),
            column: column.into(),
            wanted: true,
            value: value.into(),
            number: value.parse().ok(),
            address: value.parse::<Ipv6Addr>().ok().map(|address| address.to_string()),
        }
    }

    fn matches(&self, cell: &str) -> bool {
        same_letters(cell, &self.value)
            || self.address.as_deref() == Some(cell)
            || self.number.is_some()
                && cell.ends_with(".0")
                && Decimal::parse_any(cell).and_then(Decimal::whole) == self.number
    }

    pub(super) fn passes(&self, cell: &str) -> bool {
        self.matches(cell) == self.wanted
    }
}

impl fmt::Display for Filter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.written)
    }
}

/// A row must meet the filters of every column, but needs only one of a column's wanted values.
pub(super) struct Filters<'a> {
    /// Each with the index of its column.
    pub(super) all: Vec<(usize, &'a Filter)>,
    /// The columns that they look at, each once.
    pub(super) columns: Vec<usize>,
}

impl<'a> Filters<'a> {
    pub(super) fn new(filters: &'a [Filter], preview: &Preview) -> Result<Self> {
        let locate = |filter: &'a Filter| Ok((preview.find_column(&filter.column)?, filter));
        let all = filters.iter().map(locate).collect::<Result<Vec<_>>>()?;
        let is_filtered = |column: &usize| all.iter().any(|(own, _)| own == column);
        let columns = (0..preview.columns.len()).filter(is_filtered).collect();
        Ok(Self { all, columns })
    }

    pub(super) fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    fn of(&self, column: usize) -> impl Iterator<Item = &Filter> {
        self.all.iter().filter(move |(own, _)| *own == column).map(|&(_, filter)| filter)
    }

    /// Whether the filters of `column` keep a row with `cell` there.
    pub(super) fn keep(&self, column: usize, cell: &str) -> bool {
        let of_kind = |wanted: bool| self.of(column).filter(move |filter| filter.wanted == wanted);
        of_kind(false).all(|filter| filter.passes(cell))
            && (of_kind(true).next().is_none() || of_kind(true).any(|filter| filter.passes(cell)))
    }

    pub(super) fn keep_row(&self, cells: &[&str]) -> bool {
        self.columns.iter().all(|&column| self.keep(column, cells[column]))
    }

    /// Whether a filter of `column` names `cell`, to keep it or to leave it out.
    pub(super) fn mention(&self, column: usize, cell: &str) -> bool {
        self.of(column).any(|filter| filter.matches(cell))
    }

    /// Says how many rows were kept, if any filter was given.
    pub(super) fn note(&self, kept: usize, of: Count) -> Option<String> {
        let texts: Vec<String> = self.all.iter().map(|(_, it)| excerpt(&it.written)).collect();
        let kept = gtbr_core::limits::Grouped(kept as u64);
        (!self.is_empty())
            .then(|| format!("Filtering by {} kept {kept} of {of}.", texts.join(" and ")))
    }
}
