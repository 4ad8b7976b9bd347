//! Exact scores of the regulators that the layers lead to.

use super::layer::{Change, changed};
use super::ledger::{Deal, Scored};
use crate::Stop;
use crate::solver::progress::Progress;
use crate::solver::space::{Slot, Space};
use crate::solver::tables::Tables;

pub(super) struct Scorer<'a, 's> {
    pub(super) space: &'a Space,
    pub(super) tables: &'s mut Tables<'a>,
    pub(super) progress: &'s mut Progress<'a>,
}

impl Scorer<'_, '_> {
    /// Scores `slots`, and offers them as the best regulator if they meet the constraints.
    pub(super) fn score(&mut self, slots: Vec<Slot>) -> Result<Scored, Stop> {
        self.tables.load_slots(&slots);
        let (bits, (tokens, depth)) = (self.tables.score(), self.space.spare(&slots));
        if !bits.is_finite() {
            return Err(Stop::Stalled);
        }
        if tokens == 0 {
            self.progress.offer(&self.space.point(slots.iter().copied()), bits);
        }
        self.progress.spend(self.tables.take_work() + 8 * slots.len())?;
        Ok(Scored { slots, deal: Deal { bits, tokens: -tokens, depth: -depth } })
    }

    /// The same for `slots` with some `changes`, unless those leave a slot negative.
    pub(super) fn score_changed(
        &mut self,
        slots: &[Slot],
        changes: &[Change],
    ) -> Result<Option<Scored>, Stop> {
        let slots = changed(slots, changes);
        let is_regulator = slots.iter().all(|slot| slot.increment >= 0 && slot.depth >= 0);
        is_regulator.then(|| self.score(slots)).transpose()
    }
}
