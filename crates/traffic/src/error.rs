//! One public error, with a private cause for each area of the crate.

use gtbr_core::limits::TooLarge;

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
    Shaper(crate::shaper::ShaperCause),
    Text(crate::trace::TextCause),
    Token(crate::tokens::TokenCause),
    Trace(crate::trace::TraceCause),
    Unit(crate::units::UnitCause),
}
