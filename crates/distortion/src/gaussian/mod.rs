//! Frames of Gaussian samples, coded at Shannon's limit.

mod distortion;
mod hiding;

use alloc::{vec, vec::Vec};

use gtbr_core::Regulator;

pub use self::distortion::Distortion;
pub use self::hiding::{Hiding, HidingSender};
use crate::budget::{Budget, Menu, Solution};
use crate::{BestRegulator, Bucket, Error, limits, water};

/// A video whose frame k has n samples of variance σₖ².
///
/// Sent in ℓ tokens of w bits, that frame has the distortion σₖ² · 2^(−2wℓ/n).
#[derive(Debug, Clone, PartialEq)]
pub struct Gaussian {
    variances: Vec<Distortion>,
    samples: u64,
}

/// The lengths with the least mean distortion. No others have a better worst frame either.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Allocation {
    /// The tokens for each frame.
    pub lengths: Vec<u64>,
    /// The distortion of each frame.
    pub distortions: Vec<Distortion>,
    /// For each frame, the highest distortion among the frames that it can trade tokens with.
    pub water_levels: Vec<Distortion>,
    /// The mean of the distortions.
    pub mean: Distortion,
    /// The highest of the distortions.
    pub worst: Distortion,
}

impl Gaussian {
    /// A frame for each of the `variances`, each with so many `samples`.
    ///
    /// # Errors
    ///
    /// If there are no frames or no samples, or a variance or the samples are past their limits.
    pub fn new(variances: &[f64], samples: u64) -> Result<Self, Error> {
        limits::SAMPLES.check(samples)?;
        if let Some(frame) = variances.iter().position(|it| !limits::VARIANCES.contains(it)) {
            return Err(Error::Variance { frame });
        }
        match (variances, samples) {
            ([], _) => Err(Error::NoFrames),
            (_, 0) => Err(Error::NoSamples),
            _ => Ok(Self {
                variances: variances.iter().copied().map(Distortion::new).collect(),
                samples,
            }),
        }
    }

    /// The best lengths that conform to `regulator`. They are exact, however many its tokens.
    ///
    /// # Errors
    ///
    /// If the regulator does not have a slot for each frame, or its tokens pay for no bits.
    pub fn best_lengths(&self, regulator: &Regulator) -> Result<Allocation, Error> {
        Ok(self.coded_for(regulator)?.allocate(&regulator.into()))
    }

    /// The best regulator for these frames, with the tokens and depth of a `standard` one.
    /// There is none unless `standard` has one rate and one depth, which is at least the rate.
    ///
    /// ```
    /// let frames = gtbr_distortion::Gaussian::new(&[20.0, 800.0, 40.0, 10.0], 2)?;
    /// let best = frames.best_regulator(&gtbr_core::Regulator::standard(4, 3, 6)?)?.unwrap();
    /// assert_eq!((best.lengths, best.proven), (vec![2, 7, 3, 0], true));
    /// # Ok::<(), gtbr_distortion::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`best_lengths`](Self::best_lengths).
    pub fn best_regulator(
        &self,
        standard: &Regulator,
    ) -> Result<Option<BestRegulator<Distortion>>, Error> {
        let (frames, bucket) = (self.coded_for(standard)?, Bucket::from(standard));
        let Some(budget) = Budget::of(&bucket) else { return Ok(None) };
        let relaxed = frames.allocate(&budget.without_depth_limit());
        // Counted in the least mean that there can be, no cost is too small for a double.
        let unit = relaxed.mean;
        let solution = |Allocation { lengths, mean, .. }| {
            let cost = mean.over(unit) * bucket.slots() as f64;
            Solution { lengths, cost, bound: cost }
        };
        let menu = |frame| -> Menu {
            let offer = |length| (length, frames.distortion(frame, length).over(unit));
            (0..=standard.total_tokens()).map(offer).collect()
        };
        let best = budget.share_out(
            solution(frames.allocate(&bucket)),
            solution(relaxed),
            &mut |bucket| Some(solution(frames.allocate(bucket))),
            (standard.total_tokens() + 1, &menu),
        );
        // The regulator's spare tokens and depth may allow still better lengths.
        let Allocation { lengths, mean, .. } = frames.allocate(&best.bucket);
        let bound = if best.proven { mean } else { unit.times(best.bound) };
        Ok(Some(BestRegulator { bucket: best.bucket, lengths, mean, bound, proven: best.proven }))
    }

    /// The mean distortion that no code of so many `bits` can beat, even one that codes the frames
    /// together. For a regulator, give its information utility.
    ///
    /// ```
    /// // Three bits bring the variances 16 and 8 down to 4, and leave nothing for the third frame.
    /// let frames = gtbr_distortion::Gaussian::new(&[16.0, 8.0, 1.0], 2)?;
    /// assert!((frames.floor(3.0).value() - 3.0).abs() < 1e-12);
    /// # Ok::<(), gtbr_distortion::Error>(())
    /// ```
    pub fn floor(&self, bits: f64) -> Distortion {
        let mut logs: Vec<f64> = self.variances.iter().map(|it| it.log2).collect();
        logs.sort_unstable_by(f64::total_cmp);
        // The level at which the hardest frames would use up the bits. The true one is the highest.
        let (mut sum, mut level) = (-2.0 * bits / self.samples as f64, f64::NEG_INFINITY);
        for (count, log) in (1_u32..).zip(logs.into_iter().rev()) {
            sum += log;
            level = level.max(sum / f64::from(count));
        }
        let flooded = self.variances.iter().map(|it| Distortion { log2: it.log2.min(level) });
        Distortion::mean(&flooded.collect::<Vec<_>>())
    }

    fn coded_for(&self, regulator: &Regulator) -> Result<Coded<'_>, Error> {
        let (frames, slots) = (self.variances.len(), regulator.slots());
        match regulator.token_bits() {
            _ if frames != slots => Err(Error::SlotCount { frames, slots }),
            0 => Err(Error::NoTokenBits),
            bits => Ok(Coded {
                variances: &self.variances,
                halvings: 2.0 * f64::from(bits) / self.samples as f64,
            }),
        }
    }
}

/// Gaussian frames, with the number of times that a token halves a distortion.
struct Coded<'a> {
    variances: &'a [Distortion],
    halvings: f64,
}

impl Coded<'_> {
    fn distortion(&self, frame: usize, length: u64) -> Distortion {
        Distortion { log2: self.variances[frame].log2 - self.halvings * length as f64 }
    }

    fn allocate(&self, bucket: &Bucket) -> Allocation {
        let heights = self.heights();
        let length =
            |frame: usize, level: i128| (((heights[frame] - level) >> RANK_BITS) + 1).max(0);
        let tokens = i128::from(bucket.initial + bucket.increments.iter().sum::<u64>());
        let highest = heights.iter().copied().max().unwrap_or(0);
        let levels = water::levels(
            bucket.slots(),
            bucket.initial.into(),
            (-tokens << RANK_BITS)..=highest + 1,
            |slot| bucket.depth(slot).into(),
            |slot, level| i128::from(bucket.increments[slot]) - length(slot, level),
        );

        let frames = 0..bucket.slots();
        let lengths: Vec<_> = frames.clone().map(|it| length(it, levels[it]) as u64).collect();
        let distortions: Vec<_> = frames.map(|it| self.distortion(it, lengths[it])).collect();
        let mut water_levels = Vec::with_capacity(levels.len());
        for pool in levels.chunk_by(PartialEq::eq) {
            let worst = Distortion::worst(&distortions[water_levels.len()..][..pool.len()]);
            water_levels.extend(pool.iter().map(|_| worst));
        }
        let (mean, worst) = (Distortion::mean(&distortions), Distortion::worst(&distortions));
        Allocation { lengths, distortions, water_levels, mean, worst }
    }

    /// How far each variance is above the least, in tokens and in fixed point.
    ///
    /// The fraction is replaced by its rank. That keeps all tokens in the order of their gains, and
    /// lets one step of the water level move exactly one of them.
    fn heights(&self) -> Vec<i128> {
        let least = self.variances.iter().map(|it| it.log2).fold(f64::INFINITY, f64::min);
        let split = |(frame, it): (usize, &Distortion)| {
            (libm::modf((it.log2 - least) / self.halvings), frame)
        };
        let mut parts: Vec<_> = self.variances.iter().enumerate().map(split).collect();
        parts.sort_unstable_by_key(|&((fraction, _), frame)| (fraction.to_bits(), frame));
        let mut heights = vec![0; parts.len()];
        for (rank, ((_, whole), frame)) in (0..).zip(parts) {
            heights[frame] = ((whole as i128) << RANK_BITS) + rank;
        }
        heights
    }
}

/// Enough to tell all slots of a regulator apart.
const RANK_BITS: u32 = 20;
