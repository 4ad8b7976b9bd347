use core::f64::consts::LOG10_2;

use libm::{exp2, log2};

/// A mean squared error. It is kept as a logarithm, since a few thousand bits take it below what
/// a double can hold.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub struct Distortion {
    pub(super) log2: f64,
}

impl Distortion {
    /// The distortion with this `value`, which must not be negative.
    pub fn new(value: f64) -> Self {
        Self { log2: log2(value) }
    }

    /// The distortion of so many `decibels`.
    pub fn from_decibels(decibels: f64) -> Self {
        Self { log2: decibels / (10.0 * LOG10_2) }
    }

    /// As a plain number, which is 0 below about 10⁻³²³.
    pub fn value(self) -> f64 {
        exp2(self.log2)
    }

    /// 10 log₁₀ of the value. Lower is better.
    pub fn decibels(self) -> f64 {
        10.0 * LOG10_2 * self.log2
    }

    /// How many times as large as `other` it is.
    pub(super) fn over(self, other: Self) -> f64 {
        exp2(self.log2 - other.log2)
    }

    pub(super) fn times(self, factor: f64) -> Self {
        Self { log2: self.log2 + log2(factor) }
    }

    pub(super) fn worst(of: &[Self]) -> Self {
        Self { log2: of.iter().map(|it| it.log2).fold(f64::NEG_INFINITY, f64::max) }
    }

    pub(super) fn mean(of: &[Self]) -> Self {
        let worst = Self::worst(of);
        worst.times(of.iter().map(|it| it.over(worst)).sum::<f64>() / of.len() as f64)
    }
}
