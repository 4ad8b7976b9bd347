use gtbr_core::limits::{Grouped, TooLarge};

use crate::limits::VARIANCES;

/// Why there is no answer. Frames and encodings are counted from 0.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its variant means")]
pub enum Error {
    #[error("There are no frames.")]
    NoFrames,
    #[error(
        "Each frame needs a slot of its own, but the frames number {} and the slots {}.",
        Grouped(*frames as u64), Grouped(*slots as u64)
    )]
    SlotCount { frames: usize, slots: usize },
    #[error(
        "The variance of frame {frame} must be above zero, between {:e} and {:e}.",
        VARIANCES.start(), VARIANCES.end()
    )]
    Variance { frame: usize },
    #[error("A frame needs at least one sample.")]
    NoSamples,
    #[error(
        "With 0 bits per token, no length improves the picture. Give a token at least one bit."
    )]
    NoTokenBits,
    #[error(
        "No sender has so little distortion. Allow at least {least:.6e}, which the best lengths \
         reach."
    )]
    TooLittleAllowed { least: f64 },
    #[error("Encoding {encoding} has {frames} frames, but the first has {expected}.")]
    UnequalEncodings { encoding: usize, frames: usize, expected: usize },
    #[error("The distortion of frame {frame} in encoding {encoding} is not a usable number.")]
    Distortion { encoding: usize, frame: usize },
    #[error("The chunks must start at frame 0, and then at ever later frames of the video.")]
    ChunkStarts,
    #[error(
        "No choice of encodings passes: at best, frame {} needs {} tokens with {} at hand.",
        Grouped(*frame as u64), Grouped(*length), Grouped(*available)
    )]
    NothingPasses { frame: usize, length: u64, available: u64 },
    #[error(transparent)]
    Regulator(#[from] gtbr_core::Error),
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
}
