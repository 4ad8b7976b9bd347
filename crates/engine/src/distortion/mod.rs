//! The lengths that give the best picture: for Gaussian frames, and for a real video's ladder.

mod frames;
mod gaussian;
mod hiding;
mod ladder;

use gtbr_distortion::BestRegulator;
use serde::{Deserialize, Serialize};

pub use self::frames::{Frames, SAMPLES, VARIANCES, set_variance, variances};
pub use self::gaussian::{Loss, ShareTokens, Shared};
pub use self::hiding::{ALLOW, Hidden, Hide, PICTURE, SweepHiding};
pub use self::ladder::*;
use crate::key::Choice;

pub static IS_LADDER: Choice<bool> = Choice {
    key: "video",
    label: "The video",
    options: &[(false, "gaussian", "Gaussian frames"), (true, "ladder", "A real video")],
};

/// The best regulator for a video, with a standard one's tokens and depth.
#[derive(Debug, Serialize, Deserialize)]
pub struct Reshaped<Mean> {
    pub increments: Vec<u64>,
    pub depths: Vec<u64>,
    pub lengths: Vec<u64>,
    pub mean: Mean,
    pub bound: Mean,
    pub proven: bool,
}

impl<Mean> Reshaped<Mean> {
    fn new<Found>(best: BestRegulator<Found>, shown: impl Fn(Found) -> Mean) -> Self {
        Self {
            increments: best.bucket.increments().to_vec(),
            depths: best.bucket.depths().to_vec(),
            lengths: best.lengths,
            mean: shown(best.mean),
            bound: shown(best.bound),
            proven: best.proven,
        }
    }
}
