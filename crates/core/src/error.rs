use core::ops::RangeInclusive;

use crate::limits::TooLarge;

/// Why a regulator cannot be built, or a question about it cannot be answered.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There are no slots.
    #[error("A regulator needs at least 1 slot.")]
    NoSlots,
    /// The depths are not one fewer than the increments.
    #[error("{slots} slots need {} depths, one between each two slots, but there are {depths}.", slots - 1)]
    DepthCount {
        /// The number of increments.
        slots: usize,
        /// The number of depths.
        depths: usize,
    },
    /// The stage is past the last slot.
    #[error("There is no slot {stage}. Choose one from 0 to {last}.")]
    NoSuchStage {
        /// The stage asked for.
        stage: usize,
        /// The last stage, N − 1.
        last: usize,
    },
    /// No conforming flow leaves this many tokens at this stage.
    #[error("The bucket cannot hold {tokens} tokens in slot {stage}. Choose {}.", choices(*least, *most))]
    Unreachable {
        /// The stage asked for.
        stage: usize,
        /// The token level asked for.
        tokens: u64,
        /// The fewest tokens that the stage can have.
        least: u64,
        /// The most tokens that the stage can have.
        most: u64,
    },
    /// The work is past a limit.
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
}

impl Error {
    pub(crate) fn unless_reachable(
        stage: usize,
        tokens: u64,
        levels: RangeInclusive<u64>,
    ) -> Result<(), Self> {
        let (least, most) = (*levels.start(), *levels.end());
        levels.contains(&tokens).then_some(()).ok_or(Self::Unreachable {
            stage,
            tokens,
            least,
            most,
        })
    }
}

fn choices(least: u64, most: u64) -> alloc::string::String {
    if least == most {
        alloc::format!("{most}, the only level it can have there")
    } else {
        alloc::format!("a level from {least} to {most}")
    }
}

/// A packet that is longer than the tokens at hand.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[error("Slot {slot} sends {length} tokens, but only {available} are at hand.")]
#[non_exhaustive]
pub struct Violation {
    /// The slot, counted from 0.
    pub slot: usize,
    /// The packet's length.
    pub length: u64,
    /// The tokens at hand, u + r.
    pub available: u64,
}
