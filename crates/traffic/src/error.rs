//! One public error, with a private cause for each area of the crate.

use gtbr_core::limits::TooLarge;

pub(crate) use crate::phrase::{Count, Quoted, excerpt};

/// Why a shaper or a trace cannot be used. Its text names the cause and what to change.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
pub struct Error {
    cause: Box<Cause>,
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// Declares [`Cause`], and lets `?` turn the cause of each area into an [`Error`].
macro_rules! causes {
    ($($area:ident($cause:ty),)*) => {
        #[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
        enum Cause {
            $(#[error(transparent)] $area($cause),)*
            #[error("{0}")]
            Untyped(String),
        }

        $(impl From<$cause> for Error {
            fn from(cause: $cause) -> Self {
                Self { cause: Box::new(Cause::$area(cause)) }
            }
        })*
    };
}

causes! {
    Capture(crate::trace::CaptureCause),
    Choice(crate::choices::ChoiceCause),
    Flow(crate::flow::FlowCause),
    Leak(crate::leak::LeakCause),
    Limit(TooLarge),
    Regulator(gtbr_core::Error),
    Text(crate::trace::TextCause),
    Token(crate::tokens::TokenCause),
    Trace(crate::trace::TraceCause),
    Unit(crate::units::UnitCause),
}

/// An [`Error`] from a bare message, for the files that have no typed cause yet.
#[expect(non_snake_case)]
pub(crate) fn Error(message: String) -> Error {
    Error { cause: Box::new(Cause::Untyped(message)) }
}

/// Returns an [`Error`] with the formatted message.
macro_rules! fail {
    ($($message:tt)*) => {
        return Err($crate::error::Error(format!($($message)*)))
    };
}
pub(crate) use fail;
