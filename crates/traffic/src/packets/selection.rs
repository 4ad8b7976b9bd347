//! The rows of a trace that the user's options select, whatever the file's format.

use gtbr_core::limits;

use crate::error::{Error, ErrorKind, Result};
use crate::phrase::Count;
use crate::quantity::SizeUnit;

/// A second, in the nanoseconds that all times are kept in.
pub(crate) const SECOND: i64 = 1_000_000_000;

#[derive(Debug, Clone, Copy)]
pub(crate) struct TimedRow {
    /// In nanoseconds, or 0 where no times were asked for.
    pub(crate) time: i64,
    pub(crate) size: u64,
    /// Its line in a text, or its number in a capture.
    pub(crate) line: u32,
    /// How much of the size is not the IP packet, or 0 where that is not known.
    pub(crate) link_bytes: u16,
}

#[derive(Debug)]
pub(crate) struct Selection {
    /// In the file's order, and never empty.
    pub(crate) rows: Vec<TimedRow>,
    pub(crate) provenance: Provenance,
}

impl Selection {
    /// The sum of the sizes, and the largest.
    pub(crate) fn total_and_max(&self) -> Result<(u64, u64)> {
        let sizes = self.rows.iter().map(|row| row.size);
        let total: u128 = sizes.clone().map(u128::from).sum();
        limits::TRACE_TOTAL.check(total)?;
        Ok((total as u64, sizes.max().unwrap_or(0)))
    }
}

/// What the rows count, and how they were read.
#[derive(Debug, Clone)]
pub(crate) struct Provenance {
    pub(crate) unit: SizeUnit,
    /// Whether the sizes are in kilobytes or the like, which no amount with a unit can be set against.
    pub(crate) is_scaled: bool,
    pub(crate) is_capture: bool,
    /// Whether the times are sums of gaps, so that their rounding adds up.
    pub(crate) from_gaps: bool,
    /// Whether the times are whole numbers that only an assumption makes seconds.
    pub(crate) assumes_seconds: bool,
    pub(crate) remarks: Remarks,
}

impl Provenance {
    pub(crate) fn new(unit: SizeUnit, remarks: Remarks) -> Self {
        let [is_scaled, is_capture, from_gaps, assumes_seconds] = [false; 4];
        Self { unit, is_scaled, is_capture, from_gaps, assumes_seconds, remarks }
    }

    /// An amount with its unit.
    pub(crate) fn count(&self, amount: u64) -> Count {
        Count(amount, self.size_noun())
    }

    pub(crate) fn size_noun(&self) -> &'static str {
        if self.is_scaled { "unit" } else { self.unit.singular() }
    }

    /// What a row is called when it is counted.
    pub(crate) fn row_noun(&self) -> &'static str {
        if self.is_capture { "packet" } else { "row" }
    }

    /// What a row is called when it is pointed to.
    pub(crate) fn line_noun(&self) -> &'static str {
        if self.is_capture { "packet" } else { "line" }
    }

    /// Refuses sizes that cannot be turned into bytes.
    pub(crate) fn require_bytes(&self) -> Result<()> {
        let message =
            "The sizes are in a larger unit than bytes or bits. Convert them to bytes first.";
        if self.is_scaled { Err(Error::new(ErrorKind::Setting, message)) } else { Ok(()) }
    }

    /// A size in bytes, rounded up.
    pub(crate) fn bytes(&self, size: u64) -> u64 {
        size.div_ceil(8 / self.unit.bits())
    }
}

/// Sentences on how a trace was read.
#[derive(Debug, Clone, Default)]
pub(crate) struct Remarks {
    pub(crate) notes: Vec<String>,
    /// On the guesses that could change an answer.
    pub(crate) warnings: Vec<String>,
}

impl Remarks {
    pub(crate) fn note(&mut self, sentence: impl Into<String>) {
        self.notes.push(sentence.into());
    }

    pub(crate) fn warn(&mut self, sentence: impl Into<String>) {
        self.warnings.push(sentence.into());
    }
}
