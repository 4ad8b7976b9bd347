//! The exact number of conforming flows.

use alloc::{vec, vec::Vec};

use num_bigint::BigUint;

use crate::{Error, Regulator, limits};

/// An upper bound on the size of the big integers that a regulator's recursion goes through.
pub(crate) struct Size {
    pub(crate) bits: u128,
}

impl Size {
    pub(crate) fn of(regulator: &Regulator) -> Self {
        let contents = u128::from(regulator.total_tokens()) * u128::from(regulator.token_bits());
        // There are at most Π (φₖ + rₖ + 1) schedules, and at most C(T + N, N) ≤ 2^(T + N).
        let at_hand = regulator.reach().into_iter().zip(regulator.increments());
        let choices: u64 =
            at_hand.map(|(most, new)| u64::from(64 - (most + new).leading_zeros())).sum();
        let lengths = choices.min(regulator.total_tokens() + regulator.slots() as u64);
        Self { bits: contents + u128::from(lengths) }
    }

    /// The bytes that `count` such integers take, with their headers.
    pub(crate) fn bytes(&self, count: u128) -> u128 {
        (self.bits / 8 + 32).saturating_mul(count)
    }
}

impl Regulator {
    /// The exact number of distinct conforming flows, lengths and contents: 2^H.
    ///
    /// ```
    /// let flows = gtbr_core::Regulator::standard(4, 3, 6)?.count_flows()?;
    /// assert_eq!(flows.to_string(), "1074673");
    /// # Ok::<(), gtbr_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The count would be too long, or take too much memory or time.
    pub fn count_flows(&self) -> Result<BigUint, Error> {
        self.count_flows_with_progress(&mut |_| {})
    }

    /// [`count_flows`](Self::count_flows), reporting the share of the work that is done.
    ///
    /// # Errors
    ///
    /// Those of [`count_flows`](Self::count_flows).
    pub fn count_flows_with_progress(
        &self,
        progress: &mut dyn FnMut(f64),
    ) -> Result<BigUint, Error> {
        self.count_steps()?;
        let reach = self.reach();
        let mut row = vec![BigUint::from(1_u8)];
        for (stage, increment) in self.increments().iter().enumerate().rev() {
            let least = increment + if stage == 0 { reach[0] } else { 0 };
            row = count_back(&row, least, reach[stage] + increment, self.token_bits());
            // The integers grow evenly with the stages, so the work grows with the square.
            let stages_done = 1.0 - stage as f64 / self.slots() as f64;
            progress(stages_done * stages_done);
        }
        Ok(row.swap_remove(0))
    }

    /// A bound on the word operations of [`count_flows`](Self::count_flows).
    ///
    /// # Errors
    ///
    /// Those of [`count_flows`](Self::count_flows).
    pub fn count_steps(&self) -> Result<u64, Error> {
        let size = Size::of(self);
        limits::COUNT_BITS.check(size.bits)?;
        let widest = self.reach()[1..].iter().copied().max().unwrap_or(0) + 1;
        limits::COUNT_BYTES.check(size.bytes(2 * u128::from(widest)))?;
        let steps = size.bytes(self.states()) / 8;
        limits::COUNT_STEPS.check(steps)?;
        Ok(steps as u64)
    }
}

/// G(a) for a from `least` to `most`, where G(a) = 2^w · G(a − 1) + `next`[min(a, rim)].
pub(crate) fn count_back(next: &[BigUint], least: u64, most: u64, token_bits: u32) -> Vec<BigUint> {
    let rim = next.len() as u64 - 1;
    let mut row = Vec::with_capacity((most - least + 1) as usize);
    let mut sum = BigUint::ZERO;
    let mut at_hand = 0;
    while at_hand <= most {
        if at_hand > rim && at_hand < least {
            sum = skip_overflow(sum, &next[rim as usize], least - at_hand, token_bits);
            at_hand = least;
        }
        sum <<= token_bits;
        sum += &next[at_hand.min(rim) as usize];
        if at_hand >= least {
            row.push(sum.clone());
        }
        at_hand += 1;
    }
    row
}

/// Takes `steps` steps above the rim at once, as they form a geometric series.
fn skip_overflow(sum: BigUint, full: &BigUint, steps: u64, token_bits: u32) -> BigUint {
    let (mut series, token_bits) = (BigUint::ZERO, u64::from(token_bits));
    // Each bit of `steps`, from the highest, doubles the number of terms and may add one.
    for bit in (0..u64::BITS - steps.leading_zeros()).rev() {
        let terms = steps >> bit;
        series += &series << (terms / 2 * token_bits);
        if terms % 2 == 1 {
            series = (series << token_bits) + full;
        }
    }
    (sum << (steps * token_bits)) + series
}
