//! The best lengths for Gaussian frames, and what they are compared with.

use std::f64::consts::E;

use gtbr_core::Regulator;
use gtbr_distortion::Distortion;
use gtbr_input::Link;
use serde::{Deserialize, Serialize};

use super::Reshaped;
use super::frames::Frames;
use crate::{Context, Failure, FromLink, Task};

/// Past so many states, a bound on the utility stands in for it.
const MOST_STATES: u128 = 2_000_000_000;
const STATES_A_SECOND: f64 = 2e8;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct ShareTokens(pub Frames);

/// A distortion. Its decibels still hold when its value is too small for a double.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Loss {
    pub value: f64,
    pub decibels: f64,
}

impl From<Distortion> for Loss {
    fn from(distortion: Distortion) -> Self {
        Self { value: distortion.value(), decibels: distortion.decibels() }
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Shared {
    pub lengths: Vec<u64>,
    /// For each frame, in decibels.
    pub distortions: Vec<f64>,
    pub water_levels: Vec<f64>,
    pub mean: Loss,
    pub worst: Loss,
    /// The mean if no token could be kept for a later frame.
    pub without_bucket: Loss,
    pub best_regulator: Option<Reshaped<Loss>>,
    pub floor: Loss,
    pub warnings: Vec<String>,
}

impl FromLink for ShareTokens {
    fn from_link(link: &Link) -> Result<Self, Failure> {
        Frames::from_link(link).map(Self)
    }
}

impl Task for ShareTokens {
    type Answer = Shared;

    fn seconds(&self) -> f64 {
        let states = Some(self.0.regulator.states()).filter(|&states| states <= MOST_STATES);
        states.unwrap_or(0) as f64 / STATES_A_SECOND
    }

    fn run(self, context: &mut Context) -> Result<Shared, Failure> {
        let (frames, regulator) = (self.0.gaussian()?, &self.0.regulator);
        let best = frames.best_lengths(regulator)?;
        let no_depths = vec![0; regulator.depths().len()];
        let without_bucket = regulator.reshaped(regulator.increments().to_vec(), no_depths)?;

        let mut warnings = Vec::new();
        let utility = (regulator.states() <= MOST_STATES)
            .then(|| regulator.utility_with_progress(&mut |share| context.progress(share)).ok());
        let bits = utility.flatten().map(|utility| utility.bits).unwrap_or_else(|| {
            warnings.push(
                "This regulator is too large to find its utility quickly, so the floor comes from \
                 a bound on it. No code can beat that floor, but the exact one is higher."
                    .into(),
            );
            most_bits(regulator)
        });
        let decibels = |all: &[Distortion]| all.iter().map(|it| it.decibels()).collect();
        Ok(Shared {
            distortions: decibels(&best.distortions),
            water_levels: decibels(&best.water_levels),
            lengths: best.lengths,
            mean: best.mean.into(),
            worst: best.worst.into(),
            without_bucket: frames.best_lengths(&without_bucket)?.mean.into(),
            best_regulator: frames
                .best_regulator(regulator)?
                .map(|it| Reshaped::new(it, Loss::from)),
            floor: frames.floor(bits).into(),
            warnings,
        })
    }
}

/// T tokens pay for at most wT bits of contents, in at most (e(T + N)/N)^N rows of lengths.
fn most_bits(regulator: &Regulator) -> f64 {
    let (tokens, slots) = (regulator.total_tokens() as f64, regulator.slots() as f64);
    f64::from(regulator.token_bits()) * tokens + slots * (E * (tokens + slots) / slots).log2()
}
