//! The best pack of whole layers, out of those that come within some slack of the best.

use super::knapsack::Knapsack;
use super::layer::UnitLayer;
use super::market::Market;
use super::shortlist::{self, Shortlist};
use super::steps::Steps;
use crate::Stop;
use crate::solver::progress::Progress;

/// What the layers that lose at most some slack can do.
pub(super) struct Packing {
    /// The least loss of a pack of them, or `i64::MAX` if none meets the budgets.
    pub(super) loss: i64,
    /// The layers of that pack, each with the number of times that it is taken.
    pub(super) layers: Vec<(UnitLayer, usize)>,
}

impl Packing {
    /// Every pack loses at least `slack` or this packing's loss, whichever is less.
    ///
    /// It is `None` if the layers within the slack are too many.
    pub(super) fn within(
        slack: i64,
        steps: &Steps,
        market: &Market,
        progress: &mut Progress,
    ) -> Result<Option<Self>, Stop> {
        let mut list = |demand| Shortlist::new(steps, &market.completions, demand, slack, progress);
        let Some(keeping) = list(&market.keeping)? else { return Ok(None) };
        let Some(mending) = list(&market.mending)? else { return Ok(None) };
        let knapsack = Knapsack {
            mending: &mending.items,
            count: market.mending.count,
            keeping: &keeping.items,
            spare_depth: market.spare_depth,
            price: market.price(),
        };
        if !knapsack.fits() {
            return Ok(None);
        }
        let Some(pack) = knapsack.solve(progress)? else {
            return Ok(Some(Self { loss: i64::MAX, layers: Vec::new() }));
        };
        let mut layers = Vec::new();
        for (list, mut items) in [(&mending, pack.mending), (&keeping, pack.keeping)] {
            shortlist::sort(&mut items);
            let repeats = items.chunk_by(|one, other| one.depth == other.depth);
            layers.extend(repeats.map(|same| (list.layer(&same[0]), same.len())));
        }
        Ok(Some(Self { loss: pack.loss, layers }))
    }
}
