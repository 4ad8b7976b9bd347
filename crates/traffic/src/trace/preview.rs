//! What the user is shown of a file before any result.

use serde::{Deserialize, Serialize};

use super::cause::TraceCause;
use super::formats::Format;
use super::skipped::Skipped;
use crate::error::Result;
use crate::phrase::{Quoted, excerpt};
use crate::quantity::{SizeUnit, TimeUnit};

pub(super) const PREVIEW_ROWS: usize = 6;

/// How a [`Trace`](crate::Trace) was read. Columns are given as indices into `columns`.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Preview {
    /// The format that the file was read as.
    #[serde(default)]
    pub format: Format,
    /// "UTF-8", "UTF-16" or "Windows-1252" for a text, and "pcap" or "pcapng" for a capture.
    pub encoding: String,
    /// What separates the cells: "commas", "tabs" and so on. It is empty for a capture.
    pub delimiter: String,
    /// The columns, from the left.
    pub columns: Vec<Column>,
    /// The first few rows of data.
    pub first_rows: Vec<Row>,
    /// The number of rows of data.
    pub rows: u64,
    /// The lines that hold no data.
    pub skipped: Skipped,
    /// All of the above in a sentence or two.
    pub description: String,
    /// The size column, or `None` if the user must choose.
    pub size_column: Option<usize>,
    /// The columns that could hold the sizes.
    pub size_candidates: Vec<usize>,
    /// Why that column and unit were chosen, or the question to ask.
    pub size_reason: String,
    /// The time column, or `None` if there is none or the user must choose.
    pub time_column: Option<usize>,
    /// The columns that could hold the times.
    pub time_candidates: Vec<usize>,
    /// Why that column and unit were chosen, or the question to ask.
    pub time_reason: String,
}

/// One column of a [`Preview`].
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Column {
    /// Its name in the header, or empty.
    pub name: String,
    /// What messages call it: `column 6 ("Length")`.
    pub label: String,
    /// The unit it gets as the size column, unless another is chosen.
    pub size_unit: SizeUnit,
    /// The unit it gets as the time column, unless another is chosen.
    /// Dates need none, and numbers whose unit is in doubt or is a step such as 100 ns get none.
    pub time_unit: Option<TimeUnit>,
}

impl Column {
    pub(super) fn new(
        index: usize,
        name: &str,
        size_unit: SizeUnit,
        time_unit: Option<TimeUnit>,
    ) -> Self {
        let label = match name {
            "" => format!("column {}", index + 1),
            name => format!("column {} ({})", index + 1, Quoted(name)),
        };
        Self { name: excerpt(name), label, size_unit, time_unit }
    }
}

/// One row of a [`Preview`].
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Row {
    /// Its line in the file, or its number in a capture, counted from 1.
    pub line: u64,
    /// A cell for each column, cut short if long.
    pub cells: Vec<String>,
}

impl Preview {
    /// The index of the column with this name, in any letter case, or this number, counted from 1.
    ///
    /// # Errors
    ///
    /// If no column has that name or number, or several have the name.
    pub fn find_column(&self, name_or_number: &str) -> Result<usize> {
        let (wanted, indices) = (name_or_number.trim(), 0..self.columns.len());
        let number = wanted.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        let name = excerpt(wanted);
        let named: Vec<usize> = (indices.clone())
            .filter(|&index| !name.is_empty() && same_letters(&self.columns[index].name, &name))
            .collect();
        let cause = match (number.filter(|index| indices.contains(index)), &named[..]) {
            (Some(index), _) | (_, &[index]) => return Ok(index),
            (_, []) => {
                let choices = list(&self.columns, &indices.collect::<Vec<_>>());
                TraceCause::UnknownColumn { name, choices }
            }
            _ => TraceCause::AmbiguousColumn { name, choices: list(&self.columns, &named) },
        };
        Err(cause.into())
    }
}

/// Whether two texts differ at most in the case of their Latin, Greek or Cyrillic letters.
pub(super) fn same_letters(first: &str, second: &str) -> bool {
    // Unicode's full table would add to every download of the page.
    let small = |letter: char| match letter {
        'A'..='Z' | 'À'..='Þ' | 'Α'..='Ω' | 'А'..='Я' => u32::from(letter) + 0x20,
        _ => letter.into(),
    };
    first.len() == second.len() && first.chars().map(small).eq(second.chars().map(small))
}

/// "column 1, column 2 or column 3".
pub(super) fn list(columns: &[Column], indices: &[usize]) -> String {
    let mut labels: Vec<&str> =
        indices.iter().take(12).map(|&index| &*columns[index].label).collect();
    let last = if labels.len() < indices.len() { "another" } else { labels.pop().unwrap_or("") };
    if labels.is_empty() { last.to_owned() } else { format!("{} or {last}", labels.join(", ")) }
}
