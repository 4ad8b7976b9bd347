//! A shaper's settings, and how each was read.
//!
//! Each format finds drafts in a text. A draft's values are read in a notation onto a sheet,
//! from which its kind of shaper takes the bucket that bounds what can pass.

mod bucket;
mod cause;
mod dialect;
mod draft;
mod format;
mod list;
mod model;
mod notation;
mod reading;
mod setting;
mod sheet;

use gtbr_core::limits;
use serde::{Deserialize, Serialize};

pub(crate) use self::cause::ShaperCause;
pub use self::dialect::Dialect;
pub use self::list::ShaperList;
pub use self::model::{Capacity, Model};
pub use self::reading::Reading;
use self::sheet::Sheet;
use crate::error::Result;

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
    /// Reads the one shaper in `text`, in whichever [`Dialect`] it is written.
    ///
    /// ```
    /// let shaper = gtbr_traffic::Shaper::parse("police cir 8000000 bc 250000")?;
    /// assert_eq!((shaper.rate_bytes_per_second, shaper.burst_bytes), (1_000_000, 250_000));
    /// assert_eq!(shaper.dialect, gtbr_traffic::Dialect::Cisco);
    /// # Ok::<(), gtbr_traffic::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`ShaperList::find`] and [`ShaperList::pick`], which also read a text with several.
    pub fn parse(text: &str) -> Result<Self> {
        ShaperList::find(text, None)?.pick(None)
    }

    /// Reads a rate such as `10 Mbps` and a burst such as `15 kB`, in [`Dialect::Plain`].
    ///
    /// # Errors
    ///
    /// If either is missing, has no known unit, is under one byte or is past a limit.
    pub fn from_rate_and_burst(rate: &str, burst: &str) -> Result<Self> {
        limits::SHAPER_TEXT_BYTES.check(rate.len().max(burst.len()))?;
        format::plain::of_fields(rate, burst).read().map(Self::of_sheet)
    }

    fn of_sheet(sheet: Sheet) -> Self {
        Self {
            rate_bytes_per_second: sheet.rate_bytes,
            burst_bytes: sheet.burst_bytes,
            dialect: sheet.notation.dialect(),
            readings: sheet.readings(),
            notes: sheet.notes,
            warnings: sheet.warnings,
        }
    }
}
