//! The kinds of file that a trace can be read from.

use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::TraceCause;
use crate::Error;
use crate::phrase::excerpt;

/// How to read a file. A table and a capture are recognised without being named.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Format {
    /// Columns of text with any usual separator, or ffprobe's `key=value`.
    #[default]
    Table,
    /// One size a line, even if the sizes only rise or have commas between their thousands.
    Sizes,
    /// A Mahimahi link trace, where a line is the millisecond of one packet of 1,500 bytes.
    Mahimahi,
    /// A pcap or pcapng file.
    Capture,
}

impl Format {
    /// Every format, for a menu.
    pub const ALL: &[Self] = &[Self::Table, Self::Sizes, Self::Mahimahi, Self::Capture];

    /// The name that [`FromStr`] reads.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Table => "table",
            Self::Sizes => "sizes",
            Self::Mahimahi => "mahimahi",
            Self::Capture => "pcap",
        }
    }

    /// What a menu calls it.
    pub const fn label(self) -> &'static str {
        match self {
            Self::Table => "Columns of text",
            Self::Sizes => "One size a line",
            Self::Mahimahi => "Mahimahi link trace",
            Self::Capture => "pcap or pcapng",
        }
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let lower = name.trim().to_ascii_lowercase();
        let usual = match lower.as_str() {
            "csv" | "tsv" | "ffprobe" => "table",
            "pcapng" | "capture" => "pcap",
            usual => usual,
        };
        let format = Self::ALL.iter().find(|format| format.name() == usual);
        format.copied().ok_or_else(|| TraceCause::UnknownFormat(excerpt(name)).into())
    }
}
