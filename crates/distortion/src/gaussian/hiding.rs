//! What the lengths can hide while the contents hold the video.
//!
//! The best sender picks a flow with a probability in proportion to 2^(−λ · its distortion). The
//! recursion here counts each flow's *regret*, its distortion above the least. So the best flows
//! have weight 1 at every λ, no sum vanishes, and the entropy is a sum of two positive terms.

use alloc::{vec, vec::Vec};

use gtbr_core::Regulator;
use libm::{exp2, log2};

use super::{Distortion, Gaussian};
use crate::{Bucket, Error, PROOF_TOLERANCE, limits};

/// A regret below this share of the distortion is a rounding error.
const TIE: f64 = 1e-13;
/// The halvings in the search for λ, which leave it exact to about twelve digits.
const HALVINGS: u32 = 50;

/// The senders between the paper's, which hides most, and the one with the best picture.
///
/// ```
/// use gtbr_distortion::{Distortion, Gaussian, Hiding};
///
/// let regulator = gtbr_core::Regulator::standard(2, 1, 1)?;
/// let hiding = Hiding::new(&Gaussian::new(&[1.0, 8.0], 2)?, &regulator)?;
/// // With distortion to spare, each of the five flows is as likely as the next.
/// let sender = hiding.allowing(Distortion::new(100.0), &mut |_| {})?;
/// assert!((sender.hidden_bits - 5_f64.log2()).abs() < 1e-12);
/// # Ok::<(), gtbr_distortion::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Hiding {
    bucket: Bucket,
    slots: Vec<Slot>,
    least: Distortion,
}

#[derive(Debug, Clone)]
struct Slot {
    /// The fewest tokens that the bucket can hold before the slot. Its states count from there.
    fewest: u64,
    /// For each state, the regret of each length.
    regrets: Vec<Vec<f64>>,
}

/// The sender that hides most for its distortion.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct HidingSender {
    /// The entropy of its lengths.
    pub hidden_bits: f64,
    /// Its mean distortion, on average over its flows.
    pub mean: Distortion,
    /// For each slot, the probability of each length.
    pub pmfs: Vec<Vec<f64>>,
}

/// The flows from one state to the end.
#[derive(Clone, Copy, Default)]
struct Onward {
    log_weight: f64,
    mean_regret: f64,
}

impl Hiding {
    /// Prepares the senders of these `frames` through `regulator`.
    ///
    /// # Errors
    ///
    /// As [`Gaussian::best_lengths`], and past [`limits::HIDING_STEPS`].
    pub fn new(frames: &Gaussian, regulator: &Regulator) -> Result<Self, Error> {
        let (coded, bucket, reach) =
            (frames.coded_for(regulator)?, Bucket::from(regulator), regulator.reach());
        let states = |slot| if slot == 0 { reach[0] } else { 0 }..=reach[slot];
        let steps = |slot| {
            let [low, high] = <[u64; 2]>::from(states(slot).into_inner()).map(u128::from);
            (high - low + 1) * (low + high + 2 * u128::from(bucket.increments[slot]) + 2) / 2
        };
        limits::HIDING_STEPS.check((0..bucket.slots()).map(steps).sum::<u128>())?;

        let least = coded.allocate(&bucket).mean;
        let (mut slots, mut least_after) = (Vec::new(), vec![0.0]);
        for slot in (0..bucket.slots()).rev() {
            let (increment, depth) = (bucket.increments[slot], bucket.depth(slot));
            let costs: Vec<_> = (0..=reach[slot] + increment)
                .map(|it| coded.distortion(slot, it).value())
                .collect();
            let weigh = |tokens: u64| {
                let kept = (0..=tokens + increment).rev().map(|left| left.min(depth) as usize);
                let totals = costs.iter().zip(kept).map(|(cost, kept)| cost + least_after[kept]);
                let best = totals.clone().fold(f64::INFINITY, f64::min);
                let regret =
                    |total: f64| if total - best > TIE * best { total - best } else { 0.0 };
                (totals.map(regret).collect::<Vec<_>>(), best)
            };
            let (regrets, least_from_here) = states(slot).map(weigh).unzip();
            slots.push(Slot { fewest: *states(slot).start(), regrets });
            least_after = least_from_here;
        }
        slots.reverse();
        Ok(Self { bucket, slots, least })
    }

    /// The mean distortions of the best picture and of the paper's sender.
    pub fn range(&self) -> [Distortion; 2] {
        [self.least, self.mean(self.recursion(0.0)[0][0].mean_regret)]
    }

    /// The sender that hides most with at most the `allowed` mean distortion on average.
    /// `progress` gets the share of the work that is done.
    ///
    /// # Errors
    ///
    /// If even the best lengths have more distortion.
    pub fn allowing(
        &self,
        allowed: Distortion,
        progress: &mut dyn FnMut(f64),
    ) -> Result<HidingSender, Error> {
        Ok(self.sender(self.price(allowed, progress)?))
    }

    /// So many `points` of mean distortion and hidden bits, from the best picture to the paper's
    /// sender. `progress` gets the share of the work that is done.
    pub fn curve(&self, points: usize, progress: &mut dyn FnMut(f64)) -> Vec<(Distortion, f64)> {
        let point = |log_price: f64| {
            let start = self.recursion(exp2(log_price))[0][0];
            (log_price, self.mean(start.mean_regret), start.bits(exp2(log_price)))
        };
        let [low, high] = self.log_prices();
        let mut curve = vec![point(high), point(low)];
        let (span, most_bits) = (curve[1].1.log2 - curve[0].1.log2, curve[1].2);
        while curve.len() < points && span > 0.0 {
            progress(curve.len() as f64 / points as f64);
            let stretch = |index: &usize| {
                let (before, after) = (curve[index - 1], curve[*index]);
                (after.1.log2 - before.1.log2) / span + (after.2 - before.2) / most_bits
            };
            let longest = (1..curve.len()).max_by(|a, b| stretch(a).total_cmp(&stretch(b)));
            let index = longest.expect("the curve has two ends");
            curve.insert(index, point(curve[index - 1].0.midpoint(curve[index].0)));
        }
        curve.into_iter().map(|(_, mean, bits)| (mean, bits)).collect()
    }

    /// The λ whose sender has the `allowed` distortion.
    fn price(&self, allowed: Distortion, progress: &mut dyn FnMut(f64)) -> Result<f64, Error> {
        if allowed.over(self.least) < 1.0 - PROOF_TOLERANCE || allowed.log2.is_nan() {
            return Err(Error::TooLittleAllowed { least: self.least.value() });
        }
        let is_allowed = |price| self.mean(self.recursion(price)[0][0].mean_regret) <= allowed;
        if is_allowed(0.0) {
            return Ok(0.0);
        }
        let [mut low, mut high] = self.log_prices();
        for done in 0..HALVINGS {
            progress(f64::from(done) / f64::from(HALVINGS));
            let middle = low.midpoint(high);
            *(if is_allowed(exp2(middle)) { &mut high } else { &mut low }) = middle;
        }
        Ok(exp2(high))
    }

    /// The log₂ λ below which no regret matters, and above which every one does.
    fn log_prices(&self) -> [f64; 2] {
        let regrets = self.slots.iter().flat_map(|slot| slot.regrets.iter().flatten().copied());
        let largest = regrets.clone().fold(f64::MIN_POSITIVE, f64::max);
        let least = regrets.filter(|&regret| regret > 0.0).fold(largest, f64::min);
        [-log2(largest) - 50.0, (10.0 - log2(least)).min(1023.0)]
    }

    fn mean(&self, regret: f64) -> Distortion {
        match regret / self.slots.len() as f64 {
            0.0 => self.least,
            extra => Distortion::new(self.least.value() + extra),
        }
    }

    /// Each length from a `state` of `slot`, as its regret and the state that it leads to.
    fn moves(&self, slot: usize, state: usize) -> impl Iterator<Item = (f64, usize)> + Clone {
        let (regrets, depth) = (&self.slots[slot].regrets[state], self.bucket.depth(slot));
        let at_hand = self.slots[slot].fewest + state as u64 + self.bucket.increments[slot];
        regrets.iter().copied().zip((0..=at_hand).rev().map(move |left| left.min(depth) as usize))
    }

    /// The flows from every state of every stage, weighed with the `price` λ.
    fn recursion(&self, price: f64) -> Vec<Vec<Onward>> {
        let mut stages = vec![vec![Onward::default()]; self.slots.len() + 1];
        for slot in (0..self.slots.len()).rev() {
            let after = &stages[slot + 1];
            let onward = |state| {
                let flows = self.moves(slot, state).map(|(regret, next)| {
                    (after[next].log_weight - price * regret, after[next].mean_regret + regret)
                });
                let heaviest = flows.clone().fold(0.0, |most, (log, _)| log.max(most));
                let (weight, regret) = flows.fold((0.0, 0.0), |sums, (log, regret)| {
                    let weight = exp2(log - heaviest);
                    (sums.0 + weight, sums.1 + weight * regret)
                });
                Onward { log_weight: heaviest + log2(weight), mean_regret: regret / weight }
            };
            stages[slot] = (0..self.slots[slot].regrets.len()).map(onward).collect();
        }
        stages
    }

    fn sender(&self, price: f64) -> HidingSender {
        let stages = self.recursion(price);
        let mut chances = vec![1.0];
        let mut pmfs = Vec::with_capacity(self.slots.len());
        for (slot, Slot { regrets, .. }) in self.slots.iter().enumerate() {
            let (here, after) = (&stages[slot], &stages[slot + 1]);
            let mut pmf = vec![0.0; regrets.last().map_or(0, Vec::len)];
            let mut next_chances = vec![0.0; after.len()];
            for (state, chance) in chances.into_iter().enumerate() {
                for (length, (regret, next)) in self.moves(slot, state).enumerate() {
                    let log_share =
                        after[next].log_weight - price * regret - here[state].log_weight;
                    let probability = chance * exp2(log_share);
                    pmf[length] += probability;
                    next_chances[next] += probability;
                }
            }
            pmfs.push(pmf);
            chances = next_chances;
        }
        let start = stages[0][0];
        HidingSender { hidden_bits: start.bits(price), mean: self.mean(start.mean_regret), pmfs }
    }
}

impl Onward {
    fn bits(self, price: f64) -> f64 {
        self.log_weight + price * self.mean_regret
    }
}
