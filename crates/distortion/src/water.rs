//! Reverse water-filling with steps.
//!
//! Each slot spends less as its water level rises. Slots that can trade tokens share a level, which
//! falls only after a slot that empties the bucket, and rises only after one that fills it.
//!
//! One pass at a trial level tells which slots lie above it. Where that changes from one slot to
//! the next, the bucket is known to be empty or full, so the two sides become problems of their
//! own, each with half the levels left to try. The work is slots × log(levels), whatever the tokens.

use alloc::{vec, vec::Vec};
use core::ops::{Range, RangeInclusive};

/// Slots between two known fillings of the bucket, and the levels that they may still have.
struct Pool {
    slots: Range<usize>,
    before: i128,
    after: i128,
    levels: RangeInclusive<i128>,
}

/// The least level for each slot at which the bucket never runs dry.
///
/// `gain(slot, level)` is what arrives in the slot less what it spends, and must not fall as the
/// level rises. `depth(slot)` is the most that is kept after it.
pub(crate) fn levels(
    slots: usize,
    initial: i128,
    range: RangeInclusive<i128>,
    depth: impl Fn(usize) -> i128,
    gain: impl Fn(usize, i128) -> i128,
) -> Vec<i128> {
    let mut found = vec![0; slots];
    let mut is_above = vec![None; slots];
    let mut pools = vec![Pool { slots: 0..slots, before: initial, after: 0, levels: range }];
    while let Some(Pool { slots, before, after, levels }) = pools.pop() {
        let (low, high) = levels.into_inner();
        if low == high {
            found[slots].fill(low);
            continue;
        }
        let trial = low + (high - low) / 2;
        let mut tokens = before;
        for slot in slots.clone() {
            let left = tokens + gain(slot, trial);
            let (empty, full) =
                if slot + 1 == slots.end { (after, after) } else { (0, depth(slot)) };
            tokens = left.clamp(empty, full);
            is_above[slot] = (left < empty || left >= full).then_some(left < empty);
        }

        // A slot that neither runs dry nor overflows shares the level of the next.
        let (mut end, mut after) = (slots.end, after);
        while end > slots.start {
            let side = is_above[end - 1] == Some(true);
            let other = (slots.start..end).rfind(|&slot| is_above[slot] == Some(!side));
            let start = other.map_or(slots.start, |slot| slot + 1);
            let before = other.map_or(before, |slot| if side { depth(slot) } else { 0 });
            let levels = if side { trial + 1..=high } else { low..=trial };
            pools.push(Pool { slots: start..end, before, after, levels });
            (end, after) = (start, before);
        }
    }
    found
}
