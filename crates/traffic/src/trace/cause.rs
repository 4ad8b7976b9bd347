//! Why a file cannot be read as a trace, whatever its format.

use std::io;

use crate::error::{Error, ErrorKind};
use crate::phrase::{Count, Quoted};

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub(super) enum TraceCause {
    #[error("There is no format {}. Use {known}.", Quoted(name))]
    UnknownFormat { name: String, known: String },
    #[error("The times cannot be {}. Use clock or gaps.", Quoted(.0))]
    UnknownTimeKind(String),
    #[error("This file is a packet capture. Set its format to pcap, or leave the format out.")]
    UnexpectedCapture,
    #[error("This file is neither pcap nor pcapng. Choose another format, or leave it out.")]
    NotCapture,
    #[error("The file could not be read: {0}.")]
    Unreadable(String),
    #[error("The file is compressed with gzip, and is damaged or cut short. Copy it again.")]
    BrokenGzip,
    #[error("There is no column {}. Choose {choices}.", Quoted(.name))]
    UnknownColumn { name: String, choices: String },
    #[error("There is more than one column {}. Choose {choices}.", Quoted(.name))]
    AmbiguousColumn { name: String, choices: String },
    #[error("The file has only {}. Choose one.", Count(*.0 as u64, "column"))]
    FewerColumns(usize),
    #[error("The filter {} should be COLUMN=VALUE, as in source=192.0.2.1.", Quoted(.0))]
    MalformedFilter(String),
    #[error("No row is left by the filter {}. The commonest values in {label} are {values}.", Quoted(.filter))]
    NoMatch { filter: String, label: String, values: String },
    #[error("No row meets all the filters at once. Remove one.")]
    NoCommonMatch,
}

impl From<io::Error> for TraceCause {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            // Files and pipes report neither of these, but the gzip decoder does.
            io::ErrorKind::InvalidInput | io::ErrorKind::UnexpectedEof => Self::BrokenGzip,
            _ => Self::Unreadable(error.to_string()),
        }
    }
}

impl From<TraceCause> for Error {
    fn from(cause: TraceCause) -> Self {
        use TraceCause::*;
        let kind = match cause {
            MalformedFilter(_) | NoMatch { .. } | NoCommonMatch => ErrorKind::Filter,
            UnknownFormat { .. } | UnknownTimeKind(_) => ErrorKind::Setting,
            UnknownColumn { .. } | AmbiguousColumn { .. } | FewerColumns(_) => ErrorKind::Setting,
            UnexpectedCapture | NotCapture | Unreadable(_) | BrokenGzip => ErrorKind::Trace,
        };
        Self::new(kind, cause)
    }
}
