//! The units that a trace counts its sizes and its times in.

use serde::{Deserialize, Serialize};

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
