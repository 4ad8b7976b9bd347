//! The best layers when depth has a price, by dynamic programming over the contexts.

use std::rc::Rc;

use super::contexts::EMPTY;
use super::layer::{Lift, UnitLayer};
use super::steps::{BYTES, FORBIDDEN, Steps};
use crate::Stop;
use crate::solver::progress::Progress;

/// The lift of the origin and of the last slot.
pub(super) type Ends = (Lift, Lift);

/// A layer with the sum of its steps.
#[derive(Debug, Clone)]
pub(super) struct Offer {
    pub(super) layer: UnitLayer,
    pub(super) gain: i64,
    pub(super) depth: i64,
}

/// The most profit that the steps from a junction to the origin can add, in each context.
#[derive(Default)]
pub(super) struct Completions {
    pub(super) price: i64,
    /// For an origin that stays, and for one that is raised.
    best: Vec<Rc<[[i64; 2]]>>,
}

impl Completions {
    pub(super) fn new(steps: &Steps, price: i64, progress: &mut Progress) -> Result<Self, Stop> {
        let (contexts, costs) = (steps.contexts.all(), Lift::ALL.map(|lift| price * lift.depth()));
        let origin = steps.gains[0].iter().map(|gain| Lift::WHOLE.map(|lift| gain[lift as usize]));
        let mut best: Vec<Rc<[[i64; 2]]>> = vec![origin.collect()];
        let (mut settled, mut bytes) = (false, steps.bytes);
        for (at, gains) in steps.gains.iter().enumerate().skip(1) {
            let before = &best[at - 1];
            settled = Rc::ptr_eq(gains, &steps.gains[at - 1])
                && (settled || at > 1 && *before == best[at - 2]);
            if settled {
                best.push(Rc::clone(before));
                continue;
            }
            bytes += 16 * contexts.len() as u64;
            BYTES.check(bytes).map_err(|_| Stop::MemoryLimit)?;
            let row = contexts.iter().zip(gains.iter()).map(|(context, gains)| {
                (0..4).fold([FORBIDDEN; 2], |best, lift| {
                    let (profit, rest) = (gains[lift] - costs[lift], before[context.next[lift]]);
                    [best[0].max(profit + rest[0]), best[1].max(profit + rest[1])]
                })
            });
            best.push(row.collect());
            progress.spend(8 * contexts.len())?;
        }
        Ok(Self { price, best })
    }

    /// The profit of one step, and the most that the steps from there to `origin` can add.
    pub(super) fn step(
        &self,
        steps: &Steps,
        (at, context): (usize, usize),
        lift: Lift,
        origin: Lift,
    ) -> (i64, i64) {
        let profit = steps.gains[at][context][lift as usize] - self.price * lift.depth();
        let next = steps.contexts.after(context, lift);
        let rest = match at.checked_sub(1) {
            Some(before) => self.best[before][next][origin.arrived() as usize],
            None if lift == origin => 0,
            None => FORBIDDEN,
        };
        (profit, rest)
    }

    /// The most profitable layer with these ends, if the constraints allow any.
    pub(super) fn best_layer(&self, steps: &Steps, (origin, last): Ends) -> Option<Offer> {
        let (mut lifts, mut context, mut gain) = (vec![last], EMPTY, 0);
        for at in (0..steps.gains.len()).rev() {
            context = steps.contexts.after(context, lifts[lifts.len() - 1]);
            let worth = |&lift: &Lift| {
                let (profit, rest) = self.step(steps, (at, context), lift, origin);
                profit + rest
            };
            let best = Lift::ALL.into_iter().max_by_key(worth);
            let lift = best.filter(|lift| worth(lift) > FORBIDDEN / 2)?;
            gain += steps.gains[at][context][lift as usize];
            lifts.push(lift);
        }
        lifts.reverse();
        let layer = UnitLayer(lifts);
        Some(Offer { depth: layer.depth(), layer, gain })
    }
}
