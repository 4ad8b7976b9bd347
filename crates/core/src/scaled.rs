//! Positive numbers beyond the range of a double.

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
    pub(crate) fn log2(self) -> f64 {
        libm::log2(self.mantissa) + self.exponent as f64
    }

    /// `self` / `whole`, for a part that does not exceed the whole.
    pub(crate) fn share_of(self, whole: Self) -> f64 {
        self.mantissa / whole.mantissa * pow2(self.exponent - whole.exponent)
    }
}
