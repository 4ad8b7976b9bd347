use alloc::vec::Vec;

use gtbr_core::Regulator;

use crate::{Error, limits};

/// The tokens for a whole video, with a slot for each frame.
///
/// It follows the rules of a [`Regulator`], but may be as long as a film.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Bucket {
    pub(crate) increments: Vec<u64>,
    pub(crate) depths: Vec<u64>,
    pub(crate) initial: u64,
}

impl Bucket {
    /// The bucket with N `increments`, N − 1 `depths`, and `initial` tokens at the start.
    ///
    /// # Errors
    ///
    /// If there is no slot, the lists do not match, or the slots or tokens are past their limits.
    pub fn new(increments: Vec<u64>, depths: Vec<u64>, initial: u64) -> Result<Self, Error> {
        let slots = increments.len();
        if slots.checked_sub(1).ok_or(Error::NoFrames)? != depths.len() {
            return Err(gtbr_core::Error::DepthCount { slots, depths: depths.len() }.into());
        }
        limits::FRAMES.check(slots)?;
        limits::TOKENS
            .check(increments.iter().chain([&initial]).copied().map(u128::from).sum::<u128>())?;
        limits::TOKENS.check(depths.iter().copied().max().unwrap_or(0))?;
        Ok(Self { increments, depths, initial })
    }

    /// The tokens that arrive in each slot.
    pub fn increments(&self) -> &[u64] {
        &self.increments
    }

    /// The most tokens that are kept between each two slots.
    pub fn depths(&self) -> &[u64] {
        &self.depths
    }

    /// The tokens at hand in each slot, with its own, as frames of these `lengths` are sent.
    /// The last is that of the first frame that does not fit, if there is one.
    pub fn tokens_at_hand(&self, lengths: &[u64]) -> Vec<u64> {
        self.at_hand_from(0, self.initial, lengths.iter().copied()).collect()
    }

    pub(crate) fn at_hand_from(
        &self,
        first: usize,
        level: u64,
        lengths: impl Iterator<Item = u64>,
    ) -> impl Iterator<Item = u64> {
        (first..self.slots()).zip(lengths).scan(Some(level), |level, (slot, length)| {
            let at_hand = (*level)? + self.increments[slot];
            *level = at_hand.checked_sub(length).map(|left| left.min(self.depth(slot)));
            Some(at_hand)
        })
    }

    pub(crate) fn slots(&self) -> usize {
        self.increments.len()
    }

    /// Nothing is kept after the last slot.
    pub(crate) fn depth(&self, slot: usize) -> u64 {
        self.depths.get(slot).copied().unwrap_or(0)
    }

    pub(crate) fn check_slots(&self, frames: usize) -> Result<(), Error> {
        let slots = self.slots();
        if slots == frames { Ok(()) } else { Err(Error::SlotCount { frames, slots }) }
    }
}

impl From<&Regulator> for Bucket {
    fn from(regulator: &Regulator) -> Self {
        Self {
            increments: regulator.increments().to_vec(),
            depths: regulator.depths().to_vec(),
            initial: regulator.initial_tokens(),
        }
    }
}
