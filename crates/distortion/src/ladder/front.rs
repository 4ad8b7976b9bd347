//! The trellis: after each chunk, the pairs of level and cost that no other pair beats in both.
//!
//! Such a front is exact. If it grows too wide, its levels are cut into cells. Keeping each cell's
//! most promising pair leads to a real plan, and merging each cell into its highest level and its
//! least cost leads to a bound.

use alloc::{vec, vec::Vec};
use core::mem;

use super::offer::{Course, Offer};
use super::prices::Prices;
use crate::proving_bound;

/// The cells in the first round, and how many times more in each next one.
const FIRST_CELLS: usize = 32;
const GROWTH: usize = 4;
/// A plan is traced back through at most so many pairs, of four bytes each.
const MOST_KEPT: usize = 32_000_000;
const MOST_CELLS: usize = 1 << 18;

/// How long to go on, in steps: a step tries one offer from one pair.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// So many steps may be spent on a proof.
    for_a_proof: u64,
    /// So many may be spent while the bound is further than `close` from the plan, as a share.
    at_most: u64,
    close: f64,
}

impl Effort {
    pub(super) const FULL: Self =
        Self { for_a_proof: 50_000_000, at_most: 400_000_000, close: 9e-4 };
    pub(super) const BRIEF: Self =
        Self { for_a_proof: 25_000_000, at_most: 25_000_000, ..Self::FULL };
}

/// The best plan so far, and a bound on all plans.
pub(super) struct Found {
    pub(super) choices: Vec<usize>,
    pub(super) cost: f64,
    pub(super) bound: f64,
}

#[derive(Clone, Copy)]
struct Pair {
    level: i64,
    cost: f64,
    origin: Origin,
}

/// The pair of the front before, and the encoding that led from there.
#[derive(Clone, Copy)]
struct Origin(u32);

impl Origin {
    fn new(pair: usize, encoding: u8) -> Self {
        Self((pair as u32) << 8 | u32::from(encoding))
    }

    fn pair_and_encoding(self) -> (usize, usize) {
        ((self.0 >> 8) as usize, (self.0 & 0xff) as usize)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Aim {
    Plan,
    Bound,
}

/// Improves on `found` with ever more cells, until it is proven or the `effort` is spent.
pub(super) fn search(
    course: &Course,
    found: Found,
    effort: Effort,
    progress: &mut dyn FnMut(f64),
) -> Found {
    let prices = Prices::new(course);
    let bound = prices.bound(0, course.highest[0]);
    let found = Found { bound, ..found };
    let mut search = Search { course, prices, found, steps: 0, effort, progress };
    let mut cells = FIRST_CELLS;
    while !search.found.is_proven() && cells <= MOST_CELLS {
        let before = search.steps;
        search.pass(Aim::Plan, cells.min(MOST_KEPT / course.chunks.len()));
        if !search.found.is_proven() {
            search.pass(Aim::Bound, cells);
        }
        let Found { cost, bound, .. } = search.found;
        let is_close = cost - bound <= effort.close * cost.abs();
        let after_next_round = search.steps + (search.steps - before) * GROWTH as u64;
        if after_next_round > if is_close { effort.for_a_proof } else { effort.at_most } {
            break;
        }
        cells *= GROWTH;
    }
    search.found
}

impl Found {
    pub(super) fn is_proven(&self) -> bool {
        self.cost.is_finite() && self.bound >= proving_bound(self.cost)
    }
}

struct Search<'a> {
    course: &'a Course,
    prices: Prices,
    found: Found,
    steps: u64,
    effort: Effort,
    progress: &'a mut dyn FnMut(f64),
}

impl Search<'_> {
    fn pass(&mut self, aim: Aim, cells: usize) {
        let ceiling =
            if self.found.cost.is_finite() { proving_bound(self.found.cost) } else { f64::MAX };
        // From the highest level down, so that the costs fall too.
        let mut front = vec![Pair { level: self.course.highest[0], cost: 0.0, origin: Origin(0) }];
        let (mut next, mut merged) = (Vec::new(), Vec::new());
        let mut origins: Vec<Vec<Origin>> = Vec::new();
        let mut is_exact = true;
        for (chunk, offers) in self.course.chunks.iter().enumerate() {
            next.clear();
            for offer in offers {
                merge(&next, extended(&front, offer), &mut merged);
                mem::swap(&mut next, &mut merged);
            }
            self.steps += (front.len() * offers.len()) as u64;
            (self.progress)((self.steps as f64 / self.effort.at_most as f64).min(1.0));

            let promise = |pair: &Pair| pair.cost + self.prices.bound(chunk + 1, pair.level);
            next.retain(|pair| promise(pair) < ceiling);
            if next.len() > cells {
                is_exact = false;
                thin(&mut next, cells, |kept, pair| match aim {
                    Aim::Plan if promise(pair) < promise(kept) => *kept = *pair,
                    Aim::Plan => {}
                    Aim::Bound => kept.cost = pair.cost,
                });
            }
            mem::swap(&mut front, &mut next);
            if aim == Aim::Plan {
                origins.push(front.iter().map(|pair| pair.origin).collect());
            }
        }

        // Nothing is kept after the last chunk, so at most one pair is left.
        let least = front.first().map_or(self.found.cost, |pair| pair.cost);
        if aim == Aim::Plan && !front.is_empty() {
            (self.found.choices, self.found.cost) = (trace_back(&origins), least);
        }
        if aim == Aim::Bound || is_exact {
            self.found.bound = self.found.bound.max(least);
        }
    }
}

/// The pairs that `offer` leads to from `front`, in its order.
fn extended(front: &[Pair], offer: &Offer) -> impl Iterator<Item = Pair> {
    let Offer { encoding, need, gain, cap, cost, .. } = *offer;
    let passing = &front[..front.partition_point(|pair| pair.level >= need)];
    // Of the pairs that fill the bucket, the last is the cheapest.
    let first = passing.partition_point(|pair| pair.level + gain >= cap).saturating_sub(1);
    (first..).zip(&passing[first..]).map(move |(index, pair)| Pair {
        level: (pair.level + gain).min(cap),
        cost: pair.cost + cost,
        origin: Origin::new(index, encoding),
    })
}

/// Makes one front of two.
fn merge(first: &[Pair], second: impl Iterator<Item = Pair>, merged: &mut Vec<Pair>) {
    merged.clear();
    let mut least = f64::INFINITY;
    let mut keep_unbeaten = |pair: Pair| {
        if pair.cost < least {
            least = pair.cost;
            merged.push(pair);
        }
    };
    let mut first = first.iter().copied().peekable();
    for pair in second {
        let comes_before =
            |it: &Pair| it.level > pair.level || it.level == pair.level && it.cost <= pair.cost;
        while let Some(higher) = first.next_if(comes_before) {
            keep_unbeaten(higher);
        }
        keep_unbeaten(pair);
    }
    first.for_each(keep_unbeaten);
}

/// Leaves one pair in each of at most so many `cells`. `absorb` takes a cell's next pair into it.
fn thin(front: &mut Vec<Pair>, cells: usize, absorb: impl Fn(&mut Pair, &Pair)) {
    let (highest, lowest) = (front[0].level, front[front.len() - 1].level);
    let width = (highest - lowest) / cells as i64 + 1;
    let mut bottom = highest - width;
    front.dedup_by(|pair, kept| {
        let is_in_cell = pair.level > bottom;
        if is_in_cell {
            absorb(kept, pair);
        } else {
            bottom = pair.level - width;
        }
        is_in_cell
    });
}

fn trace_back(origins: &[Vec<Origin>]) -> Vec<usize> {
    let (mut choices, mut pair) = (vec![0; origins.len()], 0);
    for (choice, origins) in choices.iter_mut().zip(origins).rev() {
        (pair, *choice) = origins[pair].pair_and_encoding();
    }
    choices
}
