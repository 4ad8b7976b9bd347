//! A shaper's settings, and how each was read.

use serde::{Deserialize, Serialize};

use super::dialects::Dialect;
use super::reading::Reading;
use super::sheet::Sheet;

/// A token bucket shaper or policer, such as Linux's tbf or the meter of RFC 2697.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Shaper {
    /// The rate of the bucket that bounds what can pass.
    pub rate_bytes_per_second: u64,
    /// The most that this bucket holds.
    pub burst_bytes: u64,
    /// Every value that was found, in the order written, and then any default that was needed.
    pub readings: Vec<Reading>,
    /// Sentences on which bucket is modelled, and what is not.
    pub notes: Vec<String>,
    /// Sentences on what is probably a mistake, or was a guess that could change the answer.
    pub warnings: Vec<String>,
    /// The dialect in which the values were read.
    #[serde(default)]
    pub dialect: Dialect,
}

impl Shaper {
    pub(super) fn of_sheet(sheet: Sheet) -> Self {
        Self {
            rate_bytes_per_second: sheet.rate_bytes,
            burst_bytes: sheet.burst_bytes,
            dialect: Dialect::of(sheet.notation),
            readings: sheet.readings(),
            notes: sheet.notes,
            warnings: sheet.warnings,
        }
    }
}
