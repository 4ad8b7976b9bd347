//! What a standard regulator carries in a slot, once its two ends no longer matter.
//!
//! One slot of the recursion is a matrix T without negative entries, and f grows by its largest
//! eigenvalue in each slot. docs/proofs.md shows why the test below encloses that eigenvalue.

use alloc::collections::VecDeque;

use crate::limits::Limit;
use crate::overflow::Overflow;
use crate::scaled::pow2;
use crate::{Error, Regulator};

static DEPTH: Limit = Limit::new(
    10_000_000,
    "tokens of depth for the long-run rate",
    "Use a shallower bucket or coarser tokens.",
);
/// The weights are scaled up by this many bits whenever they have fallen by as many.
const RESCALE_BITS: i64 = 512;

/// The utility divided by the number of slots, as that number grows without end.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct LongRun {
    /// The middle of the two bounds.
    pub bits_per_slot: f64,
    /// The true value is at least this, whatever was rounded.
    pub lower_bits_per_slot: f64,
    /// The true value is at most this, whatever was rounded.
    pub upper_bits_per_slot: f64,
}

impl Regulator {
    /// The bits that a slot carries if this standard regulator runs for ever.
    ///
    /// It is `None` if the increments or the depths vary, or if there is only one slot and so
    /// no depth. The time is proportional to the depth, whatever the number of slots.
    ///
    /// ```
    /// let long_run = gtbr_core::Regulator::standard(4, 3, 6)?.long_run()?.unwrap();
    /// assert_eq!(format!("{:.4}", long_run.bits_per_slot), "5.6564");
    /// # Ok::<(), gtbr_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The depth is above 10 million tokens.
    pub fn long_run(&self) -> Result<Option<LongRun>, Error> {
        let (Some(rate), Some(depth)) = (constant(self.increments()), constant(self.depths()))
        else {
            return Ok(None);
        };
        if rate == 0 {
            return Ok(Some(LongRun::default()));
        }
        DEPTH.check(depth)?;
        let (lower, upper) = enclose_growth(rate, depth, Overflow::new(self.token_bits()));
        let contents = f64::from(self.token_bits()) * rate as f64;
        let lower = (contents + libm::log2(lower)) * (1.0 - 4.0 * f64::EPSILON);
        let upper = (contents + libm::log2(upper)) * (1.0 + 4.0 * f64::EPSILON);
        Ok(Some(LongRun {
            bits_per_slot: lower.midpoint(upper),
            lower_bits_per_slot: lower,
            upper_bits_per_slot: upper,
        }))
    }
}

fn constant(values: &[u64]) -> Option<u64> {
    values.first().copied().filter(|first| values.iter().all(|value| value == first))
}

/// Two numbers with the largest eigenvalue of T between them.
fn enclose_growth(rate: u64, depth: u64, overflow: Overflow) -> (f64, f64) {
    // Each level adds less than three roundings to the test, which misjudges no more than that.
    let rounding = 2.0 * (depth + 4) as f64 * f64::EPSILON;
    // Lengths with a mean of r have an entropy below log₂ of e(r + 1).
    let (mut lower, mut upper) = (1.0, 3.0 * (rate + 1) as f64);
    let mut above = VecDeque::with_capacity(rate.min(depth) as usize);
    while upper - lower > rounding * lower {
        let growth = f64::midpoint(lower, upper);
        match is_too_fast(growth, rate, depth, overflow, &mut above) {
            true => upper = growth,
            false => lower = growth,
        }
    }
    (lower * (1.0 - rounding), upper * (1.0 + rounding))
}

/// Solves Tf = `growth` · f from a full bucket down, and says whether weight is left over.
///
/// `above` holds the terms of the levels up to r higher, the highest first.
fn is_too_fast(
    growth: f64,
    rate: u64,
    depth: u64,
    overflow: Overflow,
    above: &mut VecDeque<f64>,
) -> bool {
    above.clear();
    above.extend((0..rate.min(depth)).map(|below| overflow.power(rate - below)));
    let (mut weight, shrink) = (1.0, growth.recip());
    for _ in 0..depth {
        let term = above.pop_front().unwrap_or_default();
        above.push_back(weight);
        weight -= term * shrink;
        if weight <= 0.0 {
            return false;
        }
        if weight < pow2(-RESCALE_BITS) {
            above.iter_mut().chain([&mut weight]).for_each(|each| *each *= pow2(RESCALE_BITS));
        }
    }
    let overflowing = above.front().unwrap_or(&weight) * overflow.sum(rate.saturating_sub(depth));
    growth * weight > weight + above.iter().sum::<f64>() + overflowing
}
