//! One stage of the backward recursion, as a running sum.
//!
//! A row holds fₖ(u) = gₖ(u) · 2^(−w·(u + rₖ + … + r_{N−1})), the number of flows with
//! the contents' share divided out. Within one row f can span more than a double, but it
//! grows with u, so the row is cut into a few bands that each have their own exponent.

use alloc::collections::{VecDeque, vec_deque};
use core::ops::{Add, Mul, Range, RangeInclusive};

use crate::overflow::Overflow;
use crate::scaled::pow2;

/// Each band's exponent is this much above the one before. It leaves a mantissa
/// room for a stage's growth and for the waste, which are below 2^50 each.
const BAND_BITS: i64 = 512;

/// The flows from one state.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Flows {
    /// Their total weight, f.
    pub(crate) weight: f64,
    /// The same total with each flow counted once per token that it wastes.
    pub(crate) waste: f64,
}

impl Flows {
    pub(crate) fn mean_waste(self) -> f64 {
        self.waste / self.weight
    }

    /// The flows that lose from 1 to `most` tokens and go on from this, the full bucket.
    pub(crate) fn overflowing(self, most: u64, overflow: Overflow) -> Self {
        self * overflow.sum(most) + Self { weight: 0.0, waste: self.weight * overflow.moment(most) }
    }
}

impl Add for Flows {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { weight: self.weight + other.weight, waste: self.waste + other.waste }
    }
}

impl Mul<f64> for Flows {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self { weight: self.weight * factor, waste: self.waste * factor }
    }
}

/// The [`Flows`] from each reachable state of one stage, lowest level first.
#[derive(Debug, Clone)]
pub(crate) struct Row {
    cells: VecDeque<Flows>,
    /// Where each band but the last ends.
    band_ends: VecDeque<usize>,
    /// The exponent of the first band.
    exponent: i64,
}

impl Row {
    /// Stage N, which has one state and one way to go on, with room for `capacity` states.
    pub(crate) fn last(capacity: usize) -> Self {
        let mut cells = VecDeque::with_capacity(capacity);
        cells.push_back(Flows { weight: 1.0, waste: 0.0 });
        Self { cells, band_ends: VecDeque::new(), exponent: 0 }
    }

    pub(crate) fn len(&self) -> usize {
        self.cells.len()
    }

    /// The cells of each band, with its exponent.
    pub(crate) fn bands(&self) -> impl Iterator<Item = (vec_deque::Iter<'_, Flows>, i64)> {
        let exponent = |band| self.exponent + BAND_BITS * band as i64;
        (0..=self.band_ends.len())
            .map(move |band| (self.cells.range(self.band(band)), exponent(band)))
    }

    /// The flows from the highest level.
    pub(crate) fn full(&self) -> Flows {
        self.cells[self.len() - 1]
    }

    /// Turns stage k + 1 into stage k, whose states have `at_hand` tokens once rₖ has arrived.
    pub(crate) fn step_back(&mut self, at_hand: RangeInclusive<u64>, overflow: Overflow) {
        let (least, most) = at_hand.into_inner();
        let rim = self.len() as u64 - 1;
        let full = self.full();
        let up_to_rim = self.accumulate();

        self.drop_front(least.min(rim + 1) as usize);
        let lost = least.max(rim + 1) - rim..most - rim + 1;
        self.cells.extend(lost.map(|lost| up_to_rim + full.overflowing(lost, overflow)));
        self.promote_large_cells();
    }

    fn band(&self, band: usize) -> Range<usize> {
        let start = band.checked_sub(1).map_or(0, |below| self.band_ends[below]);
        start..self.band_ends.get(band).copied().unwrap_or(self.len())
    }

    /// Replaces each cell by the sum up to it, and returns the total. This is the hot loop.
    fn accumulate(&mut self) -> Flows {
        (0..=self.band_ends.len()).fold(Flows::default(), |below, band| {
            self.cells.range_mut(self.band(band)).fold(below * pow2(-BAND_BITS), |sum, cell| {
                *cell = sum + *cell;
                *cell
            })
        })
    }

    fn drop_front(&mut self, count: usize) {
        self.cells.drain(..count);
        while self.band_ends.front().is_some_and(|&end| end <= count) {
            self.band_ends.pop_front();
            self.exponent += BAND_BITS;
        }
        self.band_ends.iter_mut().for_each(|end| *end -= count);
    }

    /// Moves the cells that have outgrown their band up into the next.
    fn promote_large_cells(&mut self) {
        for band in 0..=self.band_ends.len() {
            let Range { start, end } = self.band(band);
            let large = self.cells.range_mut(start..end).rev();
            let promoted = large
                .take_while(|cell| cell.weight >= pow2(BAND_BITS))
                .map(|cell| *cell = *cell * pow2(-BAND_BITS))
                .count();
            match self.band_ends.get_mut(band) {
                Some(band_end) => *band_end -= promoted,
                None if promoted > 0 => self.band_ends.push_back(end - promoted),
                None => {}
            }
        }
    }
}
