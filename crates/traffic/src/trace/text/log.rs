//! Lays out as a table the output of a program that writes each packet or frame on a line.

use std::borrow::Cow;

use gtbr_core::limits;

use super::cause::{AtLine, TextCause};
use super::grid::Grid;
use super::records::{is_comment, trim};
use crate::error::Result;
use crate::phrase::excerpt;
use crate::quantity::SlotLength;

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

impl<'a> Entry<'a> {
    /// The row of these `cells`, unless some could not be found.
    pub(crate) fn of(cells: Option<Vec<Cow<'a, str>>>) -> Self {
        cells.map_or(Self::Damaged, Self::Row)
    }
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
            match (!text.is_empty())
                .then(|| if is_comment(text) { Entry::Other } else { entry(text) })
            {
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

/// The word after `key`, which starts a word itself, as in `q= 27.0` or `tex:66759`.
pub(crate) fn field<'a>(line: &'a str, key: &str) -> Option<&'a str> {
    let starts_word = |&(at, _): &(usize, &str)| at == 0 || line[..at].ends_with(' ');
    let (at, _) = line.match_indices(key).find(starts_word)?;
    line[at + key.len()..].split_whitespace().next()
}

/// Gives each frame of a log a time, where the log states only a frame rate.
pub(crate) struct FrameClock {
    /// The rate as it is written, and the time of a frame.
    rate: Option<(String, SlotLength)>,
    frames: u64,
    is_in_sequence: bool,
}

impl FrameClock {
    pub(crate) fn new(rate: Option<&str>) -> Self {
        let rate = rate.and_then(|rate| {
            Some((rate.trim_end_matches("/1").into(), SlotLength::of_frame_rate(rate).ok()?))
        });
        Self { rate, frames: 0, is_in_sequence: true }
    }

    /// The names of the columns that [`next`](Self::next) fills.
    pub(crate) fn names(&self) -> &'static [&'static str] {
        if self.rate.is_some() { &["frame", "time"] } else { &["frame"] }
    }

    pub(crate) fn meaning(&self) -> String {
        let rate = self.rate.as_ref().map(|(rate, _)| format!(", at {rate} frames a second"));
        format!("The frames are in coding order{}.", rate.unwrap_or_default())
    }

    /// The first cells of the next frame, to which the log gives this `number`.
    pub(crate) fn next<'a>(&mut self, number: &'a str) -> Option<Vec<Cow<'a, str>>> {
        self.is_in_sequence &= number.parse::<u64>().ok()? == self.frames;
        let time = self.rate.as_ref().map(|(_, frame)| {
            let nanoseconds = frame.0.floor_times(self.frames * 2_000_000_000).div_ceil(2);
            format!("{}.{:09}", nanoseconds / 1_000_000_000, nanoseconds % 1_000_000_000).into()
        });
        self.frames += 1;
        Some([number.into()].into_iter().chain(time).collect())
    }

    pub(crate) fn warning(&self) -> Option<String> {
        (!self.is_in_sequence).then(|| {
            "The frames are not numbered 0, 1, 2 and so on, so the log may lack some lines, \
             or hold more than one run."
                .into()
        })
    }
}
