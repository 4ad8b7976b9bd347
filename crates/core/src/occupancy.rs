//! Where the optimal sender is at one stage.
//!
//! The site's build inlines little, so the sums here are plain loops over inlined [`Stage`] methods.

use alloc::collections::VecDeque;
use alloc::{vec, vec::Vec};
use core::ops::Range;

use crate::scaled::Scaled;
use crate::{Stage, Utility};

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
    pub(crate) fn new(stage: Stage, arrivals: &VecDeque<Scaled>, all: Scaled) -> Self {
        let mut probabilities = Vec::with_capacity(arrivals.len());
        for (at_hand, arriving) in (stage.least_at_hand()..).zip(arrivals) {
            let probability = arriving.product_share(stage.weight(at_hand), all);
            probabilities.push(if probability < NEGLIGIBLE { 0.0 } else { probability });
        }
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
        // Each likely state's probability over its weight, the emptiest first.
        let likely = self.likely();
        let least = self.stage.least_at_hand() + likely.start as u64;
        let mut shares = Vec::with_capacity(likely.len());
        for (at_hand, probability) in (least..).zip(&self.probabilities[likely]) {
            let whole = self.stage.weight(at_hand);
            shares
                .push(Scaled { mantissa: probability / whole.mantissa, exponent: -whole.exponent });
        }

        // First the probability of a length of at least each bin's start.
        let mut tails = vec![0.0; bins];
        for (bin, tail) in (0_u64..).zip(&mut tails) {
            let length = bin.saturating_mul(width);
            let too_empty = length.saturating_sub(least).min(shares.len() as u64) as usize;
            *tail = self.stage.weighted_sum(least.saturating_sub(length), &shares[too_empty..]);
        }
        for bin in 1..bins {
            tails[bin - 1] = (tails[bin - 1] - tails[bin]).max(0.0);
        }
        tails
    }

    /// What this slot and the later ones carry, on average.
    pub fn remaining(&self) -> Utility {
        let (likely, mut mean) = (self.likely(), Utility::default());
        let least = self.stage.levels().start() + likely.start as u64;
        for (tokens, &probability) in (least..).zip(&self.probabilities[likely]) {
            mean = mean.add_weighted(self.stage.utility(tokens), probability);
        }
        mean
    }

    /// The stretch of states that can show in a sum of doubles.
    fn likely(&self) -> Range<usize> {
        let is_likely = |&probability: &f64| probability > 1e-24;
        let end = self.probabilities.iter().rposition(is_likely).map_or(0, |last| last + 1);
        self.probabilities.iter().position(is_likely).unwrap_or(0)..end
    }
}
