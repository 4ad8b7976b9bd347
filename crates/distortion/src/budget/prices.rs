//! A price on tokens and one on depth, in place of the two budgets.
//!
//! Let a token cost ν where it arrives, and μ for each slot that it is kept. A token at hand in
//! slot k is then worth some θₖ, with θₖ₊₁ ≤ θₖ + μ. Any such prices give a lower bound on what a
//! run of slots can cost. The best ones are water levels θₖ − kμ in a bucket without end.

use alloc::vec::Vec;

use super::{Budget, Menu};
use crate::water;

/// The water levels that are tried.
const LEVELS: i128 = 1 << 26;
/// Each leaves 62% of the prices that are still in question.
const GOLDEN_STEPS: usize = 22;

pub(super) struct Prices {
    token: f64,
    depth: f64,
    /// For each slot, the worth of a token that is kept for it from the slot before.
    carried: Vec<f64>,
    /// For each slot, the least that the slots before it cost at these prices.
    earlier: Vec<f64>,
}

impl Prices {
    /// The prices with about the highest bound.
    pub(super) fn best(budget: &Budget, menus: &[Menu]) -> Self {
        let slope = |pair: &[(u64, f64)]| (pair[0].1 - pair[1].1) / (pair[1].0 - pair[0].0) as f64;
        let steepest = menus.iter().flat_map(|menu| menu.windows(2)).map(slope).fold(0.0, f64::max);
        let bound = |prices: &Self| prices.bound(menus.len(), 0, budget.tokens, budget.depth);
        highest(steepest, bound, |depth| {
            highest(steepest, bound, |token| Self::new(budget, menus, token, depth, steepest))
        })
    }

    fn new(budget: &Budget, menus: &[Menu], token: f64, depth: f64, steepest: f64) -> Self {
        let lowest = -depth * menus.len() as f64;
        let step = (2.0 * steepest - lowest) / LEVELS as f64;
        let worth = |slot: usize, level: i128| lowest + step * level as f64 + depth * slot as f64;
        let gain = |slot: usize, level| match worth(slot, level) {
            // Tokens can be thrown away, so none is worth less than nothing.
            ..0.0 => -i128::from(u64::MAX),
            worth => {
                let arriving = if worth > token { budget.most_in_a_slot } else { 0 };
                i128::from(arriving) - i128::from(cheapest(&menus[slot], worth).0)
            }
        };
        let initial = budget.standard.initial;
        let levels = water::levels(menus.len(), initial.into(), 0..=LEVELS, |_| i128::MAX, gain);
        let worths = levels.iter().enumerate().map(|(slot, &level)| worth(slot, level).max(0.0));

        let (mut carried, mut earlier) = (Vec::from([0.0]), Vec::from([0.0]));
        let mut cost = -worths.clone().next().unwrap_or(0.0) * initial as f64;
        for (menu, worth) in menus.iter().zip(worths) {
            cost += cheapest(menu, worth).1;
            cost -= (worth - token).max(0.0) * budget.most_in_a_slot as f64;
            carried.push(worth);
            earlier.push(cost);
        }
        Self { token, depth, carried, earlier }
    }

    /// The least that the slots before `slot` can cost, if they must hand on `carried` tokens and
    /// have so many `tokens` and so much `depth` to use.
    pub(super) fn bound(&self, slot: usize, carried: u64, tokens: u64, depth: u128) -> f64 {
        if slot == 0 {
            return 0.0;
        }
        let allowance = self.token * tokens as f64 + self.depth * depth as f64;
        self.earlier[slot] + self.carried[slot] * carried as f64 - allowance
    }
}

/// The length with the least cost if a token has this `worth`, and that cost.
fn cheapest(menu: &Menu, worth: f64) -> (u64, f64) {
    let priced = menu.iter().map(|&(length, cost)| (length, cost + worth * length as f64));
    priced.fold((0, f64::INFINITY), |best, offer| if offer.1 < best.1 { offer } else { best })
}

/// Golden-section search from 0 to `top`, for the `candidate` whose concave `height` is highest.
fn highest<T>(top: f64, height: impl Fn(&T) -> f64, candidate: impl Fn(f64) -> T) -> T {
    const SHORTER_PART: f64 = 0.381_966_011_250_105;
    // The best so far is always nearer to the `near` end, and the next trial to the `far` one.
    let (mut near, mut far, mut at) = (0.0, top, SHORTER_PART * top);
    let mut best = candidate(at);
    for _ in 0..GOLDEN_STEPS {
        let trial_at = at + SHORTER_PART * (far - at);
        let trial = candidate(trial_at);
        if height(&trial) > height(&best) {
            (near, at, best) = (at, trial_at, trial);
        } else {
            (near, far) = (trial_at, near);
        }
    }
    best
}
