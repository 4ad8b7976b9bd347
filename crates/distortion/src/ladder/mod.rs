//! A real video that was encoded several times.

mod front;
mod offer;
mod prices;

use alloc::{vec, vec::Vec};
use core::cmp::Reverse;
use core::ops::Range;

use self::front::{Effort, Found};
use self::offer::{Course, Offer, fullest};
use crate::budget::{Budget, Solution};
use crate::{BestRegulator, Bucket, Error, limits};

/// Sums of distortions up to this size, even with prices, stay far from a double's limits.
const MOST_DISTORTION: f64 = 1e100;

/// One frame in one encoding.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Frame {
    size: u64,
    distortion: f64,
}

impl Frame {
    /// A frame of `size` tokens. A lower `distortion` is better, so negate a quality such as PSNR.
    pub fn new(size: u64, distortion: f64) -> Self {
        Self { size, distortion }
    }
}

/// What a plan makes as low as it can.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Goal {
    /// The mean distortion.
    Mean,
    /// The distortion of the worst frame, and after that the mean.
    Worst,
}

/// An encoding for each chunk, with which every frame passes.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Plan {
    /// For each chunk, the index of its encoding.
    pub choices: Vec<usize>,
    /// The size of each frame.
    pub lengths: Vec<u64>,
    /// The mean distortion of the frames.
    pub mean: f64,
    /// The highest distortion of a frame. With [`Goal::Worst`], it is always the least possible.
    pub worst: f64,
    /// No plan has a lower mean. With [`Goal::Worst`], none that has as good a worst frame.
    pub bound: f64,
    /// Whether the bound meets the mean.
    pub proven: bool,
}

/// The encodings of a video, and the chunks at whose starts a stream may switch between them.
#[derive(Debug, Clone, PartialEq)]
pub struct Ladder {
    encodings: Vec<Vec<Frame>>,
    /// The first frame of each chunk, and then the number of frames.
    edges: Vec<usize>,
}

impl Ladder {
    /// The frames of each of the `encodings`. Every frame is a chunk of its own.
    ///
    /// # Errors
    ///
    /// As [`in_chunks`](Self::in_chunks).
    pub fn new(encodings: Vec<Vec<Frame>>) -> Result<Self, Error> {
        let frames = encodings.first().map_or(0, Vec::len);
        Self::in_chunks(encodings, (0..frames).collect())
    }

    /// The frames of each of the `encodings`, with chunks that begin at the frames `starts`.
    ///
    /// # Errors
    ///
    /// If there are no frames, the encodings differ in length, a distortion is not finite, the
    /// starts do not rise from 0, or the ladder is past one of the [`limits`].
    pub fn in_chunks(encodings: Vec<Vec<Frame>>, starts: Vec<usize>) -> Result<Self, Error> {
        let expected =
            encodings.first().map(Vec::len).filter(|&it| it > 0).ok_or(Error::NoFrames)?;
        limits::ENCODINGS.check(encodings.len())?;
        limits::FRAMES.check(expected)?;
        limits::CHUNKS.check(starts.len())?;
        limits::OFFERS.check(starts.len() * encodings.len())?;
        for (encoding, frames) in encodings.iter().enumerate() {
            if frames.len() != expected {
                return Err(Error::UnequalEncodings { encoding, frames: frames.len(), expected });
            }
            let is_usable = |frame: &Frame| frame.distortion.abs() <= MOST_DISTORTION;
            if let Some(frame) = frames.iter().position(|frame| !is_usable(frame)) {
                return Err(Error::Distortion { encoding, frame });
            }
        }
        let largest = |frame: usize| encodings.iter().map(|it| u128::from(it[frame].size)).max();
        limits::TOKENS.check((0..expected).filter_map(largest).sum::<u128>())?;
        let edges = [starts, vec![expected]].concat();
        match edges[0] == 0 && edges.is_sorted_by(|a, b| a < b) {
            true => Ok(Self { encodings, edges }),
            false => Err(Error::ChunkStarts),
        }
    }

    /// The frames of each chunk.
    pub fn chunks(&self) -> impl ExactSizeIterator<Item = Range<usize>> {
        self.edges.windows(2).map(|edges| edges[0]..edges[1])
    }

    /// The best plan that passes `bucket`. `progress` gets the share of the longest search that is
    /// done; most end much sooner.
    ///
    /// The effort is counted in steps, so the same ladder gives the same plan on any machine.
    ///
    /// # Errors
    ///
    /// If the bucket does not have a slot for each frame, or no choice of encodings passes.
    pub fn plan(
        &self,
        bucket: &Bucket,
        goal: Goal,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Plan, Error> {
        self.plan_with(bucket, goal, Effort::FULL, progress)
    }

    /// The best of the plans that keep to one encoding, if any passes `bucket`.
    /// Its bound speaks of such plans only.
    pub fn best_single(&self, bucket: &Bucket, goal: Goal) -> Option<Plan> {
        let plans =
            (0..self.encodings.len()).map(|it| self.plan_of(vec![it; self.chunks().len()], None));
        let passes = |Plan { lengths, .. }: &Plan| {
            bucket.tokens_at_hand(lengths).get(lengths.len() - 1) >= lengths.last()
        };
        let rank = |plan: &Plan| (if goal == Goal::Worst { plan.worst } else { 0.0 }, plan.mean);
        plans
            .filter(passes)
            .reduce(|best, plan| if rank(&plan) < rank(&best) { plan } else { best })
    }

    /// The least depth with which some plan passes, if the bucket starts full and gets the
    /// increments of `bucket`.
    ///
    /// # Errors
    ///
    /// If the bucket does not have a slot for each frame.
    pub fn least_depth(&self, bucket: &Bucket) -> Result<u64, Error> {
        bucket.check_slots(self.frames())?;
        let mut trial = bucket.clone();
        let (mut low, mut high) = (0, self.encodings[0].iter().map(|frame| frame.size).sum());
        while low < high {
            let depth = u64::midpoint(low, high);
            trial.depths.fill(depth);
            match fullest(&self.offers(&trial), depth, f64::INFINITY).len() == self.edges.len() {
                true => high = depth,
                false => low = depth + 1,
            }
        }
        Ok(low)
    }

    /// The regulator that allows the best mean, with the tokens and depth of a `standard` bucket
    /// whose `plan` is known.
    ///
    /// There is none unless every frame is a chunk, and `standard` has one rate and one depth,
    /// which is at least the rate. `progress` is called now and then, as for [`plan`](Self::plan).
    pub fn best_regulator(
        &self,
        standard: &Bucket,
        plan: &Plan,
        progress: &mut dyn FnMut(f64),
    ) -> Option<BestRegulator<f64>> {
        let frames = self.frames();
        let budget = Budget::of(standard).filter(|_| self.chunks().len() == frames)?;
        let solution = |Plan { lengths, mean, bound, .. }| Solution {
            lengths,
            cost: mean * frames as f64,
            bound: bound * frames as f64,
        };
        let mut solve = |bucket: &Bucket| {
            self.plan_with(bucket, Goal::Mean, Effort::BRIEF, progress).ok().map(solution)
        };
        let relaxed = solve(&budget.without_depth_limit())?;
        let menu = |frame: usize| {
            self.encodings.iter().map(|it| (it[frame].size, it[frame].distortion)).collect()
        };
        let menus = (self.encodings.len() as u64, &menu as _);
        Some(budget.share_out(solution(plan.clone()), relaxed, &mut solve, menus))
    }

    fn frames(&self) -> usize {
        self.encodings[0].len()
    }

    fn offers(&self, bucket: &Bucket) -> Vec<Vec<Offer>> {
        let of_chunk = |slots: Range<usize>| {
            let offer =
                |(index, frames): (u8, &Vec<_>)| Offer::new(index, frames, slots.clone(), bucket);
            (0..).zip(&self.encodings).filter_map(offer).collect()
        };
        self.chunks().map(of_chunk).collect()
    }

    fn plan_with(
        &self,
        bucket: &Bucket,
        goal: Goal,
        effort: Effort,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Plan, Error> {
        bucket.check_slots(self.frames())?;
        let offers = self.offers(bucket);
        let levels = fullest(&offers, bucket.initial, f64::INFINITY);
        if levels.len() < self.edges.len() {
            return Err(self.failure(bucket, levels.len() - 1, levels[levels.len() - 1] as u64));
        }
        let limit = match goal {
            Goal::Mean => f64::INFINITY,
            Goal::Worst => least_worst(&offers, bucket.initial),
        };
        let single = self.best_single(bucket, goal).filter(|single| single.worst <= limit);
        let cost = single.as_ref().map_or(f64::INFINITY, |it| it.mean * self.frames() as f64);
        let choices = single.map_or(Vec::new(), |single| single.choices);
        let start = Found { choices, cost, bound: f64::NEG_INFINITY };

        let course = Course::new(offers, bucket.initial, limit);
        let found = front::search(&course, start, effort, progress);
        let bound = (!found.is_proven()).then_some(found.bound / self.frames() as f64);
        Ok(self.plan_of(found.choices, bound))
    }

    /// Without a `bound`, the plan is proven.
    fn plan_of(&self, choices: Vec<usize>, bound: Option<f64>) -> Plan {
        let chosen =
            self.chunks().zip(&choices).flat_map(|(slots, &it)| &self.encodings[it][slots]);
        let (lengths, distortions): (_, Vec<_>) = chosen.map(|it| (it.size, it.distortion)).unzip();
        let mean = distortions.iter().sum::<f64>() / distortions.len() as f64;
        let worst = distortions.into_iter().fold(f64::NEG_INFINITY, f64::max);
        Plan {
            choices,
            lengths,
            mean,
            worst,
            bound: bound.unwrap_or(mean),
            proven: bound.is_none(),
        }
    }

    /// Where the encoding that gets furthest fails, if `chunk` starts from its fullest `level`.
    fn failure(&self, bucket: &Bucket, chunk: usize, level: u64) -> Error {
        let slots = self.edges[chunk]..self.edges[chunk + 1];
        let failures = self.encodings.iter().filter_map(|frames| {
            let sizes = frames[slots.clone()].iter().map(|frame| frame.size);
            let at_hand = bucket.at_hand_from(slots.start, level, sizes);
            slots
                .clone()
                .zip(at_hand)
                .last()
                .map(|(frame, tokens)| (frame, frames[frame].size, tokens))
        });
        let (frame, length, available) = failures
            .max_by_key(|&(frame, length, available)| (frame, Reverse(length - available)))
            .expect("a ladder has an encoding, and a chunk has a frame");
        Error::NothingPasses { frame, length, available }
    }
}

/// The lowest limit on a frame's distortion with which some plan passes.
fn least_worst(chunks: &[Vec<Offer>], initial: u64) -> f64 {
    let mut limits: Vec<f64> = chunks.iter().flatten().map(|offer| offer.worst).collect();
    limits.sort_unstable_by(f64::total_cmp);
    limits[limits.partition_point(|&limit| fullest(chunks, initial, limit).len() <= chunks.len())]
}
