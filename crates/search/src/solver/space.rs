//! The coordinates in which the utility is concave, and the constraints in them.

use gtbr_core::Regulator;

use crate::{Budgets, Problem};

/// R₀, C₀, R₁, C₁, …, R_{N−2}, C_{N−2}, where Rₖ = r₀ + … + rₖ and Cₖ = Rₖ − Bₖ.
///
/// C never falls, which says that every depth is cut to what tokens can reach.
pub(super) type GridPoint = Vec<i64>;

/// The increment and the depth of one slot. The last slot has depth 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Slot {
    pub(super) increment: i64,
    pub(super) depth: i64,
}

/// The constraint x[plus] − x[minus] ≤ most. An index past the coordinates reads as zero.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Fence {
    pub(super) plus: usize,
    pub(super) minus: usize,
    pub(super) most: i64,
}

impl Fence {
    pub(super) const ZERO: usize = usize::MAX;

    pub(super) fn at_most(coordinate: usize, most: i64) -> Self {
        Self { plus: coordinate, minus: Self::ZERO, most }
    }

    pub(super) fn at_least(coordinate: usize, least: i64) -> Self {
        Self::at_most(coordinate, least - 1).opposite()
    }

    /// Admits exactly the whole points that this one does not.
    pub(super) fn opposite(self) -> Self {
        Self { plus: self.minus, minus: self.plus, most: -self.most - 1 }
    }

    pub(super) fn measure<T: Copy + Default + core::ops::Sub<Output = T>>(&self, x: &[T]) -> T {
        let read = |index: usize| x.get(index).copied().unwrap_or_default();
        read(self.plus) - read(self.minus)
    }

    pub(super) fn admits(&self, point: &[i64]) -> bool {
        self.measure(point) <= self.most
    }
}

/// The regulators that a problem allows.
#[derive(Debug)]
pub(super) struct Space {
    pub(super) budgets: Budgets,
    /// The standard problem that is nearest to them.
    pub(super) problem: Problem,
    /// Σ rₖ.
    pub(super) tokens: i64,
    /// The most that the depths may add up to.
    pub(super) budget: i64,
    /// The most that one increment may be.
    pub(super) cap: i64,
    /// u₀, cut to just above what any depth can keep.
    pub(super) initial: i64,
    /// ρ = 2^−w, the price of a wasted token.
    pub(super) decay: f64,
    /// The least and the most of each coordinate.
    pub(super) ranges: Vec<(i64, i64)>,
}

impl Space {
    pub(super) fn new(budgets: impl Into<Budgets>) -> Self {
        let budgets = budgets.into();
        let problem = budgets.nearest;
        let (stages, tokens) = (problem.slots() as i64 - 1, budgets.tokens as i64);
        let budget = budgets.depth.min(stages as u64 * budgets.total_tokens()) as i64;
        let cap = tokens.min(problem.depth() as i64);
        let initial = (budget + 1).min(problem.initial_tokens() as i64);
        let ranges = (0..stages)
            .flat_map(|k| {
                let most = tokens.min((k + 1) * cap);
                [((tokens - (stages - k) * cap).max(0), most), (-initial, most)]
            })
            .collect();
        let decay = 0.5_f64.powi(problem.token_bits() as i32);
        Self { budgets, problem, tokens, budget, cap, initial, decay, ranges }
    }

    /// ρ^`lost`.
    pub(super) fn discount(&self, lost: i64) -> f64 {
        self.decay.powi(lost.min(i32::MAX.into()) as i32)
    }

    /// 1 + ρ + ρ² + …, with so many `terms`.
    pub(super) fn series(&self, terms: i64) -> f64 {
        match self.decay < 1.0 {
            true => (1.0 - self.discount(terms)) / (1.0 - self.decay),
            false => terms as f64,
        }
    }

    pub(super) fn dimension(&self) -> usize {
        self.ranges.len()
    }

    /// Every constraint but the budget.
    pub(super) fn fences(&self) -> Vec<Fence> {
        let mut fences = Vec::new();
        for (index, &(least, most)) in self.ranges.iter().enumerate() {
            fences.extend([Fence::at_least(index, least), Fence::at_most(index, most)]);
        }
        for r in (0..self.dimension()).step_by(2) {
            let c = r + 1;
            fences.push(Fence { plus: c, minus: r, most: 0 });
            if r > 0 {
                fences.push(Fence { plus: r - 2, minus: r, most: 0 });
                fences.push(Fence { plus: c - 2, minus: c, most: 0 });
                fences.push(Fence { plus: r, minus: r - 2, most: self.cap });
            }
        }
        fences
    }

    /// Whether every increment is from 0 to the cap.
    pub(super) fn allows_increments(&self, point: &[i64]) -> bool {
        self.slots(point).all(|slot| (0..=self.cap).contains(&slot.increment))
    }

    pub(super) fn slots(&self, point: &[i64]) -> impl Iterator<Item = Slot> {
        let stages = point.chunks_exact(2).map(|pair| (pair[0], pair[1]));
        stages.chain([(self.tokens, self.tokens)]).scan(0, |arrived, (r, c)| {
            Some(Slot { increment: r - core::mem::replace(arrived, r), depth: r - c })
        })
    }

    /// The point of these slots, with each depth cut to what tokens can reach.
    pub(super) fn point(&self, slots: impl Iterator<Item = Slot>) -> GridPoint {
        let (mut r, mut c) = (0, -self.initial);
        let mut point = Vec::with_capacity(self.dimension());
        for slot in slots.take(self.dimension() / 2) {
            r += slot.increment;
            c = c.max(r - slot.depth);
            point.extend([r, c]);
        }
        point
    }

    /// The tokens and the depth that the budgets hold beyond these slots. Either may be negative.
    pub(super) fn spare(&self, slots: &[Slot]) -> (i64, i64) {
        let spend = |(tokens, depth), slot: &Slot| (tokens - slot.increment, depth - slot.depth);
        slots.iter().fold((self.tokens, self.budget), spend)
    }

    /// The most even share of the tokens, which is the standard regulator if there is one.
    pub(super) fn standard(&self) -> GridPoint {
        let (slots, depth) = (self.problem.slots() as i64, self.problem.depth() as i64);
        let increment = |slot| self.tokens / slots + i64::from(slot < self.tokens % slots);
        self.point((0..slots).map(|slot| Slot { increment: increment(slot), depth }))
    }

    /// Every token as early as it may come, and none ever lost, if the budget allows that.
    /// Any other regulator admits only some of its flows.
    pub(super) fn unhindered(&self) -> Option<GridPoint> {
        let point: GridPoint =
            self.ranges.chunks_exact(2).flat_map(|pair| [pair[0].1, pair[1].0]).collect();
        (total_depth(&point) <= self.budget).then_some(point)
    }

    /// The regulator run backwards in time, which has as many flows, if the problem allows it.
    pub(super) fn mirror(&self, point: &[i64]) -> Option<GridPoint> {
        let mirror: GridPoint = point.iter().rev().map(|x| self.tokens - x).collect();
        (self.initial == 0 && self.allows_increments(&mirror)).then_some(mirror)
    }

    pub(super) fn regulator(&self, slots: impl Iterator<Item = Slot>) -> Option<Regulator> {
        let (mut increments, mut depths): (Vec<_>, Vec<_>) =
            slots.map(|slot| (slot.increment, slot.depth as u64)).unzip();
        depths.pop();
        // A plane may pass through r₀ < 0, which only takes from the tokens at the start.
        let owed = increments[0].min(0);
        increments[0] -= owed;
        let initial = self.problem.initial_tokens().checked_add_signed(owed)?;
        let increments = increments.into_iter().map(|r| r as u64).collect();
        self.problem.standard().reshaped(increments, depths).ok()?.with_initial_tokens(initial).ok()
    }
}

/// Σ Bₖ.
pub(super) fn total_depth(point: &[i64]) -> i64 {
    point.chunks_exact(2).map(|pair| pair[0] - pair[1]).sum()
}

/// A whole point as one of the continuum between them.
pub(super) fn real(point: &[i64]) -> Vec<f64> {
    point.iter().map(|&x| x as f64).collect()
}
