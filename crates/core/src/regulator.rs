use alloc::{vec, vec::Vec};
use core::ops::RangeInclusive;

use crate::{Error, Violation, limits};

/// A token bucket regulator whose increment and depth may change from slot to slot.
///
/// In slot k, rₖ tokens arrive, a packet spends some of the tokens at hand,
/// and whatever exceeds the depth Bₖ overflows. Nothing is kept after the last slot.
/// A `Regulator` that exists is valid.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(try_from = "Unchecked")
)]
pub struct Regulator {
    increments: Vec<u64>,
    depths: Vec<u64>,
    token_bits: u32,
    initial: u64,
}

/// What one packet does to the bucket.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Step {
    /// Tokens in the bucket before the slot, u.
    pub before: u64,
    /// Tokens that arrive, r.
    pub increment: u64,
    /// Tokens that the packet spends, ℓ.
    pub length: u64,
    /// Tokens that overflow, or are left after the last slot.
    pub wasted: u64,
    /// Tokens kept for the next slot.
    pub after: u64,
}

impl Regulator {
    /// The generalized regulator with N `increments` and N − 1 `depths`.
    ///
    /// It starts empty and has one bit per token, as in the paper.
    ///
    /// # Errors
    ///
    /// If there is no slot, the lists do not match, or the slots or tokens are past their limits.
    pub fn new(increments: Vec<u64>, depths: Vec<u64>) -> Result<Self, Error> {
        Self { increments, depths, token_bits: 1, initial: 0 }.validated()
    }

    /// The standard regulator (N, r, B).
    ///
    /// # Errors
    ///
    /// If there is no slot, or the slots or tokens are past their limits.
    pub fn standard(slots: usize, rate: u64, depth: u64) -> Result<Self, Error> {
        limits::SLOTS.check(slots)?;
        Self::new(vec![rate; slots], vec![depth; slots.saturating_sub(1)])
    }

    /// Sets the bits w that one token pays for. With 0, only lengths carry information.
    ///
    /// # Errors
    ///
    /// If w is past [`limits::TOKEN_BITS`].
    pub fn with_token_bits(self, token_bits: u32) -> Result<Self, Error> {
        Self { token_bits, ..self }.validated()
    }

    /// Sets the tokens u₀ in the bucket at the start.
    ///
    /// # Errors
    ///
    /// If all tokens together are past [`limits::TOKENS`].
    pub fn with_initial_tokens(self, initial: u64) -> Result<Self, Error> {
        Self { initial, ..self }.validated()
    }

    /// The regulator with other `increments` and `depths`, and the same w and u₀.
    ///
    /// ```
    /// let bytes = gtbr_core::Regulator::standard(4, 3, 6)?.with_token_bits(8)?;
    /// assert_eq!(bytes.reshaped(vec![6, 3, 3, 0], vec![6; 3])?.token_bits(), 8);
    /// # Ok::<(), gtbr_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`Regulator::new`].
    pub fn reshaped(&self, increments: Vec<u64>, depths: Vec<u64>) -> Result<Self, Error> {
        Self { increments, depths, ..*self }.validated()
    }

    fn validated(self) -> Result<Self, Error> {
        let (slots, depths) = (self.increments.len(), self.depths.len());
        if slots == 0 {
            return Err(Error::NoSlots);
        }
        limits::SLOTS.check(slots)?;
        if depths != slots - 1 {
            return Err(Error::DepthCount { slots, depths });
        }
        let arriving: u128 = self.increments.iter().copied().map(u128::from).sum();
        limits::TOKENS.check(arriving + u128::from(self.initial))?;
        limits::TOKENS.check(self.depths.iter().copied().max().unwrap_or(0))?;
        limits::TOKEN_BITS.check(self.token_bits)?;
        Ok(self)
    }

    /// The number of slots, N.
    pub fn slots(&self) -> usize {
        self.increments.len()
    }

    /// The increments r₀ … r_{N−1}.
    pub fn increments(&self) -> &[u64] {
        &self.increments
    }

    /// The depths B₀ … B_{N−2}.
    pub fn depths(&self) -> &[u64] {
        &self.depths
    }

    /// The bits per token, w.
    pub fn token_bits(&self) -> u32 {
        self.token_bits
    }

    /// The tokens at the start, u₀.
    pub fn initial_tokens(&self) -> u64 {
        self.initial
    }

    /// All tokens that a flow could spend: u₀ + Σ rₖ.
    pub fn total_tokens(&self) -> u64 {
        self.initial + self.increments.iter().sum::<u64>()
    }

    /// The (r, B) of the standard regulator with the same totals, if both are whole numbers.
    pub fn standard_equivalent(&self) -> Option<(u64, u64)> {
        fn whole_mean(values: &[u64]) -> Option<u64> {
            let total: u128 = values.iter().copied().map(u128::from).sum();
            let count = values.len().max(1) as u128;
            total.is_multiple_of(count).then_some((total / count) as u64)
        }
        whole_mean(&self.increments).zip(whole_mean(&self.depths))
    }

    /// The most tokens that the bucket can hold at each stage: φ₀ … φ_N, where φ_N = 0.
    ///
    /// ```
    /// let regulator = gtbr_core::Regulator::standard(4, 3, 7)?;
    /// assert_eq!(regulator.reach(), [0, 3, 6, 7, 0]);
    /// # Ok::<(), gtbr_core::Error>(())
    /// ```
    pub fn reach(&self) -> Vec<u64> {
        let mut reach = Vec::with_capacity(self.slots() + 1);
        reach.push(self.initial);
        for (slot, increment) in self.increments.iter().enumerate() {
            reach.push((reach[slot] + increment).min(self.depth(slot)));
        }
        reach
    }

    /// The token levels that some conforming flow reaches at `stage`.
    ///
    /// # Errors
    ///
    /// If `stage` is past the last slot.
    pub fn reachable(&self, stage: usize) -> Result<RangeInclusive<u64>, Error> {
        match stage {
            0 => Ok(self.initial..=self.initial),
            _ if stage < self.slots() => Ok(0..=self.reach()[stage]),
            _ => Err(Error::NoSuchStage { stage, last: self.slots() - 1 }),
        }
    }

    /// Accepts a state that some conforming flow reaches.
    ///
    /// # Errors
    ///
    /// Any other state is refused, with the slots or the levels that can be reached.
    pub fn check_state(&self, stage: usize, tokens: u64) -> Result<(), Error> {
        Error::unless_reachable(stage, tokens, self.reachable(stage)?)
    }

    /// The number of reachable states, to which the work for the utility is proportional.
    pub fn states(&self) -> u128 {
        self.reach()[1..].iter().map(|&most| u128::from(most) + 1).sum()
    }

    /// Sends packets of the given lengths from slot 0 on, as far as the last slot,
    /// and stops at the first that does not conform.
    ///
    /// ```
    /// let regulator = gtbr_core::Regulator::standard(4, 3, 6)?;
    /// assert_eq!(regulator.send([0, 1, 0]).unwrap()[2].wasted, 2);
    /// assert_eq!(regulator.send([2, 5]).unwrap_err().slot, 1);
    /// # Ok::<(), gtbr_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The first packet that is longer than the tokens at hand.
    pub fn send(&self, lengths: impl IntoIterator<Item = u64>) -> Result<Vec<Step>, Violation> {
        let mut tokens = self.initial;
        (0..self.slots())
            .zip(lengths)
            .map(|(slot, length)| {
                self.step(slot, tokens, length).inspect(|step| tokens = step.after)
            })
            .collect()
    }

    pub(crate) fn step(&self, slot: usize, before: u64, length: u64) -> Result<Step, Violation> {
        let increment = self.increments[slot];
        let available = before + increment;
        let left = available.checked_sub(length).ok_or(Violation { slot, length, available })?;
        let after = left.min(self.depth(slot));
        Ok(Step { before, increment, length, wasted: left - after, after })
    }

    /// Bₖ, with B_{N−1} = 0 so that the last slot needs no special case.
    pub(crate) fn depth(&self, slot: usize) -> u64 {
        self.depths.get(slot).copied().unwrap_or(0)
    }
}

#[cfg(feature = "serde")]
#[derive(serde::Deserialize)]
struct Unchecked {
    increments: Vec<u64>,
    depths: Vec<u64>,
    token_bits: u32,
    initial: u64,
}

#[cfg(feature = "serde")]
impl TryFrom<Unchecked> for Regulator {
    type Error = Error;

    fn try_from(raw: Unchecked) -> Result<Self, Error> {
        let Unchecked { increments, depths, token_bits, initial } = raw;
        Self { increments, depths, token_bits, initial }.validated()
    }
}
