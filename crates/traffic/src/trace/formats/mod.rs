//! The kinds of file that a trace can be. Each is one file here, and one line in the table below.

mod capture;
mod mahimahi;
mod sizes;
mod table;
mod vstats;
mod x264_log;
mod x264_pass;

use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::cause::TraceCause;
use super::text::reader::Reader;
use super::text::records::trim;
use crate::error::{Error, Result};
use crate::phrase::alternatives;

/// Declares [`Format`], with the `READER` of each one's module.
macro_rules! formats {
    ($($(#[$mark:meta])* $format:ident => $module:ident,)*) => {
        /// How to read a file. All but a list of sizes and a Mahimahi trace are recognised unnamed.
        #[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
        #[non_exhaustive]
        pub enum Format {
            $($(#[$mark])* $format,)*
        }

        impl Format {
            /// Every format, for a menu.
            pub const ALL: &[Self] = &[$(Self::$format),*];

            /// The name that [`FromStr`] reads.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$format => const { $module::READER.names[0] },)* }
            }

            /// What a menu calls it.
            pub const fn label(self) -> &'static str {
                match self { $(Self::$format => const { $module::READER.label },)* }
            }

            pub(super) fn reader(self) -> &'static Reader {
                match self { $(Self::$format => &$module::READER,)* }
            }
        }
    };
}

formats! {
    /// Columns of text with any usual separator, or ffprobe's `key=value`.
    #[default]
    Table => table,
    /// One size a line, even if the sizes only rise or have commas between their thousands.
    Sizes => sizes,
    /// A Mahimahi link trace, where a line is the millisecond of one packet of 1,500 bytes.
    Mahimahi => mahimahi,
    /// A pcap or pcapng file.
    Capture => capture,
    /// What x264 prints with `-v`: a line for each frame, in coding order.
    X264Log => x264_log,
    /// The statistics that x264 writes in its first pass.
    X264Pass => x264_pass,
    /// The file that ffmpeg writes with `-vstats`.
    Vstats => vstats,
}

impl Format {
    /// The format that `text` shows itself to be in, or else a table.
    pub(super) fn of_text(text: &str) -> Self {
        let lines = || text.lines().take(2000).map(trim);
        let is_shown = |format: &Self| lines().any(format.reader().is_own_line);
        Self::ALL.iter().copied().find(is_shown).unwrap_or_default()
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let lower = name.trim().to_ascii_lowercase();
        let found = Self::ALL.iter().find(|format| format.reader().names.contains(&&*lower));
        found.copied().ok_or_else(|| {
            let known: Vec<_> = Self::ALL.iter().map(|format| format.name()).collect();
            TraceCause::UnknownFormat { name: name.into(), known: alternatives(&known) }.into()
        })
    }
}
