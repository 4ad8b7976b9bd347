//! Encloses a lattice's growth, more closely with each sweep.
//!
//! One move maps the counts g of continuations to Tg:
//!
//! ```text
//! G(a) = g(min(a, S)) + Σ G(a − ℓ)        (Tg)(u) = G(u + x)
//! ```
//!
//! For any positive g, the least and the greatest (Tg)(u)/g(u) enclose the growth
//! (Collatz and Wielandt). So only Tg has to be right, and `pass_ticks` just looks for a good g.
//! Both rows are held tilted by e^(−su), which keeps them near 1.

use alloc::vec;
use alloc::vec::Vec;
use core::f64::consts::PI;

use libm::{exp, expm1, log, sin};

use super::bracket::LeakBracket;
use super::lattice::Lattice;
use super::runs::{EndlessBucket, SizeRun};

/// The steps of a sweep for each cell, apart from its sizes. A step is about a multiplication.
pub(super) const CELL_STEPS: f64 = 20.0;
/// The most sizes that are quicker to add one by one than as a sliding window.
const SHORT_RUN: u32 = 6;
/// A count that is lost in the rounding of the others. Going lower would reach slow subnormals.
const NEGLIGIBLE: f64 = 1e-40;

/// The steps for each cell of a run of `count` sizes, if a block has `block` cells.
pub(super) fn run_steps(count: u32, block: usize) -> f64 {
    f64::from(count.min(SHORT_RUN)) * (1.0 + 16.0 / block as f64)
}

pub(super) struct PowerIteration<'a> {
    lattice: &'a Lattice,
    endless: EndlessBucket,
    terms: Vec<SizeTerm>,
    /// g, for each number of tokens kept.
    kept: Vec<f64>,
    /// G, for each number of tokens at hand, after `margin` zeros for a packet to look back on.
    at_hand: Vec<f64>,
    margin: usize,
    /// The present guess at the growth, in nats a move.
    guess: f64,
}

impl<'a> PowerIteration<'a> {
    pub(super) fn new(lattice: &'a Lattice) -> Self {
        let Lattice { sizes, burst, earned, .. } = lattice;
        let endless = sizes.endless_bucket(*earned as f64);
        let terms: Vec<_> =
            sizes.0.iter().flat_map(|run| SizeTerm::of(run, endless.tilt)).collect();
        let margin = terms.iter().map(SizeTerm::reach).fold(0, usize::max);
        // Start from the hump that is nearly right for a deep bucket.
        let below = (*earned as f64).midpoint(endless.mean_size);
        let width = *burst as f64 + 2.0 * below + 1.0 / endless.tilt;
        let kept = (0..=*burst).map(|cell| sin(PI * (cell as f64 + below) / width)).collect();
        let at_hand = vec![0.0; margin + burst + earned + 1];
        Self { lattice, endless, terms, kept, at_hand, margin, guess: endless.nats_per_tick }
    }

    /// The work of one sweep.
    pub(super) fn steps(&self) -> f64 {
        let runs = self.lattice.sizes.0.iter().map(|run| run_steps(run.count, self.block()));
        (self.at_hand.len() - self.margin) as f64 * (CELL_STEPS + runs.sum::<f64>())
    }

    /// Bounds on the lattice's growth, in nats for each real tick.
    pub(super) fn sweep(&mut self) -> LeakBracket {
        self.send_packets();
        let bracket = self.measure();
        self.pass_ticks();
        bracket
    }

    /// So many cells do not depend on each other, and fit in the cache.
    fn block(&self) -> usize {
        (self.lattice.sizes.smallest() as usize).min(1024)
    }

    /// Computes G from g, going up.
    fn send_packets(&mut self) {
        let (within, above) = self.at_hand[self.margin..].split_at_mut(self.kept.len());
        within.copy_from_slice(&self.kept);
        above.fill(0.0);
        add_overflow(above, self.kept[self.lattice.burst], self.endless.tilt);

        self.terms.iter_mut().for_each(SizeTerm::restart);
        let block = self.block();
        for start in (self.margin..self.at_hand.len()).step_by(block) {
            let (done, rest) = self.at_hand.split_at_mut(start);
            let length = block.min(rest.len());
            for term in &mut self.terms {
                term.add(done, &mut rest[..length]);
            }
        }
    }

    fn measure(&self) -> LeakBracket {
        let Lattice { earned, ticks, spare_nats, .. } = *self.lattice;
        let (early, next) = self.at_hand[self.margin..].split_at(earned);
        let (least, most) = extremes(next.iter().zip(&self.kept).map(|(next, kept)| next / kept));

        // Each cell is out by a few roundings of the largest for each term, and a window carries
        // its own for 1/(1 − e^(−s)) cells. An error then spreads along all the packets of a move.
        let (smallest, largest) = extremes(next.iter().copied());
        let largest = largest.max(extremes(early.iter().copied()).1);
        let roundings = 8.0 * (64.0 + self.terms.len() as f64 - 1.0 / expm1(-self.endless.tilt));
        let error = f64::EPSILON * roundings * largest / (1.0 - self.endless.packet_chance);
        let share = error / smallest.max(0.0);

        let gain = self.endless.tilt * earned as f64 + spare_nats;
        let slack = 4.0 * f64::EPSILON * (gain + log(least).abs() + log(most).abs());
        let lower = gain + log(least * (1.0 - share)) - slack;
        let upper = gain + log(most * (1.0 + share)) + slack;
        LeakBracket { lower, upper }.times(1.0 / ticks)
    }

    /// Computes the next g from G, going down. Using each new cell at once passes all the ticks
    /// between two packets in one sweep, where plain power iteration would need a sweep for each.
    fn pass_ticks(&mut self) {
        let Lattice { burst, earned, .. } = *self.lattice;
        let EndlessBucket { tilt, packet_chance, nats_per_tick, .. } = self.endless;
        let (kept, at_hand) = (&mut self.kept, &mut self.at_hand[self.margin..]);
        let shrink = exp(tilt * earned as f64 - self.guess);
        let before: f64 = kept.iter().sum();

        // A full bucket that waits stays full, so its cell depends on itself.
        let change = (shrink * at_hand[burst + earned] - kept[burst]) / -expm1(-self.guess);
        add_overflow(&mut at_hand[burst + 1..], change, tilt);
        for (cell, kept) in kept.iter_mut().enumerate().rev() {
            let new = (shrink * at_hand[cell + earned]).max(NEGLIGIBLE);
            at_hand[cell] += new - *kept;
            *kept = new;
        }

        // The row keeps its size when the guess is right. A sweep spans about 1/chance moves.
        let after: f64 = kept.iter().sum();
        let correction = 0.7 * packet_chance * log(after / before);
        self.guess = (self.guess + correction).max(nats_per_tick / 8.0).min(nats_per_tick);
        let scale = kept.len() as f64 / after;
        kept.iter_mut().for_each(|count| *count *= scale);
    }
}

/// Adds a full bucket's `count` to the cells above the burst, tilted.
fn add_overflow(above: &mut [f64], mut count: f64, tilt: f64) {
    let fall = exp(-tilt);
    for cell in above {
        count *= fall;
        if count.abs() < NEGLIGIBLE {
            break;
        }
        *cell += count;
    }
}

fn extremes(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::INFINITY, 0.0), |(least, most), value| {
        (if value < least { value } else { least }, if value > most { value } else { most })
    })
}

/// A part of Σ G(a − ℓ).
enum SizeTerm {
    Single {
        size: usize,
        weight: f64,
    },
    /// A run, as one sliding sum for each remainder of its stride.
    Window {
        first: usize,
        beyond: usize,
        enter: f64,
        leave: f64,
        fall: f64,
        sums: Vec<f64>,
    },
}

impl SizeTerm {
    fn of(run: &SizeRun, tilt: f64) -> Vec<Self> {
        let (first, stride) = (run.first as usize, run.stride as usize);
        let beyond = first + run.count as usize * stride;
        let fall = |cells: usize| exp(-tilt * cells as f64);
        if run.count <= SHORT_RUN {
            let single = |size| Self::Single { size, weight: run.weight * fall(size) };
            return (first..beyond).step_by(stride).map(single).collect();
        }
        let enter = run.weight * fall(first);
        let (leave, sums) = (enter * fall(beyond - first), vec![0.0; stride]);
        vec![Self::Window { first, beyond, enter, leave, fall: fall(stride), sums }]
    }

    /// How far back it looks.
    fn reach(&self) -> usize {
        let (Self::Single { size: reach, .. } | Self::Window { beyond: reach, .. }) = self;
        *reach
    }

    fn restart(&mut self) {
        if let Self::Window { sums, .. } = self {
            sums.fill(0.0);
        }
    }

    /// Adds itself to the `block` of cells that follows those that are `done`.
    fn add(&mut self, done: &[f64], block: &mut [f64]) {
        let back = |cells: usize| &done[done.len() - cells..];
        match self {
            Self::Single { size, weight } => {
                for (cell, earlier) in block.iter_mut().zip(back(*size)) {
                    *cell += *weight * earlier;
                }
            }
            Self::Window { first, beyond, enter, leave, fall, sums } => {
                let mut remainder = done.len() % sums.len();
                for ((cell, new), old) in block.iter_mut().zip(back(*first)).zip(back(*beyond)) {
                    let sum = &mut sums[remainder];
                    *sum = *fall * *sum + (*enter * new - *leave * old);
                    *cell += *sum;
                    remainder = if remainder + 1 == sums.len() { 0 } else { remainder + 1 };
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::runs::SizeRuns;
    use super::*;

    /// A one followed by at least d zeros is a packet of d + 1 through a bucket of d.
    #[test]
    fn gives_the_capacities_of_run_length_limited_codes() {
        for (zeros, published) in (1..).zip([0.6942, 0.5515, 0.4650, 0.4057, 0.3620]) {
            let sizes = SizeRuns::new([(zeros as u32 + 1, 1.0)]);
            let lattice = Lattice { sizes, burst: zeros, earned: 1, ticks: 1.0, spare_nats: 0.0 };
            let mut iteration = PowerIteration::new(&lattice);
            let nats = (0..60).map(|_| iteration.sweep()).last().unwrap();
            let bits = nats.times(core::f64::consts::LOG2_E);
            assert!(bits.width() < 1e-9 && (bits.lower - published).abs() < 5e-5, "{bits:?}");
        }
    }
}
