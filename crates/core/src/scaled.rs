//! Positive numbers beyond the range of a double.

use core::ops::{Add, Mul};

/// 2^`exponent`, or 0 where that is below the normal range.
pub(crate) fn pow2(exponent: i64) -> f64 {
    f64::from_bits(((exponent.clamp(-1023, 1023) + 1023) as u64) << 52)
}

/// `mantissa` · 2^`exponent`.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Scaled {
    pub(crate) mantissa: f64,
    pub(crate) exponent: i64,
}

impl Scaled {
    pub(crate) const ZERO: Self = Self { mantissa: 0.0, exponent: 0 };

    pub(crate) fn log2(self) -> f64 {
        libm::log2(self.mantissa) + self.exponent as f64
    }

    /// `self` / `whole`, for a part that does not exceed the whole.
    pub(crate) fn share_of(self, whole: Self) -> f64 {
        self.mantissa / whole.mantissa * pow2(self.exponent - whole.exponent)
    }

    /// `self` · `other` / `whole`, for a product that does not exceed the whole.
    pub(crate) fn product_share(self, other: Self, whole: Self) -> f64 {
        // In two steps, as the power alone may be too small for a double.
        let exponent = self.exponent + other.exponent - whole.exponent;
        let mantissa = self.mantissa * other.mantissa / whole.mantissa;
        mantissa * pow2(exponent / 2) * pow2(exponent - exponent / 2)
    }

    #[cold]
    fn add_rescaling(self, other: Self) -> Self {
        let exponent = self.exponent.max(other.exponent);
        let aligned = |term: Self| term.mantissa * pow2(term.exponent - exponent);
        let mantissa = aligned(self) + aligned(other);
        let carry = if mantissa < pow2(SUM_BITS) { 0 } else { SUM_BITS };
        Self { mantissa: mantissa * pow2(-carry), exponent: exponent + carry }
    }
}

/// A sum's exponent rises in steps of this, so that most terms share it. Its mantissa stays small
/// enough to be multiplied by a row's.
const SUM_BITS: i64 = 256;

impl Add for Scaled {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let mantissa = self.mantissa + other.mantissa;
        if self.exponent == other.exponent && mantissa < pow2(SUM_BITS) {
            Self { mantissa, ..self }
        } else {
            self.add_rescaling(other)
        }
    }
}

impl Mul<f64> for Scaled {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self { mantissa: self.mantissa * factor, ..self }
    }
}
