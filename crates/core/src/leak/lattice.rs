//! A channel with every amount rounded to whole cells, all for the sender or all against.

use alloc::vec::Vec;

use libm::{exp, log};

use super::bracket::End;
use super::channel::TimedChannel;
use super::runs::SizeRuns;

/// The unit of a lattice. Both fractions are exact.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Spacing {
    /// The cells in a byte.
    pub(super) byte: (u128, u128),
    /// The cells that a tick earns.
    pub(super) tick: (u128, u128),
}

impl Spacing {
    /// `bytes` as a fraction of cells.
    pub(super) fn cells(self, bytes: impl Into<u128>) -> (u128, u128) {
        (bytes.into() * self.byte.0, self.byte.1)
    }

    /// The cells earned in one move of the lattice, and the ticks in it. One of the two is 1.
    pub(super) fn pace(self, end: End) -> (u128, u128) {
        match self.tick {
            (over, under) if over >= under => (end.round((over, under)), 1),
            (over, under) => (1, end.opposite().round((under, over))),
        }
    }

    /// How many packets of the one size in `channel` fill a cell, if that is more than one.
    pub(super) fn bundle(self, channel: &TimedChannel) -> Option<u128> {
        let &[size] = channel.sizes.sizes() else { return None };
        let (over, under) = self.cells(size);
        (over < under && under.is_multiple_of(over)).then(|| under / over)
    }
}

/// A channel in whole numbers whose growth bounds that of a real one.
#[derive(Debug, Clone)]
pub(super) struct Lattice {
    pub(super) sizes: SizeRuns,
    pub(super) burst: usize,
    /// The cells earned in a move.
    pub(super) earned: usize,
    /// The real ticks in a move.
    pub(super) ticks: f64,
    /// What a real tick carries besides, in the packets that do not fill a bundle.
    pub(super) spare_nats: f64,
}

impl Lattice {
    /// `spacing` must leave a cell in each size or bundle, and two in a tick of bundles.
    pub(super) fn new(channel: &TimedChannel, spacing: Spacing, end: End) -> Self {
        let burst = End::Lower.round(spacing.cells(channel.burst)) as usize;
        let (earned, ticks) = spacing.pace(end);
        let (earned, ticks) = (earned as usize, ticks as f64);

        if let Some(packets) = spacing.bundle(channel) {
            // The odd packets of a tick go free, or cost a whole bundle.
            let earned = earned - usize::from(end == End::Lower);
            let sizes = SizeRuns::new([(1, 1.0)]);
            return Self { sizes, burst, earned, ticks, spare_nats: log(packets as f64) };
        }

        // A packet can leave in any tick of a move. Against the sender, choosing the tick delays
        // all later packets by up to a move. A cell more on each size then stands for the tokens
        // that the move has not yet earned, and one on the burst lets the largest size still pass.
        let (ways, extra) = match end {
            End::Lower if ticks > 1.0 => (ticks * exp(-ticks * channel.endless.nats_per_tick), 1),
            _ => (ticks, 0),
        };
        let in_cells = |size: u32| end.opposite().round(spacing.cells(size)) as u32 + extra;
        let (likely, rare) = channel.likely_and_rare_sizes();
        let mut counts = Vec::<(u32, usize)>::new();
        let lumped = rare.first().filter(|_| end == End::Upper).map(|&size| (size, rare.len()));
        for (size, count) in likely.iter().map(|&size| (size, 1)).chain(lumped) {
            match (counts.last_mut(), in_cells(size)) {
                (Some((last, total)), cells) if *last == cells => *total += count,
                (_, cells) => counts.push((cells, count)),
            }
        }
        let sizes = SizeRuns::new(counts.iter().map(|&(size, count)| (size, ways * count as f64)));
        Self { sizes, burst: burst + extra as usize, earned, ticks, spare_nats: 0.0 }
    }
}
