//! The one public error. Each area words its own causes, and turns them into it.

use std::fmt;

use gtbr_core::limits::TooLarge;

/// Why a shaper or a trace cannot be used. Its text names the cause and what to change.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: Box<str>,
}

/// What an [`Error`] is about, for a program that answers some of them in its own way.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Something is past a stated limit, or does not fit in memory.
    Limit,
    /// A number or its unit cannot be read.
    Quantity,
    /// A text holds no shaper that can be used.
    Shaper,
    /// A text holds several shapers, and none was picked.
    SeveralShapers,
    /// A file cannot be read as a trace.
    Trace,
    /// The file does not show which column holds the sizes.
    SizeColumn,
    /// The file does not show which column holds the times, or has none.
    TimeColumn,
    /// A filter is malformed, or leaves no row.
    Filter,
    /// A setting does not suit this trace or this shaper.
    Setting,
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl fmt::Display) -> Self {
        Self { kind, message: message.to_string().into() }
    }

    /// What the error is about.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl From<TooLarge> for Error {
    fn from(cause: TooLarge) -> Self {
        Self::new(ErrorKind::Limit, cause)
    }
}

impl From<gtbr_core::Error> for Error {
    fn from(cause: gtbr_core::Error) -> Self {
        Self::new(ErrorKind::Setting, cause)
    }
}
