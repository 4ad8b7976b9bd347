//! Where the optimal sender is at one stage.

use alloc::{vec, vec::Vec};

use crate::scaled::{Scaled, pow2};
use crate::{Stage, State, Utility};

/// Probabilities below this become 0, which keeps slow subnormal numbers out of the sums.
const NEGLIGIBLE: f64 = 1e-120;

/// A stage, with the probability of each of its states under the optimal policy.
#[derive(Debug, Clone)]
pub struct Occupancy {
    stage: Stage,
    probabilities: Vec<f64>,
}

impl Occupancy {
    /// From the weight of the flows that lead to each state, and of all flows.
    pub(crate) fn new(stage: Stage, arrivals: impl Iterator<Item = Scaled>, all: Scaled) -> Self {
        let probability = |(state, arriving): (State, Scaled)| {
            let probability = arriving.product_share(stage.weight(state.at_hand()), all);
            if probability < NEGLIGIBLE { 0.0 } else { probability }
        };
        let probabilities = stage.states().zip(arrivals).map(probability).collect();
        Self { stage, probabilities }
    }

    /// The stage.
    pub fn stage(&self) -> &Stage {
        &self.stage
    }

    /// The distribution of tokens: one probability for each of [`Stage::levels`].
    pub fn token_probabilities(&self) -> &[f64] {
        &self.probabilities
    }

    /// The distribution of the packet's length, in bins of `width` lengths from 0 on.
    /// The last of the `bins` takes all longer packets too.
    pub fn length_probabilities(&self, width: u64, bins: usize) -> Vec<f64> {
        // First the probability of a length of at least each bin's start.
        let mut tails = vec![0.0; bins];
        for (state, probability) in self.likely_states() {
            let whole = self.stage.weight(state.at_hand());
            let share = probability / whole.mantissa;
            let mut left = Some(state.at_hand());
            for tail in &mut tails {
                let Some(tokens) = left else { break };
                let part = self.stage.weight(tokens);
                *tail += share * part.mantissa * pow2(part.exponent - whole.exponent);
                left = tokens.checked_sub(width);
            }
        }
        for bin in 1..bins {
            tails[bin - 1] = (tails[bin - 1] - tails[bin]).max(0.0);
        }
        tails
    }

    /// What this slot and the later ones carry, on average.
    pub fn remaining(&self) -> Utility {
        self.likely_states().fold(Utility::default(), |mean, (state, probability)| {
            mean.add_weighted(state.utility(), probability)
        })
    }

    /// The states that can show in a sum of doubles.
    fn likely_states(&self) -> impl Iterator<Item = (State<'_>, f64)> {
        let states = self.stage.states().zip(self.probabilities.iter().copied());
        states.filter(|&(_, probability)| probability > 1e-24)
    }
}
