//! Figures with no more digits than a double holds.

use std::fmt;

/// The significant digits that every double keeps.
const DIGITS: usize = f64::DIGITS as usize;
/// Up to here, a double holds every whole number.
const LARGEST_WHOLE: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

/// Displays a number with so many decimals, or with fewer if it is too large to hold them.
#[derive(Clone, Copy)]
pub struct Decimals(pub f64, pub usize);

impl Decimals {
    /// How many of the `wanted` decimals a number of this `size` holds.
    pub fn held(size: f64, wanted: usize) -> usize {
        let whole_digits = (size.abs() as u64).checked_ilog10().map_or(0, |log| log as usize + 1);
        wanted.min(DIGITS.saturating_sub(whole_digits))
    }
}

impl fmt::Display for Decimals {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(number, wanted) = *self;
        match number.abs() > LARGEST_WHOLE {
            true => write!(f, "{number:.*e}", DIGITS - 1),
            false => write!(f, "{number:.*}", Self::held(number, wanted)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_large_number_gives_up_its_decimals_and_then_its_last_digits() {
        for (number, text) in [
            (0.5, "0.500000"),
            (-999_999_999.25, "-999999999.250000"),
            (1_000_000_000_000.25, "1000000000000.25"),
            (999_999_999_999_012.2, "999999999999012"),
            (2_f64.powi(60), "1.15292150460685e18"),
        ] {
            assert_eq!(Decimals(number, 6).to_string(), text);
        }
    }
}
