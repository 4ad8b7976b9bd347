//! Lays out as a table the output of a program that writes each packet or frame on a line.

use std::borrow::Cow;

use gtbr_core::limits;

use super::cause::{AtLine, TextCause};
use super::grid::Grid;
use super::records::trim;
use crate::error::Result;
use crate::phrase::excerpt;

/// What a format knows about its rows.
pub(crate) struct Log {
    /// Whose output it is.
    pub(crate) source: &'static str,
    pub(crate) names: Vec<&'static str>,
    /// A sentence on what a row's size and time are.
    pub(crate) meaning: String,
    /// What a row should look like, for the message on one that does not.
    pub(crate) expected: &'static str,
}

/// What one line of a log is.
pub(crate) enum Entry<'a> {
    /// A cell for each of the log's names.
    Row(Vec<Cow<'a, str>>),
    /// Something else that the program says.
    Other,
    Damaged,
}

impl Log {
    /// Every row stays on its line, so that a message can point into the user's own file.
    pub(crate) fn read<'a>(
        self,
        text: &'a str,
        entry: &mut dyn FnMut(&'a str) -> Entry<'a>,
    ) -> Result<Grid> {
        let (mut table, mut rows) = (String::new(), 0_u64);
        for (line, text) in (1..).zip(text.lines().map(trim)) {
            match (!text.is_empty()).then(|| entry(text)) {
                None => {}
                Some(Entry::Other) => table.push('#'),
                Some(Entry::Row(cells)) => {
                    rows += 1;
                    limits::TRACE_ROWS.check(rows)?;
                    table.push_str(&cells.join("\t"));
                }
                Some(Entry::Damaged) => {
                    let (at, expected, text) = (AtLine(line), self.expected, excerpt(text));
                    return Err(TextCause::NotOfLog { at, expected, text }.into());
                }
            }
            table.push('\n');
        }
        Ok(Grid::laid_out(table, &self.names, self.source, self.meaning))
    }
}
