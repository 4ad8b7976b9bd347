//! What a picture shows: a regulator, and how far a flow has come through it.

use gtbr_core::Regulator;
use gtbr_engine::calculator::PICTURED_SLOTS;

/// How far a slot has come, in the paper's order.
#[derive(Debug, Clone, Copy, Default, PartialEq, PartialOrd)]
pub(crate) enum Phase {
    #[default]
    Waiting,
    Arrived,
    Sent,
    Overflowed,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Scene {
    /// The first of the regulator's `horizon` slots.
    pub(super) slots: Vec<Slot>,
    pub(super) horizon: usize,
    /// Whether it is one moment of an animation, which needs room for the tokens at hand.
    pub(super) is_playing: bool,
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) struct Slot {
    pub(super) saved: u64,
    pub(super) increment: u64,
    pub(super) length: u64,
    /// The longest packet that any flow can send here.
    pub(super) longest: u64,
    /// The last slot has no bucket after it.
    pub(super) depth: Option<u64>,
    pub(super) phase: Phase,
}

impl Scene {
    /// The flow of `lengths`, as far as they go. While a drag outruns the worker they belong to
    /// an earlier regulator, so each is cut to what the tokens pay for.
    pub(crate) fn new(regulator: &Regulator, lengths: &[u64]) -> Self {
        let mut saved = regulator.initial_tokens();
        let slot = |(index, (&increment, most_saved)): (usize, (&u64, u64))| {
            let sent = lengths.get(index);
            let slot = Slot {
                saved,
                increment,
                length: sent.map_or(0, |&length| length.min(saved + increment)),
                longest: most_saved + increment,
                depth: regulator.depths().get(index).copied(),
                phase: if sent.is_some() { Phase::Overflowed } else { Phase::Waiting },
            };
            saved = slot.kept();
            slot
        };
        let slots = regulator.increments().iter().zip(regulator.reach()).enumerate();
        let slots = slots.take(PICTURED_SLOTS).map(slot).collect();
        Self { slots, horizon: regulator.slots(), is_playing: false }
    }

    /// The moment at which slot `now` is in `phase`, and the later ones are still to come.
    pub(crate) fn paused(mut self, now: usize, phase: Phase) -> Self {
        for (index, slot) in self.slots.iter_mut().enumerate().skip(now) {
            slot.phase = if index == now { phase } else { Phase::Waiting };
        }
        Self { is_playing: true, ..self }
    }

    pub(super) fn most(&self, of: impl Fn(&Slot) -> u64) -> u64 {
        self.slots.iter().map(of).max().unwrap_or(0)
    }
}

impl Slot {
    /// The tokens that have come together and are not yet spent or stored.
    pub(super) fn at_hand(self) -> Option<u64> {
        match self.phase {
            Phase::Arrived => Some(self.saved + self.increment),
            Phase::Sent => Some(self.unspent()),
            Phase::Waiting | Phase::Overflowed => None,
        }
    }

    pub(super) fn sent(self) -> Option<u64> {
        (self.phase >= Phase::Sent).then_some(self.length)
    }

    /// The tokens that the bucket has kept and lost, once the slot is over.
    pub(super) fn kept_and_lost(self) -> Option<(u64, u64)> {
        (self.phase == Phase::Overflowed).then(|| (self.kept(), self.unspent() - self.kept()))
    }

    fn unspent(self) -> u64 {
        self.saved + self.increment - self.length
    }

    fn kept(self) -> u64 {
        self.unspent().min(self.depth.unwrap_or(0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_scene_tells_the_same_story_as_the_regulator() {
        let regulator = Regulator::new(vec![6, 3, 3, 0], vec![2, 6, 1]).unwrap();
        let lengths = [1, 0, 2, 1];
        let steps = regulator.send(lengths).unwrap();
        for (slot, step) in Scene::new(&regulator, &lengths).slots.into_iter().zip(steps) {
            assert_eq!(slot.kept_and_lost(), Some((step.after, step.wasted)));
        }
    }

    #[test]
    fn an_outdated_flow_is_cut_until_it_conforms() {
        let scene = Scene::new(&Regulator::standard(3, 2, 1).unwrap(), &[0, 9]);
        let sent: Vec<_> = scene.slots.iter().map(|slot| slot.sent()).collect();
        assert_eq!(sent, [Some(0), Some(3), None]);
    }
}
