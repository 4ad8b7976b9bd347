use std::fmt;

use gtbr_core::limits::TooLarge;

/// Why a shaper or a trace cannot be used. Its text names the cause and what to change.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Error(pub(crate) String);

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl From<TooLarge> for Error {
    fn from(error: TooLarge) -> Self {
        Self(error.to_string())
    }
}

impl From<gtbr_core::Error> for Error {
    fn from(error: gtbr_core::Error) -> Self {
        Self(error.to_string())
    }
}

/// Returns an [`Error`] with the formatted message.
macro_rules! fail {
    ($($message:tt)*) => {
        return Err($crate::Error(format!($($message)*)))
    };
}
pub(crate) use fail;

/// The user's text, cut short and on one line.
pub(crate) fn excerpt(text: &str) -> String {
    const LONGEST: usize = 60;
    let visible = |letter: char| if letter.is_control() { ' ' } else { letter };
    let mut excerpt: String = text.chars().take(LONGEST).map(visible).collect();
    excerpt.extend(text.chars().nth(LONGEST).map(|_| '…'));
    excerpt
}

/// Displays an [`excerpt`] in quotes.
pub(crate) struct Quoted<'a>(pub(crate) &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\"{}\"", excerpt(self.0))
    }
}

/// Displays a number with its noun: "1 row", "1,000 rows".
pub(crate) struct Count(pub(crate) u64, pub(crate) &'static str);

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let plural = if self.0 == 1 { "" } else { "s" };
        write!(f, "{} {}{plural}", gtbr_core::limits::Grouped(self.0), self.1)
    }
}
