//! The geometric weight of tokens lost over the rim, in closed form.

use crate::scaled::pow2;

/// Each wasted token divides the number of possible contents by 2^w; ρ = 2^−w.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Overflow {
    token_bits: u32,
    /// 1 / (1 − ρ), unused for w = 0.
    series: f64,
}

impl Overflow {
    pub(crate) fn new(token_bits: u32) -> Self {
        Self { token_bits, series: 1.0 / (1.0 - pow2(-i64::from(token_bits))) }
    }

    /// ρ^`lost`.
    pub(crate) fn power(self, lost: u64) -> f64 {
        // Past 2^−1023 the power is 0 anyway, and the cap keeps the product in range.
        pow2(-i64::from(self.token_bits) * lost.min(1023) as i64)
    }

    /// Σ ρ^i for i from 1 to `most`.
    pub(crate) fn sum(self, most: u64) -> f64 {
        match self.token_bits {
            0 => most as f64,
            _ => self.power(1) * (1.0 - self.power(most)) * self.series,
        }
    }

    /// Σ i·ρ^i for i from 1 to `most`.
    pub(crate) fn moment(self, most: u64) -> f64 {
        let count = most as f64;
        match self.token_bits {
            0 => count * (count + 1.0) / 2.0,
            _ => (self.sum(most) - count * self.power(most + 1)) * self.series,
        }
    }
}
