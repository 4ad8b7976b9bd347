//! The forward recursion: how many flows lead to each state.
//!
//! All flows are equally likely, so a state's probability is the flows that lead to it, times the
//! flows that go on from it, over all flows. As in a row, the contents' share is divided out.

use alloc::collections::VecDeque;

use crate::recursion::Recursion;
use crate::scaled::Scaled;

/// The weight of the flows from the start to each reachable state of one stage.
#[derive(Debug)]
pub(crate) struct Arrivals {
    stage: usize,
    /// The lowest level first.
    weights: VecDeque<Scaled>,
}

impl Arrivals {
    /// Stage 0, which has one state and one way to get there.
    pub(crate) fn first(recursion: &Recursion) -> Self {
        let mut weights = VecDeque::with_capacity(recursion.widest());
        weights.push_back(Scaled { mantissa: 1.0, exponent: 0 });
        Self { stage: 0, weights }
    }

    /// The weights at `stage`, which must not be an earlier one than was last asked for.
    pub(crate) fn at(&mut self, stage: usize, recursion: &Recursion) -> &VecDeque<Scaled> {
        while self.stage < stage {
            self.step(recursion);
        }
        &self.weights
    }

    /// A level of the next stage is reached from each state with at least as many tokens at hand.
    // Browsers optimise a function only between calls, so this must not merge into a long one.
    #[inline(never)]
    fn step(&mut self, recursion: &Recursion) {
        let least = *recursion.at_hand(self.stage).start();
        self.stage += 1;
        let rim = *recursion.levels(self.stage).end();

        // States with more at hand than the rim can also reach it by losing tokens.
        let within = self.weights.len().min((rim + 1).saturating_sub(least) as usize);
        let (mut above, mut losing) = (Scaled::ZERO, Scaled::ZERO);
        for (weight, at_hand) in self.weights.drain(within..).zip(least + within as u64..) {
            above = above + weight;
            losing = losing + weight * recursion.overflow.sum(at_hand - rim);
        }

        let all = self.weights.iter_mut().rfold(above, |sum, weight| {
            *weight = sum + *weight;
            *weight
        });
        (0..least.min(rim + 1)).for_each(|_| self.weights.push_front(all));
        self.weights[rim as usize] = self.weights[rim as usize] + losing;
    }
}
