//! A flow's way through a bucket, in a time that follows its packets and not its idle slots.

use std::ops::Range;

use gtbr_core::Regulator;
use serde::{Deserialize, Serialize};

use super::flow::{BusySlot, SlottedRow, busy_slots};
use crate::quantity::Ratio;
use crate::series::{Envelope, Series};

/// A slot that sends more than the bucket has.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SlotViolation {
    /// The slot, counted from 0.
    pub slot: u64,
    /// The first packet that does not fit, counted from 1: its line, or its number in a capture.
    pub line: u64,
    /// All that the slot sends.
    pub length: u64,
    /// What the bucket has, with the slot's own tokens.
    pub available: u64,
}

/// The tokens that fill a bucket. Slots count from the start of a block.
pub(super) trait Supply {
    /// The tokens that arrive before `slot`.
    fn earned(&self, slot: u64) -> i128;

    /// The most that the depths let a bucket hold after `slots`, however full it was before.
    fn ceiling(&self, slots: Range<u64>) -> i128;
}

pub(super) struct Steady {
    pub(super) rate: Ratio,
    pub(super) depth: u64,
}

impl Supply for Steady {
    fn earned(&self, slot: u64) -> i128 {
        self.rate.floor_times(slot) as i128
    }

    fn ceiling(&self, _: Range<u64>) -> i128 {
        self.depth.into()
    }
}

/// A regulator's increments and depths.
pub(super) struct Listed {
    earned: Vec<i128>,
    /// A segment tree of minima. Leaf k is the depth after slot k, less all that is earned by then.
    room: Vec<i128>,
}

impl Listed {
    /// Each of the regulator's tokens counts as `worth`.
    pub(super) fn new(regulator: &Regulator, worth: u64) -> Self {
        let (slots, worth) = (regulator.slots(), i128::from(worth));
        let (mut earned, mut room) = (vec![0; slots + 1], vec![0; 2 * slots]);
        for (slot, &increment) in regulator.increments().iter().enumerate() {
            // Nothing is kept after a block's last slot.
            let depth = regulator.depths().get(slot).copied().unwrap_or(0);
            earned[slot + 1] = earned[slot] + i128::from(increment) * worth;
            room[slots + slot] = i128::from(depth) * worth - earned[slot + 1];
        }
        for node in (1..slots).rev() {
            room[node] = room[2 * node].min(room[2 * node + 1]);
        }
        Self { earned, room }
    }
}

impl Supply for Listed {
    fn earned(&self, slot: u64) -> i128 {
        self.earned[slot as usize]
    }

    fn ceiling(&self, slots: Range<u64>) -> i128 {
        let [mut low, mut high] =
            [slots.start, slots.end].map(|slot| self.room.len() / 2 + slot as usize);
        let mut least = i128::MAX;
        while low < high {
            least = least.min(self.room[low]).min(self.room[high - 1]);
            (low, high) = (low.div_ceil(2), high / 2);
        }
        least + self.earned(slots.end)
    }
}

/// A bucket that starts each block afresh. It runs into debt, so that the plot can go on.
pub(super) struct Bucket<'a> {
    supply: &'a dyn Supply,
    initial: i128,
    block: u64,
    /// What one unit of size takes from the supply.
    price: i128,
}

impl<'a> Bucket<'a> {
    pub(super) fn new(supply: &'a dyn Supply, initial: i128, block: Option<u64>) -> Self {
        Self { supply, initial, block: block.unwrap_or(u64::MAX), price: 1 }
    }

    pub(super) fn with_price(self, price: u64) -> Self {
        Self { price: price.into(), ..self }
    }

    /// The largest qₖ = max(0, qₖ₋₁ + ℓₖ − rₖ), which is how far a full bucket is drawn down.
    pub(super) fn min_depth(&self, packets: &[SlottedRow]) -> u64 {
        let (mut start, mut drawn, mut earned, mut deepest) = (0, 0, 0, 0);
        for BusySlot { slot, amount, .. } in busy_slots(packets) {
            if slot - start >= self.block {
                (start, drawn, earned) = (slot - slot % self.block, 0, 0);
            }
            let [before, after] = [slot, slot + 1].map(|slot| self.supply.earned(slot - start));
            drawn = (drawn - (before - earned)).max(0) + i128::from(amount) * self.price;
            drawn = (drawn - (after - before)).max(0);
            (deepest, earned) = (deepest.max(drawn), after);
        }
        ((deepest + self.price - 1) / self.price) as u64
    }

    /// The level after each of a flow's `slots`, and the first slot that it leaves in debt.
    pub(super) fn run(
        &self,
        packets: &[SlottedRow],
        slots: u64,
    ) -> (Series, Option<SlotViolation>) {
        let (mut levels, mut first_violation) = (Envelope::new(slots), None);
        let (mut start, mut next, mut level) = (0, 0, self.initial);
        for busy in busy_slots(packets) {
            if busy.slot - start >= self.block {
                start = busy.slot - busy.slot % self.block;
                (next, level) = (start, self.initial);
            }
            // Idle slots go by in steps as long as the plot cannot tell apart.
            while next < busy.slot {
                let end = levels.next_run(next).min(busy.slot);
                (level, next) = (self.fill(level, next - start..end - start), end);
                levels.push(end - 1, level as f64 / self.price as f64);
            }
            let (slot, cost) = (busy.slot - start, i128::from(busy.amount) * self.price);
            (level, next) = (self.fill(level - cost, slot..slot + 1), busy.slot + 1);
            levels.push(busy.slot, level as f64 / self.price as f64);
            if level < 0 && first_violation.is_none() {
                first_violation = Some(violation(busy, ((level + cost) / self.price) as u64));
                levels.keep_latest();
            }
        }
        (levels.finish(), first_violation)
    }

    fn fill(&self, level: i128, slots: Range<u64>) -> i128 {
        let earned = self.supply.earned(slots.end) - self.supply.earned(slots.start);
        (level + earned).min(self.supply.ceiling(slots))
    }
}

fn violation(busy: BusySlot, available: u64) -> SlotViolation {
    let mut sent = 0;
    let fitting = busy.packets.iter().take_while(|packet| {
        sent += packet.size;
        sent <= available
    });
    let line = busy.packets[fitting.count()].line.into();
    SlotViolation { slot: busy.slot, line, length: busy.amount, available }
}
