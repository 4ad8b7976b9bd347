//! Finds a base: the best regulator when tokens and depth are bought, not shared out.

use super::completions::{Completions, Ends};
use super::layer::{Change, Lift, UnitLayer, bump};
use super::ledger::{Deal, Ledger, Prices, Scored};
use super::scorer::Scorer;
use super::steps::{Steps, UNIT};
use super::{assemble, audit};
use crate::Stop;

/// A smaller profit may be rounding.
const LEAST_PROFIT: f64 = 1e-9;
/// The caution that the search for prices starts with. See [`Ledger::prices`].
const FIRST_CAUTION: f64 = 0.55;
/// The rounds of learning after which the prices become more cautious.
const PATIENCE: usize = 40;
const LONGEST_BUMP: usize = 256;
const ALL_ENDS: [Ends; 4] = [
    (Lift::Neither, Lift::Neither),
    (Lift::Neither, Lift::Both),
    (Lift::Both, Lift::Neither),
    (Lift::Both, Lift::Both),
];

pub(super) struct Ascent {
    pub(super) standard: Scored,
    ledger: Ledger,
}

/// What the layers that seem profitable turn out to be.
enum Harvest {
    /// Some part of them is truly profitable, and is now in the ledger.
    Entered,
    /// They are overrated, and these runs would correct that. There may be none.
    Lessons(Vec<Vec<Lift>>),
}

impl Ascent {
    /// Starts from the plainest changes of the middle, which come close to settling the prices.
    pub(super) fn new(scorer: &mut Scorer) -> Result<Self, Stop> {
        let standard = scorer.score(scorer.space.slots(&scorer.space.standard()).collect())?;
        let (slots, mut bumps) = (standard.slots.len(), Vec::new());
        let lengths = core::iter::successors(Some(0), |length| Some(length + 1 + length / 16));
        for length in lengths.take_while(|&length| length <= (slots / 2).min(LONGEST_BUMP)) {
            for sign in [1, -1] {
                let changes = bump((slots - length) / 2, sign, sign * length as i64);
                let bumped = scorer.score_changed(&standard.slots, &changes)?;
                bumps.extend(bumped.map(|bumped| bumped.deal.beyond(&standard.deal)));
            }
        }
        Ok(Self { ledger: Ledger::new(standard.clone(), bumps), standard })
    }

    /// Shapes the two ends at the safest prices, which needs no learning, and offers the regulator
    /// that spreads what they save over the middle.
    pub(super) fn rough_out(&mut self, steps: &mut Steps, scorer: &mut Scorer) -> Result<(), Stop> {
        let (prices, _) = self.ledger.safest();
        let mut base = self.standard.clone();
        while let Harvest::Entered = self.harvest(steps, &base, prices, scorer)? {
            let best = self.ledger.best(prices);
            if best.slots == base.slots {
                break;
            }
            base = best.clone();
            steps.rebase(base.slots.clone(), scorer.progress)?;
        }
        let even = assemble::even(&base.slots, -base.deal.tokens, -base.deal.depth);
        scorer.score_changed(&base.slots, &even).map(drop)
    }

    /// Moves the base of `steps` until no layer is profitable. Returns its score and the prices.
    pub(super) fn settle(
        &mut self,
        steps: &mut Steps,
        scorer: &mut Scorer,
    ) -> Result<(f64, Prices), Stop> {
        let mut base = scorer.score(steps.base.slots.clone())?;
        self.ledger = Ledger::new(base.clone(), core::mem::take(&mut self.ledger.bumps));
        let (mut caution, mut lessons_learnt) = (FIRST_CAUTION, 0);
        loop {
            let prices = self.ledger.prices(caution);
            scorer.progress.spend(self.ledger.work())?;
            if self.ledger.best(prices).slots != base.slots {
                base = self.ledger.best(prices).clone();
                steps.rebase(base.slots.clone(), scorer.progress)?;
            }
            while let Harvest::Lessons(lessons) = self.harvest(steps, &base, prices, scorer)? {
                if !steps.learn(&lessons, scorer.progress)? {
                    return Ok((base.deal.bits, prices));
                }
                lessons_learnt += 1;
                if lessons_learnt % PATIENCE == 0 {
                    caution = caution.midpoint(1.0);
                    break;
                }
            }
        }
    }

    fn harvest(
        &mut self,
        steps: &Steps,
        base: &Scored,
        prices: Prices,
        scorer: &mut Scorer,
    ) -> Result<Harvest, Stop> {
        let completions = Completions::new(steps, (prices.depth / UNIT) as i64, scorer.progress)?;
        let (mut entered, mut tempting) = (false, Vec::new());
        for (origin, last) in ALL_ENDS {
            let Some(offer) = completions.best_layer(steps, (origin, last)) else { continue };
            let tokens = last.arrived() - origin.arrived();
            let seeming = Deal { bits: offer.gain as f64 * UNIT, tokens, depth: offer.depth };
            if seeming.profit(prices) > LEAST_PROFIT {
                entered |= self.enter(&offer.layer, base, prices, scorer)?;
                tempting.push(offer.layer);
            }
        }
        Ok(match entered {
            true => Harvest::Entered,
            false => Harvest::Lessons(audit::lessons(steps, &tempting, 0.0, scorer.progress)?),
        })
    }

    /// Enters in the ledger whatever in `layer` is truly profitable, and says whether anything is.
    fn enter(
        &mut self,
        layer: &UnitLayer,
        base: &Scored,
        prices: Prices,
        scorer: &mut Scorer,
    ) -> Result<bool, Stop> {
        let mut profitable = |from: &Scored, changes: &[Change]| match changes {
            [] => Ok(None),
            _ => Ok(scorer
                .score_changed(&from.slots, changes)?
                .filter(|to| to.deal.beyond(&from.deal).profit(prices) > LEAST_PROFIT)),
        };
        let mut parts = layer.parts();
        for ends in [&parts.ends.concat(), &parts.ends[0], &parts.ends[1]] {
            if let Some(regulator) = profitable(base, ends)? {
                self.ledger.enter(regulator, prices);
                return Ok(true);
            }
        }
        // With few slots there may be no prices that keep the middle flat.
        let stays_flat = self.ledger.temptation(prices) <= 0.0;
        let quarter = base.slots.len() / 4;
        parts.middle.retain(|change| (quarter..3 * quarter).contains(&change.slot));
        if let Some(bumped) = profitable(&self.standard, &parts.middle)?.filter(|_| stays_flat) {
            self.ledger.bumps.push(bumped.deal.beyond(&self.standard.deal));
            return Ok(true);
        }
        match profitable(base, &layer.changes())? {
            Some(whole) if stays_flat => self.ledger.stretches.push(whole.deal.beyond(&base.deal)),
            Some(whole) => self.ledger.enter(whole, prices),
            None => return Ok(false),
        }
        Ok(true)
    }
}
