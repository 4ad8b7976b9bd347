//! The regulators of one branch: those of the problem, with some slots held within limits.

use core::ops::{Range, RangeInclusive};

use super::base::Base;
use super::layer::{Change, Lift};
use crate::solver::space::Slot;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Held {
    Increment,
    Depth,
}

/// Each limit is on a difference of two running totals, so it only forbids some steps.
#[derive(Debug, Clone, Default)]
pub(super) struct Region(Vec<(usize, Held, RangeInclusive<i64>)>);

impl Region {
    /// The two parts of this region where the slot stays short of `change`, and where it has it.
    pub(super) fn split(&self, base: &[Slot], change: Change) -> [Self; 2] {
        let (held, value, step) = match change.depth {
            0 => (Held::Increment, base[change.slot].increment, change.increment),
            _ => (Held::Depth, base[change.slot].depth, change.depth),
        };
        let ranges = match step > 0 {
            true => [0..=value, value + 1..=i64::MAX],
            false => [value..=i64::MAX, 0..=value - 1],
        };
        ranges.map(|range| Self([&self.0[..], &[(change.slot, held, range)]].concat()))
    }

    pub(super) fn leaves_free(&self, slots: Range<usize>) -> bool {
        !self.0.iter().any(|(slot, ..)| slots.contains(slot))
    }

    /// Whether the depth before a junction and the increment after it stay within their limits.
    pub(super) fn allows_step(&self, base: &Base, at: usize, lift: Lift, later: Lift) -> bool {
        let increment = base.slots[at].increment + later.arrived() - lift.arrived();
        let depth_is_allowed = match at.checked_sub(1) {
            Some(slot) => self.allows(slot, Held::Depth, base.slots[slot].depth + lift.depth()),
            None => lift.depth() == 0,
        };
        depth_is_allowed
            && increment <= base.space.cap
            && self.allows(at, Held::Increment, increment)
    }

    fn allows(&self, slot: usize, held: Held, value: i64) -> bool {
        let mut limits = self.0.iter().filter(|limit| (limit.0, limit.1) == (slot, held));
        value >= 0 && limits.all(|(.., range)| range.contains(&value))
    }
}
