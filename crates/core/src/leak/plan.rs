//! Which lattices to try. These are estimates: a poor one costs time, and never truth.

use alloc::vec::Vec;
use core::iter::successors;

use libm::exp;
use num_integer::Integer;

use super::bracket::End;
use super::channel::TimedChannel;
use super::iteration::{CELL_STEPS, run_steps};
use super::lattice::Spacing;

/// Keeps the rows of an iteration within 60 MB.
const MOST_CELLS: f64 = 1_500_000.0;
/// The steps, for each run of sizes, to find a lattice's tilt.
const SETUP_STEPS: f64 = 10_000.0;

/// A lattice that is yet to be built.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct LatticePlan {
    pub(super) spacing: Spacing,
    /// The share by which rounding moves the answer.
    pub(super) error: f64,
    /// The work to solve it.
    pub(super) steps: f64,
}

impl TimedChannel<'_> {
    pub(super) fn plans(&self, end: End) -> Vec<LatticePlan> {
        let divisor = self.sizes.sizes().iter().fold(0, |divisor, size| size.gcd(&divisor));
        self.spacings(divisor.into())
            .filter_map(|spacing| self.plan(spacing, divisor, end))
            .collect()
    }

    /// Cells that fit the sizes or the tick exactly, and among them one that fits both.
    fn spacings(&self, divisor: u128) -> impl Iterator<Item = Spacing> {
        let (over, under) = self.tick;
        let of_bytes = move |cells: u128, bytes: u128| {
            let tick = (over.checked_mul(cells)?, under.checked_mul(bytes)?);
            Some(Spacing { byte: (cells, bytes), tick })
        };
        let of_ticks = move |cells: u128, ticks: u128| {
            let byte = (under.checked_mul(cells)?, over.checked_mul(ticks)?);
            Some(Spacing { byte, tick: (cells, ticks) })
        };
        // Every small count, since some make the other amount nearly whole too.
        let next = |&count: &u128| (count < 1 << 64).then_some(count + 1 + count / 128 * 32);
        let smallest = self.sizes.runs.smallest().into();
        let exact = divisor * under / over.gcd(&(divisor * under));
        let others = successors(Some(1), next).flat_map(move |count| {
            let of_smallest = of_bytes(count, smallest).filter(|_| smallest != divisor);
            let coarse = [of_bytes(1, count * divisor), of_ticks(1, count)];
            [of_bytes(count, divisor), of_smallest, of_ticks(count, 1)].into_iter().chain(coarse)
        });
        others.chain([of_bytes(exact, divisor)]).flatten()
    }

    fn plan(&self, spacing: Spacing, divisor: u32, end: End) -> Option<LatticePlan> {
        let endless = self.endless;
        let (cells_in_byte, cells_in_tick) = (quotient(spacing.byte), quotient(spacing.tick));
        let cells = self.burst as f64 * cells_in_byte + cells_in_tick + 2.0;
        if cells > MOST_CELLS {
            return None;
        }
        spacing.byte.0.checked_mul(self.burst.into())?;
        let (earned, ticks) = spacing.pace(end);
        let mut error = (quotient((earned, ticks)) / cells_in_tick - 1.0).abs();

        let smallest = End::Lower.round(spacing.cells(self.sizes.runs.smallest()));
        let mean_cells = endless.mean_size * cells_in_byte;
        if spacing.bundle(self).is_some() && cells_in_tick >= 2.0 {
            error += 1.0 / cells_in_tick;
        } else if smallest == 0 {
            return None;
        } else {
            let shared_moves = if ticks > 1 { 1.0 - end.sign() / 2.0 } else { 0.0 };
            error += (self.size_rounding(spacing, divisor, end) + shared_moves) / mean_cells;
        }
        error *= endless.tilt * self.tick_bytes() / endless.nats_per_tick;

        // An error diffuses out of the bucket, a packet and a tick in each sweep.
        let depth = cells / (mean_cells + cells_in_tick);
        let sweeps = (8.0 + depth * depth / 4.0).min(200.0);
        let (runs, run_steps) = self.run_work(spacing, smallest.max(1) as usize);
        let steps = runs * SETUP_STEPS + sweeps * cells * (CELL_STEPS + run_steps);
        Some(LatticePlan { spacing, error, steps })
    }

    /// The cells by which rounding moves the average packet.
    fn size_rounding(&self, spacing: Spacing, divisor: u32, end: End) -> f64 {
        let moved = |size: u32| {
            let (over, under) = spacing.cells(size);
            quotient((over.abs_diff(end.opposite().round((over, under)) * under), under))
        };
        if moved(divisor) == 0.0 {
            return 0.0;
        }
        let chance = |size| exp(-self.endless.tilt * f64::from(size)) / self.endless.packet_chance;
        // The likeliest sizes as they are, and half a cell for the rest.
        let likeliest = self.sizes.sizes().iter().take(8);
        (0.5 + likeliest.map(|&size| chance(size) * (moved(size) - 0.5)).sum::<f64>()).max(1e-6)
    }

    /// The runs that the sizes will form, and their steps for each cell of a sweep.
    fn run_work(&self, spacing: Spacing, smallest: usize) -> (f64, f64) {
        let (likely, _) = self.likely_and_rare_sizes();
        let last = likely[likely.len() - 1];
        let (mut runs, mut steps) = (0.0, 0.0);
        for run in self.sizes.runs.0.iter().take_while(|run| run.first <= last) {
            let count = run.count.min((last - run.first) / run.stride + 1);
            let (over, under) = spacing.cells(run.stride);
            let (pieces, length) = if over.is_multiple_of(under) {
                (1.0, count)
            } else if under.is_multiple_of(over) {
                (1.5, count)
            } else {
                (f64::from(count) * quotient((over, under)).min(1.0), 1)
            };
            runs += pieces;
            steps += pieces * run_steps(length, smallest);
        }
        (runs, steps)
    }
}

fn quotient((over, under): (u128, u128)) -> f64 {
    over as f64 / under as f64
}
