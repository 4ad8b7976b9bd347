//! What a chunk does to the bucket, in each encoding.

use alloc::vec::Vec;
use core::ops::Range;

use super::Frame;
use crate::Bucket;

/// A chunk in one encoding. It passes from a level u of at least `need`, and leaves
/// min(u + `gain`, `cap`).
#[derive(Debug, Clone, Copy)]
pub(super) struct Offer {
    pub(super) encoding: u8,
    pub(super) need: i64,
    pub(super) gain: i64,
    pub(super) cap: i64,
    /// The sum of its frames' distortions, and the highest of them.
    pub(super) cost: f64,
    pub(super) worst: f64,
}

/// More than any level, and still safe to add to.
const ENDLESS: i64 = i64::MAX / 2;

impl Offer {
    /// The `slots` of an encoding's `frames`, unless they pass from no level at all.
    pub(super) fn new(
        encoding: u8,
        frames: &[Frame],
        slots: Range<usize>,
        bucket: &Bucket,
    ) -> Option<Self> {
        let worst = f64::NEG_INFINITY;
        let mut offer = Self { encoding, need: 0, gain: 0, cap: ENDLESS, cost: 0.0, worst };
        for slot in slots {
            let Frame { size, distortion } = frames[slot];
            let gain = bucket.increments[slot] as i64 - size as i64;
            offer.gain += gain;
            offer.need = offer.need.max(-offer.gain);
            offer.cap = (offer.cap + gain).min(bucket.depth(slot) as i64);
            offer.cost += distortion;
            offer.worst = offer.worst.max(distortion);
            if offer.cap < 0 {
                return None;
            }
        }
        Some(offer)
    }

    /// The level that it leaves, if it passes from `level`.
    pub(super) fn after(&self, level: i64) -> Option<i64> {
        (level >= self.need).then(|| (level + self.gain).min(self.cap))
    }
}

/// The highest level that the bucket can have before each chunk and after the last, using only
/// frames of at most the distortion `limit`. It stops before a chunk that nothing passes.
pub(super) fn fullest(chunks: &[Vec<Offer>], initial: u64, limit: f64) -> Vec<i64> {
    let after = chunks.iter().scan(initial as i64, |level, offers| {
        let allowed = offers.iter().filter(|offer| offer.worst <= limit);
        *level = allowed.filter_map(|offer| offer.after(*level)).max()?;
        Some(*level)
    });
    [initial as i64].into_iter().chain(after).collect()
}

/// The offers that can be part of a plan, and the levels that matter between them.
///
/// Each offer's `need` and `cap` are tightened, so that it leads only to such levels.
pub(super) struct Course {
    pub(super) chunks: Vec<Vec<Offer>>,
    /// Before each chunk and after the last, the least level from which the rest can pass.
    pub(super) lowest: Vec<i64>,
    /// The same for the highest level that can be reached and is of any use.
    pub(super) highest: Vec<i64>,
}

impl Course {
    /// Some plan must pass with frames of at most the distortion `limit`.
    pub(super) fn new(mut chunks: Vec<Vec<Offer>>, initial: u64, limit: f64) -> Self {
        let mut highest = fullest(&chunks, initial, limit);
        let mut lowest = alloc::vec![0; highest.len()];
        for (chunk, offers) in chunks.iter_mut().enumerate().rev() {
            let (least_after, most_after) = (lowest[chunk + 1], highest[chunk + 1]);
            offers.retain_mut(|offer| {
                offer.need = offer.need.max(least_after - offer.gain);
                offer.cap = offer.cap.min(most_after);
                offer.worst <= limit && offer.need <= highest[chunk] && offer.cap >= least_after
            });
            let enough = offers.iter().map(|offer| offer.need.max(offer.cap - offer.gain));
            highest[chunk] = highest[chunk].min(enough.max().unwrap_or(0));
            lowest[chunk] = offers.iter().map(|offer| offer.need).min().unwrap_or(0);
        }
        Self { chunks, lowest, highest }
    }
}
