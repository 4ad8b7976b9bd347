//! Exact rates, so that no rounding lets a frame pass that would not.

use std::fmt;

use gtbr_core::limits::Grouped;

use crate::Failure;

/// In lowest terms.
#[derive(Clone, Copy)]
pub(super) struct Fraction {
    pub(super) over: u64,
    pub(super) under: u64,
}

impl Fraction {
    pub(super) fn new(over: u64, under: u64) -> Self {
        let divisor = num_integer::gcd(over, under);
        Self { over: over / divisor, under: under / divisor }
    }

    pub(super) fn times(self, other: Self) -> Result<Self, Failure> {
        let (a, b) = (Self::new(self.over, other.under), Self::new(other.over, self.under));
        let parts = a.over.checked_mul(b.over).zip(a.under.checked_mul(b.under));
        Ok(parts.ok_or("The bucket's numbers have too many digits. Round them.")?.into())
    }

    /// This share of `count`, rounded down.
    pub(super) fn of(self, count: u64) -> u128 {
        u128::from(self.over) * u128::from(count) / u128::from(self.under)
    }
}

impl From<(u64, u64)> for Fraction {
    fn from((over, under): (u64, u64)) -> Self {
        Self::new(over, under)
    }
}

impl fmt::Display for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.under {
            1 => write!(f, "{}", Grouped(self.over)),
            _ => write!(f, "{}.{:03}", Grouped(self.of(1)), self.of(1000) % 1000),
        }
    }
}
