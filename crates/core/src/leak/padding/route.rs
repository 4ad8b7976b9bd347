//! A choice of sizes as a route. Stop 0 is the start, stop 1 the smallest size, and so on.

use alloc::vec;
use alloc::vec::Vec;

/// The sizes to choose from.
pub(super) struct Stops<'a> {
    smallest: u32,
    /// The packets that fit in each stop's size.
    pub(super) packets: &'a [u64],
    /// The part of the allowance that each stop uses.
    pub(super) shares: Vec<f64>,
}

/// The stops from the start to the largest size.
#[derive(Debug, Clone, Default)]
pub(super) struct Route {
    pub(super) stops: Vec<usize>,
    /// The trace's bytes, once padded.
    pub(super) bytes: u64,
    /// The part of the allowance that is used.
    pub(super) spent: f64,
}

impl<'a> Stops<'a> {
    pub(super) fn new(smallest: u32, packets: &'a [u64], bits_per_byte: f64) -> Self {
        let mut stops = Self { smallest, packets, shares: Vec::new() };
        let share = |stop| libm::exp2(-bits_per_byte * f64::from(stops.size(stop)));
        stops.shares = (0..packets.len()).map(share).collect();
        stops
    }

    pub(super) fn last(&self) -> usize {
        self.packets.len() - 1
    }

    pub(super) fn size(&self, stop: usize) -> u32 {
        self.smallest - 1 + stop as u32
    }

    /// The bytes of the packets that are padded to stop `to`, if the stop before it is `from`.
    pub(super) fn bytes(&self, from: usize, to: usize) -> u64 {
        u64::from(self.size(to)) * (self.packets[to] - self.packets[from])
    }

    /// The first stop after `from` that some packet would use, or else the last.
    pub(super) fn first_after(&self, from: usize) -> usize {
        self.packets.partition_point(|&packets| packets <= self.packets[from]).min(self.last())
    }

    /// The first stop that leaves enough allowance for the last, with `spent` gone.
    pub(super) fn first_affordable(&self, spent: f64) -> usize {
        self.shares.partition_point(|share| spent + share + self.shares[self.last()] > 1.0)
    }

    /// From each stop, the bytes and the allowance of going on without padding.
    pub(super) fn unpadded_rests(&self) -> Vec<(u64, f64)> {
        let mut rests = vec![(0, 0.0); self.packets.len()];
        for from in (0..self.last()).rev() {
            let to = self.first_after(from);
            rests[from] = (self.bytes(from, to) + rests[to].0, self.shares[to] + rests[to].1);
        }
        rests
    }

    /// The route that goes from each stop to the `next`, without those that no packet uses.
    pub(super) fn route(&self, mut next: impl FnMut(usize) -> usize) -> Route {
        let (mut route, mut from) = (Route::default(), 0);
        while from < self.last() {
            let to = next(from);
            if to >= self.first_after(from) {
                route.stops.push(to);
                route.bytes += self.bytes(from, to);
                route.spent += self.shares[to];
            }
            from = to;
        }
        route
    }
}
