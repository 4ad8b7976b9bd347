//! The best regulator for a video, with the paper's budgets: Σ rₖ = Nr, Σ Bₖ ≤ (N − 1)B and rₖ ≤ B.

mod prices;
mod table;

use alloc::{vec, vec::Vec};

use crate::{Bucket, proving_bound};

/// The table is tried for at most so many lengths in all menus together.
const MOST_OFFERS: u64 = 5_000;

/// The best regulator that was found for a video, with a standard one's tokens and depth.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct BestRegulator<Mean> {
    /// Its increments and depths.
    pub bucket: Bucket,
    /// The lengths to send through it.
    pub lengths: Vec<u64>,
    /// Their mean distortion.
    pub mean: Mean,
    /// No regulator within the budgets allows a lower mean.
    pub bound: Mean,
    /// Whether the bound meets the mean.
    pub proven: bool,
}

/// The lengths that a frame may have, each with its cost.
pub(crate) type Menu = Vec<(u64, f64)>;

/// Lengths, their total cost, and a bound on the least total.
pub(crate) struct Solution {
    pub(crate) lengths: Vec<u64>,
    pub(crate) cost: f64,
    pub(crate) bound: f64,
}

/// What a standard regulator has to share out.
pub(crate) struct Budget<'a> {
    standard: &'a Bucket,
    /// Nr.
    tokens: u64,
    /// B, the most that may arrive in one slot.
    most_in_a_slot: u64,
    /// (N − 1)B.
    depth: u128,
}

impl<'a> Budget<'a> {
    pub(crate) fn of(standard: &'a Bucket) -> Option<Self> {
        let Bucket { increments, depths, .. } = standard;
        let rate = increments[0];
        let depth = depths.first().copied().unwrap_or(rate);
        let is_standard =
            increments.iter().all(|&it| it == rate) && depths.iter().all(|&it| it == depth);
        (is_standard && depth >= rate).then(|| Self {
            standard,
            tokens: rate * increments.len() as u64,
            most_in_a_slot: depth,
            depth: u128::from(depth) * depths.len() as u128,
        })
    }

    /// The tokens as early as they may come, in a bucket without end. It passes whatever any
    /// regulator within the budgets does.
    pub(crate) fn without_depth_limit(&self) -> Bucket {
        let Bucket { increments, depths, initial } = self.standard;
        let mut increments = vec![0; increments.len()];
        self.top_up(&mut increments);
        Bucket { increments, depths: vec![self.tokens + initial; depths.len()], initial: *initial }
    }

    /// Goes from the solution for the `standard` regulator, and the `relaxed` one for
    /// [`without_depth_limit`](Self::without_depth_limit), to the best regulator.
    ///
    /// `solve` finds lengths for any bucket. `menus` is the size of a frame's menu, and a way to
    /// list it.
    pub(crate) fn share_out(
        &self,
        standard: Solution,
        relaxed: Solution,
        solve: &mut dyn FnMut(&Bucket) -> Option<Solution>,
        (menu_size, menu): (u64, &dyn Fn(usize) -> Menu),
    ) -> BestRegulator<f64> {
        let (standard_cost, slots) = (standard.cost, self.standard.slots());
        let mut best = Solution { bound: relaxed.bound, ..standard };
        let wanted = self.latest_for(&relaxed.lengths);
        if wanted.total_depth() <= self.depth {
            best.take_if_better(relaxed);
        } else {
            for bucket in self.cut_down(wanted) {
                solve(&bucket).into_iter().for_each(|found| best.take_if_better(found));
            }
            if menu_size.saturating_mul(slots as u64) <= MOST_OFFERS && best.cost.is_finite() {
                table::improve(self, (0..slots).map(menu).collect(), &mut best);
            }
        }

        let bucket = match best.cost < standard_cost {
            true => self.with_spares(self.latest_for(&best.lengths)),
            false => self.standard.clone(),
        };
        let proven = best.is_proven();
        let [mean, bound] =
            [best.cost, if proven { best.cost } else { best.bound }].map(|it| it / slots as f64);
        BestRegulator { bucket, lengths: best.lengths, mean, bound, proven }
    }

    /// What a slot takes from the tokens still `to_come` if it must have `needed`, and what then
    /// has to be carried into it.
    fn arriving_and_carried(&self, needed: u64, to_come: u64) -> (u64, u64) {
        let arriving = needed.min(self.most_in_a_slot).min(to_come);
        (arriving, needed - arriving)
    }

    /// The tokens for these `lengths` as late as they may come, which takes least depth.
    fn latest_for(&self, lengths: &[u64]) -> Bucket {
        let mut bucket = self.standard.clone();
        let (mut to_come, mut carried) = (self.tokens, 0);
        for (slot, length) in lengths.iter().enumerate().rev() {
            if let Some(depth) = bucket.depths.get_mut(slot) {
                *depth = carried;
            }
            (bucket.increments[slot], carried) =
                self.arriving_and_carried(length + carried, to_come);
            to_come -= bucket.increments[slot];
        }
        bucket
    }

    /// Two ways to bring a bucket that is too deep within the budget: in proportion, and evenly.
    fn cut_down(&self, mut wanted: Bucket) -> [Bucket; 2] {
        let even = Bucket { increments: wanted.increments.clone(), ..self.standard.clone() };
        let divisor = wanted.total_depth().div_ceil(wanted.depths.len() as u128);
        for depth in &mut wanted.depths {
            *depth = (u128::from(*depth) * u128::from(self.most_in_a_slot) / divisor) as u64;
        }
        [wanted, even].map(|bucket| self.with_spares(bucket))
    }

    /// Spends what `bucket` leaves of both budgets.
    fn with_spares(&self, mut bucket: Bucket) -> Bucket {
        self.top_up(&mut bucket.increments);
        let (spare, gaps) = (self.depth - bucket.total_depth(), bucket.depths.len() as u128);
        for (gap, depth) in (0..).zip(&mut bucket.depths) {
            *depth += ((spare + gap) / gaps) as u64;
        }
        bucket
    }

    /// Adds the tokens that `increments` lack, as early as there is room.
    fn top_up(&self, increments: &mut [u64]) {
        let mut spare = self.tokens - increments.iter().sum::<u64>();
        for increment in increments {
            let added = spare.min(self.most_in_a_slot - *increment);
            *increment += added;
            spare -= added;
        }
    }
}

impl Bucket {
    fn total_depth(&self) -> u128 {
        self.depths.iter().copied().map(u128::from).sum()
    }
}

impl Solution {
    fn is_proven(&self) -> bool {
        self.bound >= proving_bound(self.cost)
    }

    fn take_if_better(&mut self, other: Self) {
        if other.cost < proving_bound(self.cost) || self.cost.is_infinite() {
            (self.lengths, self.cost) = (other.lengths, other.cost);
        }
    }
}
