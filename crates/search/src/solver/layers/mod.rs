//! The layer bound, whose cost grows at most in proportion to the number of slots.
//!
//! Any regulator is a base plus nested layers, and gains at most what the layers gain one by one.
//! docs/proofs.md has the argument. It rests on [`base`], [`steps`], [`completions`],
//! [`market`], [`shortlist`] and [`knapsack`], and holds for any base and any contexts.
//! The other modules only choose those so that the bound becomes tight.

mod ascent;
mod assemble;
mod audit;
mod base;
mod completions;
mod contexts;
mod knapsack;
mod layer;
mod ledger;
mod market;
mod packing;
mod region;
mod scorer;
mod shortlist;
mod steps;
#[cfg(test)]
mod tests;

use self::ascent::Ascent;
use self::base::Base;
use self::layer::{Parts, UnitLayer, changed};
use self::market::Market;
use self::packing::Packing;
use self::region::Region;
use self::scorer::Scorer;
use self::steps::{Steps, UNIT};
use super::progress::Progress;
use super::space::{Slot, Space};
use super::tables::Tables;
use crate::Stop;

const MOST_SPLITS: usize = 100;
/// The slack of a first shortlist, about 10⁻⁵ bit.
const FIRST_SLACK: i64 = 1 << 24;
/// A layer that is overrated by more bits than this is learnt from, and never branched on.
const MOST_OVERRATING: f64 = 1e-5;

/// A region that is still to be searched.
struct Fork {
    /// No regulator in it scores above this.
    bound: f64,
    region: Region,
    /// A regulator in it, from which to look for a base.
    start: Vec<Slot>,
}

/// Lowers the bound and raises the best score as far as layers can.
///
/// It ends as [`Stop::Stalled`] or [`Stop::MemoryLimit`] where they do not suit the problem.
pub(super) fn search<'a>(
    space: &'a Space,
    tables: &mut Tables<'a>,
    progress: &mut Progress<'a>,
) -> Result<(), Stop> {
    let mut scorer = Scorer { space, tables, progress };
    let mut ascent = Ascent::new(&mut scorer)?;
    let base = Base::new(space, ascent.standard.slots.clone(), scorer.progress)?;
    let mut steps = Steps::new(base, scorer.progress)?;
    ascent.rough_out(&mut steps, &mut scorer)?;

    let start = steps.base.slots.clone();
    // In order of their bounds.
    let mut open = vec![Fork { bound: f64::INFINITY, region: Region::default(), start }];
    let (mut highest_left_behind, mut splits) = (f64::MIN, 0);
    while let Some(Fork { mut bound, region, start }) = open.pop() {
        let elsewhere = highest_left_behind.max(open.last().map_or(f64::MIN, |next| next.bound));
        let mut parts = Vec::new();
        if bound >= scorer.progress.cutoff() {
            steps.region = region;
            steps.rebase(start, scorer.progress)?;
            let (score, prices) = ascent.settle(&mut steps, &mut scorer)?;
            let mut descent =
                Descent { score, bound, elsewhere, slack: FIRST_SLACK, scorer: &mut scorer };
            parts = descent.run(&mut steps, (prices.depth / UNIT) as i64)?;
            bound = descent.bound;
        }
        let base = &steps.base.slots;
        match assemble::clash(&parts, base.len()).filter(|_| splits < MOST_SPLITS) {
            Some((change, part)) => {
                let [without, with] = steps.region.split(base, change);
                let halves = [(without, base.clone()), (with, changed(base, part))];
                let at = open.partition_point(|other| other.bound <= bound);
                open.splice(at..at, halves.map(|(region, start)| Fork { bound, region, start }));
                splits += 1;
            }
            None => highest_left_behind = highest_left_behind.max(bound),
        }
    }
    scorer.progress.tighten(highest_left_behind);
    Ok(())
}

/// Lowers the bound of one region, from one base.
struct Descent<'d, 'a, 's> {
    /// The base's.
    score: f64,
    bound: f64,
    /// No other region is above this.
    elsewhere: f64,
    slack: i64,
    scorer: &'d mut Scorer<'a, 's>,
}

impl Descent<'_, '_, '_> {
    /// Learns until the bound is that of true gains. Unless that closes the region, it returns
    /// the layers that the bound rests on.
    fn run(&mut self, steps: &mut Steps, least_price: i64) -> Result<Vec<Parts>, Stop> {
        loop {
            let (layers, parts) = self.pack(steps, least_price)?;
            if self.is_closed() {
                return Ok(Vec::new());
            }
            let gap = self.bound - self.scorer.progress.best;
            let tolerated = MOST_OVERRATING.min(gap / (4 * parts.len()) as f64);
            let lessons = audit::lessons(steps, &layers, tolerated, self.scorer.progress)?;
            if !steps.learn(&lessons, self.scorer.progress)? {
                return Ok(parts);
            }
        }
    }

    /// Widens the slack until the best pack is within it, and offers each pack as a regulator.
    /// Returns the last pack's different layers, and the parts of all of them.
    fn pack(
        &mut self,
        steps: &Steps,
        least_price: i64,
    ) -> Result<(Vec<UnitLayer>, Vec<Parts>), Stop> {
        let market = Market::settle(steps, least_price, self.scorer.progress)?;
        let (mut layers, mut parts) = (Vec::new(), Vec::new());
        let mut bound = self.lower(steps, market.ceiling());
        while !self.is_closed() {
            let Some(packing) = Packing::within(self.slack, steps, &market, self.scorer.progress)?
            else {
                break;
            };
            let repeat = |(layer, times): &(UnitLayer, usize)| vec![layer.parts(); *times];
            parts = packing.layers.iter().flat_map(repeat).collect();
            layers = packing.layers.into_iter().map(|(layer, _)| layer).collect();
            let base = &steps.base.slots;
            self.scorer.score_changed(base, &assemble::spread(base, &parts))?;
            let sure_loss = packing.loss.min(self.slack);
            bound = bound.min(self.lower(steps, market.ceiling() - i128::from(sure_loss)));
            if packing.loss <= self.slack {
                // Learning makes the next pack lose a little more.
                self.slack = packing.loss + packing.loss / 4 + FIRST_SLACK;
                break;
            }
            let to_close = (bound - self.scorer.progress.cutoff()).max(0.0) / UNIT;
            let enough = self.slack.saturating_add(to_close as i64).saturating_add(64);
            self.slack = packing.loss.min(3 * self.slack).min(enough);
            if self.slack > steps::MOST_STEP {
                return Err(Stop::Stalled);
            }
        }
        Ok((layers, parts))
    }

    /// Takes note that nothing in the region gains more `units` over the base, as a score.
    fn lower(&mut self, steps: &Steps, units: i128) -> f64 {
        let bound = self.score + steps.base.rounding + units as f64 * UNIT;
        self.bound = self.bound.min(bound);
        self.scorer.progress.tighten(self.bound.max(self.elsewhere));
        bound
    }

    fn is_closed(&self) -> bool {
        self.bound < self.scorer.progress.cutoff()
    }
}
