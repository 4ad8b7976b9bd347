//! Exact rates and slot lengths.

use std::fmt;

use gtbr_core::limits::Grouped;

/// A fraction in lowest terms. Its parts are small enough that a product with one fits a `u128`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Ratio {
    over: u64,
    under: u64,
}

impl Ratio {
    /// `None` if `under` is 0 or the lowest terms are too large.
    pub(crate) fn new(over: u128, under: u128) -> Option<Self> {
        let (mut divisor, mut rest) = (under, over.checked_rem(under)?);
        while rest > 0 {
            (divisor, rest) = (rest, divisor % rest);
        }
        let (over, under) = ((over / divisor).try_into().ok()?, (under / divisor).try_into().ok()?);
        Some(Self { over, under })
    }

    pub(crate) fn whole(over: u64) -> Self {
        Self { over, under: 1 }
    }

    /// `total / slots`, rounded up to a whole number or to three digits, whichever is finer.
    pub(crate) fn at_least(total: u64, slots: u64) -> Self {
        let (total, slots) = (u128::from(total), u128::from(slots));
        let mut under = 1;
        while total > 0 && total * under < 100 * slots {
            under *= 10;
        }
        Self::new((total * under).div_ceil(slots), under).expect("a trace has few enough slots")
    }

    pub(crate) fn parts(self) -> (u128, u128) {
        (self.over.into(), self.under.into())
    }

    pub(crate) fn times(self, other: Self) -> Option<Self> {
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        Self::new(a * c, b * d)
    }

    /// ⌊`count` · self⌋: at this rate, the tokens earned before slot `count`.
    pub(crate) fn floor_times(self, count: u64) -> u128 {
        let product = u128::from(self.over) * u128::from(count);
        if self.under == 1 { product } else { product / u128::from(self.under) }
    }

    /// At this rate, the tokens that arrive in `slot`.
    pub(crate) fn increment(self, slot: u64) -> u64 {
        (self.floor_times(slot + 1) - self.floor_times(slot)) as u64
    }

    pub(crate) fn ceil(self) -> u64 {
        self.over.div_ceil(self.under)
    }

    pub(crate) fn is_zero(self) -> bool {
        self.over == 0
    }

    pub(crate) fn to_f64(self) -> f64 {
        self.over as f64 / self.under as f64
    }
}

/// In decimals: all of them if they end soon, and otherwise a few, followed by "…".
impl fmt::Display for Ratio {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (over, under) = self.parts();
        write!(f, "{}", Grouped(over / under))?;
        let (mut shown, mut rest, mut point) = (over / under, over % under, ".");
        let enough = if 1_000_000_000_u128.is_multiple_of(under) { u128::MAX } else { 10_000 };
        while rest > 0 && (shown < enough || !point.is_empty()) {
            let digit = rest * 10 / under;
            write!(f, "{point}{digit}")?;
            (shown, rest, point) = (shown * 10 + digit, rest * 10 % under, "");
        }
        f.write_str(if rest > 0 { "…" } else { "" })
    }
}
