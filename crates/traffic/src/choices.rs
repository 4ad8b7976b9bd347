//! What the user chooses about a trace.

use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::Error;
use crate::phrase::{Quoted, excerpt};

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub(crate) enum ChoiceCause {
    #[error("The times cannot be {}. Use clock or gaps.", Quoted(.0))]
    TimeKind(String),
}

/// What the user chooses about a trace. Whatever is `None` or empty is chosen automatically.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Choices {
    /// The column with the sizes, as an index into [`Preview::columns`](crate::Preview::columns).
    pub size_column: Option<usize>,
    /// What the sizes count. Rates, depths and results are in this unit too.
    pub size_unit: Option<SizeUnit>,
    /// The column with the times, as an index. A flow uses it only with a `slot`.
    pub time_column: Option<usize>,
    /// What the times count, unless they are dates.
    pub time_unit: Option<TimeUnit>,
    /// The slot length to bin by, as in `1ms` or `1/30 s`. If empty, a row is a slot.
    pub slot: String,
    /// The rate: a bare number for each slot or, with a `slot`, a rate such as `2 Mbit/s`.
    pub rate: String,
    /// The depth to check against: a bare number, or a size such as `15 kB`.
    pub depth: String,
    /// The level at the start. The bucket starts full without one.
    pub initial: Option<u64>,
    /// The slots between two changes of the fitted rate.
    pub period: Option<u64>,
    /// The bytes per token for the fit's utilities. Everything else is exact.
    pub token_bytes: Option<u64>,
    /// What the times count, as in `ms`, `100ns` or `1/90000 s`. It overrides `time_unit`.
    #[serde(default)]
    pub time_tick: String,
    /// Whether the times are read from a clock, or are the gaps between rows.
    pub time_kind: Option<TimeKind>,
    /// Which rows to keep, each as `COLUMN=VALUE` or `COLUMN!=VALUE`.
    ///
    /// A row must meet them all, but needs only one of the values asked of the same column.
    #[serde(default)]
    pub filters: Vec<String>,
    /// Check in blocks of this many slots, each of which starts from the `initial` level.
    pub block: Option<u64>,
}

/// What a column of times holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum TimeKind {
    /// When each packet came.
    Clock,
    /// How long after the row above each packet came.
    Gaps,
}

impl TimeKind {
    /// Every kind, for a menu.
    pub const ALL: &[Self] = &[Self::Clock, Self::Gaps];

    /// "clock" or "gaps".
    pub const fn name(self) -> &'static str {
        match self {
            Self::Clock => "clock",
            Self::Gaps => "gaps",
        }
    }
}

impl FromStr for TimeKind {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let kind = Self::ALL.iter().find(|kind| kind.name().eq_ignore_ascii_case(name.trim()));
        kind.copied().ok_or_else(|| ChoiceCause::TimeKind(excerpt(name)).into())
    }
}

/// What a size counts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum SizeUnit {
    /// Bytes.
    Bytes,
    /// Bits.
    Bits,
}

impl SizeUnit {
    /// Every unit, for a menu.
    pub const ALL: &[Self] = &[Self::Bytes, Self::Bits];

    /// "bytes" or "bits".
    pub fn name(self) -> &'static str {
        match self {
            Self::Bytes => "bytes",
            Self::Bits => "bits",
        }
    }

    pub(crate) fn singular(self) -> &'static str {
        self.name().trim_end_matches('s')
    }

    pub(crate) fn bits(self) -> u64 {
        match self {
            Self::Bytes => 8,
            Self::Bits => 1,
        }
    }
}

/// What a time counts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum TimeUnit {
    /// Seconds.
    Seconds,
    /// Milliseconds.
    Milliseconds,
    /// Microseconds.
    Microseconds,
    /// Nanoseconds.
    Nanoseconds,
}

impl TimeUnit {
    /// Every unit, for a menu.
    pub const ALL: &[Self] =
        &[Self::Seconds, Self::Milliseconds, Self::Microseconds, Self::Nanoseconds];

    /// "seconds", "milliseconds" and so on.
    pub fn name(self) -> &'static str {
        match self {
            Self::Seconds => "seconds",
            Self::Milliseconds => "milliseconds",
            Self::Microseconds => "microseconds",
            Self::Nanoseconds => "nanoseconds",
        }
    }

    /// The unit that a word such as `ms`, `usec` or `seconds` stands for.
    pub fn named(word: &str) -> Option<Self> {
        let word = word.to_ascii_lowercase();
        let prefixes = ["seconds", "second", "secs", "sec", "s"].map(|end| word.strip_suffix(end));
        match prefixes.into_iter().flatten().next()? {
            "" => Some(Self::Seconds),
            "m" | "milli" => Some(Self::Milliseconds),
            "u" | "µ" | "μ" | "micro" => Some(Self::Microseconds),
            "n" | "nano" => Some(Self::Nanoseconds),
            _ => None,
        }
    }

    /// The unit is ten to this power of nanoseconds.
    pub(crate) fn exponent(self) -> u32 {
        match self {
            Self::Seconds => 9,
            Self::Milliseconds => 6,
            Self::Microseconds => 3,
            Self::Nanoseconds => 0,
        }
    }
}
