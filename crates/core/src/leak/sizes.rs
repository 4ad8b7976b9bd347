//! Sizes alone: Shannon's noiseless channel with symbols of unequal cost.

use alloc::vec::Vec;
use core::f64::consts::LOG2_E;

use super::runs::SizeRuns;

/// The sizes that a packet may have, in bytes.
#[derive(Debug, Clone, PartialEq)]
pub struct SizeSet {
    sizes: Vec<u32>,
    pub(super) runs: SizeRuns,
    pub(super) nats_per_byte: f64,
}

impl SizeSet {
    /// Takes sizes in any order, with repeats. `None` if there are none, or one is 0.
    pub fn new(sizes: impl IntoIterator<Item = u32>) -> Option<Self> {
        let mut sizes: Vec<_> = sizes.into_iter().collect();
        sizes.sort_unstable();
        sizes.dedup();
        sizes.first().filter(|&&smallest| smallest > 0)?;
        let runs = SizeRuns::new(sizes.iter().map(|&size| (size, 1.0)));
        Some(Self { nats_per_byte: runs.nats_per_size_unit(), sizes, runs })
    }

    /// The sizes, smallest first.
    pub fn sizes(&self) -> &[u32] {
        &self.sizes
    }

    /// The most that the order of the sizes can carry: the s₀ for which Σ 2^(−s₀ℓ) = 1.
    ///
    /// ```
    /// // Sizes 1 and 2 fill n bytes in a Fibonacci number of ways.
    /// let bits = gtbr_core::leak::SizeSet::new([1, 2]).unwrap().bits_per_byte();
    /// assert_eq!(format!("{:.6}", bits.exp2()), "1.618034");
    /// ```
    pub fn bits_per_byte(&self) -> f64 {
        self.nats_per_byte * LOG2_E
    }

    /// Each size with its probability, 2^(−s₀ℓ), for the sender who carries that much.
    pub fn best_sender(&self) -> impl Iterator<Item = (u32, f64)> {
        self.sizes.iter().map(|&size| (size, libm::exp(-self.nats_per_byte * f64::from(size))))
    }

    pub(super) fn largest(&self) -> u32 {
        self.sizes[self.sizes.len() - 1]
    }
}
