//! Why a trace or a shaper cannot be put in slots as asked.

use gtbr_core::limits::Grouped;

use crate::error::{Error, ErrorKind};
use crate::phrase::{Count, Quoted};
use crate::quantity::SizeUnit;

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub(super) enum SlotCause {
    #[error(
        "The rate {} is for each second, but a row is a slot here. \
         Give a slot length, or a bare number of {} for each slot.",
        Quoted(.0), .1.name()
    )]
    RateWithoutSlot(String, SizeUnit),
    #[error(
        "The sizes are in a larger unit than bytes or bits. \
         Give {} as a bare number in that unit, or convert the sizes.",
        Quoted(.0)
    )]
    UnitAgainstScaled(String),
    #[error("A block cannot have 0 slots. Use 1 or more.")]
    EmptyBlock,
    #[error("The rate cannot change every 0 slots. Use 1 or more.")]
    EmptyPeriod,
    #[error("A token cannot stand for 0 bytes. Use 1 byte per token, or more.")]
    EmptyToken,
    #[error(
        "A slot of {slot} earns {earned} bytes, more than the burst of {} can hold. \
         Use a slot of at most {longest}.",
        Count(*burst, "byte")
    )]
    SlotTooLong { slot: String, earned: String, burst: u64, longest: String },
    #[error(
        "A token of {} bytes is larger than the burst. Use at most {}.",
        Grouped(*token), Grouped(*burst)
    )]
    TokenTooLarge { token: u64, burst: u64 },
}

impl From<SlotCause> for Error {
    fn from(cause: SlotCause) -> Self {
        Self::new(ErrorKind::Setting, cause)
    }
}
