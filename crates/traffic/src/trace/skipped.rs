//! The lines of a text that are no rows.

use serde::{Deserialize, Serialize};

use crate::phrase::Count;

/// How many lines of each kind hold no data.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Skipped {
    /// Lines above the header or the first row.
    pub titles: u64,
    /// The header, its row of units, and its repeats.
    pub headers: u64,
    /// Lines that start with `#` or `%`, and a log's lines on other things.
    pub comments: u64,
    /// Lines with nothing, or only separators.
    pub empty: u64,
    /// Rows labelled as a total, and those with only a figure beside the table.
    pub totals: u64,
}

impl Skipped {
    /// " Skipped: 1 header line, 2 comments.", or nothing.
    pub(super) fn sentence(self) -> String {
        let counts = [
            Count(self.titles, "title line"),
            Count(self.headers, "header line"),
            Count(self.comments, "comment"),
            Count(self.empty, "empty line"),
            Count(self.totals, "total"),
        ];
        let counts: Vec<String> =
            counts.iter().filter(|count| count.0 > 0).map(Count::to_string).collect();
        if counts.is_empty() { String::new() } else { format!(" Skipped: {}.", counts.join(", ")) }
    }
}
