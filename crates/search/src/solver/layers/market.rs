//! The bound that one price on depth gives, as if layers could be taken in fractions.

use super::completions::{Completions, Ends};
use super::layer::Lift;
use super::steps::{FORBIDDEN, MOST_STEP, Steps};
use crate::Stop;
use crate::solver::progress::Progress;

/// The layers of one kind between the base and any regulator that meets the constraints.
pub(super) struct Demand {
    pub(super) ends: Vec<Ends>,
    /// How many there are, at most.
    pub(super) count: i64,
    /// The gain and the depth of the best, at each price that was tried.
    offers: Vec<(i64, i64)>,
}

impl Demand {
    /// No layer of this kind has more profit, if `price` is one that was tried.
    pub(super) fn top(&self, price: i64) -> i64 {
        self.offers.iter().map(|(gain, depth)| gain - price * depth).max().unwrap_or(FORBIDDEN)
    }
}

pub(super) struct Market {
    /// The layers that keep the number of tokens.
    pub(super) keeping: Demand,
    /// Those that each bring it one nearer to Nr. Their count is exact.
    pub(super) mending: Demand,
    pub(super) spare_depth: i64,
    /// At the price that was tried last.
    pub(super) completions: Completions,
}

impl Market {
    /// Finds the price from `least` up that has the lowest ceiling, by cutting planes.
    pub(super) fn settle(steps: &Steps, least: i64, progress: &mut Progress) -> Result<Self, Stop> {
        let (spare_tokens, spare_depth) = steps.base.space.spare(&steps.base.slots);
        let demand = |ends, count| Demand { ends, count, offers: Vec::new() };
        let mending = match spare_tokens {
            0 => vec![],
            1.. => vec![(Lift::Neither, Lift::Both)],
            _ => vec![(Lift::Both, Lift::Neither)],
        };
        let mut market = Self {
            keeping: demand(Lift::WHOLE.map(|end| (end, end)).into(), steps.base.most_layers()),
            mending: demand(mending, spare_tokens.abs()),
            spare_depth,
            completions: Completions::default(),
        };
        let (mut price, mut stride) = (least, least / 16 + 1024);
        loop {
            market.try_price(steps, price, progress)?;
            let next = market.cheapest(least, (price + stride).min(MOST_STEP));
            if market.ceiling_at(next) >= market.ceiling() {
                return Ok(market);
            }
            (price, stride) = (next, (4 * stride).min(MOST_STEP));
        }
    }

    pub(super) fn price(&self) -> i64 {
        self.completions.price
    }

    /// No regulator in the region gains more units than this over the base.
    pub(super) fn ceiling(&self) -> i128 {
        self.ceiling_at(self.price())
    }

    fn ceiling_at(&self, price: i64) -> i128 {
        let all = |demand: &Demand| i128::from(demand.count) * i128::from(demand.top(price));
        i128::from(price) * i128::from(self.spare_depth) + all(&self.keeping) + all(&self.mending)
    }

    fn try_price(
        &mut self,
        steps: &Steps,
        price: i64,
        progress: &mut Progress,
    ) -> Result<(), Stop> {
        // Two of them at once would be too much for the memory.
        self.completions = Completions::default();
        self.completions = Completions::new(steps, price, progress)?;
        for demand in [&mut self.keeping, &mut self.mending] {
            let best =
                demand.ends.iter().flat_map(|&ends| self.completions.best_layer(steps, ends));
            demand.offers.extend(best.map(|offer| (offer.gain, offer.depth)));
        }
        progress.spend(64 * steps.gains.len())
    }

    /// The price in a range at which the offers so far give the lowest ceiling, which is convex.
    fn cheapest(&self, mut low: i64, mut high: i64) -> i64 {
        while low < high {
            let middle = low.midpoint(high);
            match self.ceiling_at(middle + 1) < self.ceiling_at(middle) {
                true => low = middle + 1,
                false => high = middle,
            }
        }
        low
    }
}
