//! A layer raises some of a regulator's running totals by one.

use crate::solver::space::Slot;

/// Changes that are further apart than this many slots can be made one without the other.
const NEIGHBOURHOOD: usize = 3;

/// Which of one slot's totals, Rₖ and Cₖ, a layer raises.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Lift {
    Neither,
    Arrived,
    Gone,
    Both,
}

impl Lift {
    pub(super) const ALL: [Self; 4] = [Self::Neither, Self::Arrived, Self::Gone, Self::Both];
    /// The lifts of the origin and of the last slot, which have one total each.
    pub(super) const WHOLE: [Self; 2] = [Self::Neither, Self::Both];

    /// What is added to Rₖ.
    pub(super) fn arrived(self) -> i64 {
        self as i64 & 1
    }

    /// What is added to Bₖ = Rₖ − Cₖ.
    pub(super) fn depth(self) -> i64 {
        self.arrived() - (self as i64 >> 1)
    }
}

/// What is added to the increment and the depth of one slot.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Change {
    pub(super) slot: usize,
    pub(super) increment: i64,
    pub(super) depth: i64,
}

/// `tokens` more in slot `first`, and from there one more or less depth until `depth` is used up.
pub(super) fn bump(first: usize, tokens: i64, depth: i64) -> Vec<Change> {
    let stretch = (first..).take(depth.unsigned_abs() as usize);
    let stretch = stretch.map(|slot| Change { slot, increment: 0, depth: depth.signum() });
    [Change { slot: first, increment: tokens, depth: 0 }].into_iter().chain(stretch).collect()
}

pub(super) fn changed(slots: &[Slot], changes: &[Change]) -> Vec<Slot> {
    let mut slots = slots.to_vec();
    for change in changes {
        slots[change.slot].increment += change.increment;
        slots[change.slot].depth += change.depth;
    }
    slots
}

/// The lift of the origin, and then of each slot.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct UnitLayer(pub(super) Vec<Lift>);

/// A layer's changes, by where they lie.
#[derive(Debug, Clone, Default)]
pub(super) struct Parts {
    /// Those in the first third of the slots, and those in the last.
    pub(super) ends: [Vec<Change>; 2],
    /// Those in between, with any that are joined to them.
    pub(super) middle: Vec<Change>,
}

impl UnitLayer {
    /// What the layer adds to Σ Bₖ.
    pub(super) fn depth(&self) -> i64 {
        self.0.iter().map(|lift| lift.depth()).sum()
    }

    pub(super) fn changes(&self) -> Vec<Change> {
        let change = |(slot, pair): (usize, &[Lift])| Change {
            slot,
            increment: pair[1].arrived() - pair[0].arrived(),
            depth: pair[1].depth(),
        };
        let all = self.0.windows(2).enumerate().map(change);
        all.filter(|change| (change.increment, change.depth) != (0, 0)).collect()
    }

    pub(super) fn parts(&self) -> Parts {
        let (slots, mut parts) = (self.0.len() - 1, Parts::default());
        for run in self.changes().chunk_by(|one, next| next.slot - one.slot <= NEIGHBOURHOOD) {
            let part = match (run[0].slot, run[run.len() - 1].slot) {
                (_, last) if last < slots / 3 => &mut parts.ends[0],
                (first, _) if first >= slots - slots / 3 => &mut parts.ends[1],
                _ => &mut parts.middle,
            };
            part.extend(run);
        }
        parts
    }
}
