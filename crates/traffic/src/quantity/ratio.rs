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

    /// The simplest fraction whose decimals start as those of `digits / power`: ⅓ for 0.333.
    pub(crate) fn cut_short(digits: u128, power: u128) -> Option<Self> {
        if power == 0 || digits.max(power) > u128::MAX / 4 {
            return None;
        }
        let (over, under) = simplest_between((digits, power), (digits + 1, power));
        Self::new(over, under)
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

    pub(crate) fn fraction(self) -> (u64, u64) {
        (self.over, self.under)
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

/// The fraction with the least denominator strictly between a/b and c/d. A `d` of 0 is infinity.
fn simplest_between((a, b): (u128, u128), (c, d): (u128, u128)) -> (u128, u128) {
    let whole = a / b;
    if (whole + 1) * d < c {
        return (whole + 1, 1);
    }
    let (over, under) = simplest_between((d, c - whole * d), (b, a - whole * b));
    (whole * over + under, over)
}

/// In a form that reads back as the same value: all decimals if they end soon, or enough for
/// [`Ratio::cut_short`] and then "…", or else as a fraction.
impl fmt::Display for Ratio {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MOST_PLACES: usize = 12;
        let (over, under) = self.parts();
        let whole = Grouped(over / under);
        if under == 1 {
            return write!(f, "{whole}");
        }
        let ends_soon = 1_000_000_000_u128.is_multiple_of(under);
        for places in 1..=MOST_PLACES {
            let power = 10_u128.pow(places as u32);
            let digits = over * power / under;
            let ending = match (over * power).is_multiple_of(under) {
                true => "",
                false if ends_soon || digits < 10_000 => continue,
                false if Self::cut_short(digits, power) == Some(*self) => "…",
                false => continue,
            };
            return write!(f, "{whole}.{:0places$}{ending}", digits % power);
        }
        write!(f, "{}/{}", Grouped(over), Grouped(under))
    }
}

#[cfg(test)]
mod tests {
    use super::Ratio;

    #[test]
    fn a_repeating_decimal_is_cut_short() {
        let shown = |over, under| Ratio::new(over, under).unwrap().to_string();
        assert_eq!(shown(100, 3), "33.333…");
        assert_eq!(shown(125_000, 3), "41,666.6…");
        assert_eq!(shown(1001, 8), "125.125");
        assert_eq!(shown(1, 999_999_999_999), "1/999,999,999,999");
    }
}
