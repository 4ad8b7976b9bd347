//! The sizes past which a request is refused at once.

use core::ops::RangeInclusive;

use gtbr_core::limits::Limit;

/// The variances that a Gaussian frame may have.
pub const VARIANCES: RangeInclusive<f64> = 1e-30..=1e30;
/// The most samples in a Gaussian frame.
pub static SAMPLES: Limit = Limit::new(1_000_000_000, "samples in a frame", "Use fewer.");
/// The most pairs of a state and a length that [`Hiding`](crate::Hiding) weighs.
pub static HIDING_STEPS: Limit = Limit::new(
    2_000_000,
    "pairs of a state and a length for the hidden bits",
    "Use fewer frames, a shallower bucket or coarser tokens.",
);

/// The most frames in a ladder.
pub static FRAMES: Limit = Limit::new(1_000_000, "frames", "Cut the video into parts.");
/// The most encodings in a ladder.
pub static ENCODINGS: Limit = Limit::new(64, "encodings", "Leave some out.");
/// The most chunks in a ladder.
pub static CHUNKS: Limit = Limit::new(100_000, "chunks", "Put more frames in a chunk.");
/// The most chunks in all encodings together.
pub static OFFERS: Limit = Limit::new(
    1_000_000,
    "chunks in all encodings together",
    "Put more frames in a chunk, or leave some encodings out.",
);
/// The most tokens that a bucket is given, or that a ladder's largest frames spend.
pub static TOKENS: Limit = Limit::new(
    1_000_000_000_000_000_000,
    "tokens for the whole video",
    "Check the units of the rate and of the sizes.",
);
