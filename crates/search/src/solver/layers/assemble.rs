//! From layers to a regulator.
//!
//! The bound counts each layer as if it were alone, so a regulator comes closest to it when
//! their changes lie far apart.

use super::layer::{Change, Parts, bump, changed};
use crate::solver::space::Slot;

/// The layers' changes, with one part left at each end and the others spread between them.
pub(super) fn spread(base: &[Slot], layers: &[Parts]) -> Vec<Change> {
    let (mut changes, mut loose) = (Vec::new(), Vec::new());
    for end in 0..2 {
        let mut parts = at_end(layers, end);
        changes.extend(parts.next().unwrap_or_default());
        loose.extend(parts);
    }
    loose.extend(layers.iter().map(|parts| &parts.middle[..]).filter(|part| !part.is_empty()));
    changes.extend(space_out(&changed(base, &changes), &loose));
    changes
}

/// Equal bumps that share out spare `tokens` and `depth` over the middle.
pub(super) fn even(base: &[Slot], tokens: i64, depth: i64) -> Vec<Change> {
    let count = tokens.abs().max(1);
    let share =
        |index: i64| (depth * (index + 1)).div_euclid(count) - (depth * index).div_euclid(count);
    let bumps: Vec<_> = (0..count).map(|index| bump(0, tokens.signum(), share(index))).collect();
    let fitting = bumps.iter().filter(|bump| bump[bump.len() - 1].slot + 1 < base.len());
    space_out(base, &fitting.map(Vec::as_slice).collect::<Vec<_>>())
}

/// Moves `parts` into the flat middle of `slots`, with equal gaps or equal overlaps.
fn space_out(slots: &[Slot], parts: &[&[Change]]) -> Vec<Change> {
    let centre = slots.len() / 2;
    let is_flat = |slot: &&Slot| **slot == slots[centre];
    let first = centre - slots[..centre].iter().rev().take_while(is_flat).count();
    let end = centre + slots[centre..].iter().take_while(is_flat).count();
    let length = |part: &[Change]| part[part.len() - 1].slot - part[0].slot + 1;
    let free = (end - first) as f64 - parts.iter().map(|part| length(part) as f64).sum::<f64>();
    let gap = free / (parts.len() + 1) as f64;

    let (mut moved, mut place) = (Vec::new(), first as f64 + gap);
    for part in parts {
        let start = (place.round() as usize).min((slots.len() - 1).saturating_sub(length(part)));
        moved.extend(part.iter().map(|it| Change { slot: it.slot - part[0].slot + start, ..*it }));
        place += length(part) as f64 + gap;
    }
    moved
}

/// A change where layers meet at one end, with the rest of its part.
///
/// Layers that meet are worth less than their sum, so this is what to branch on.
pub(super) fn clash(layers: &[Parts], slots: usize) -> Option<(Change, &[Change])> {
    let end = (0..2).max_by_key(|&end| at_end(layers, end).count())?;
    at_end(layers, end).nth(1)?;
    let mut visits = vec![0_usize; slots];
    at_end(layers, end).flatten().for_each(|change| visits[change.slot] += 1);
    let all = at_end(layers, end).flat_map(|part| part.iter().map(move |&change| (change, part)));
    all.max_by_key(|(change, _)| (visits[change.slot], change.slot.abs_diff(slots / 2)))
}

fn at_end(layers: &[Parts], end: usize) -> impl Iterator<Item = &[Change]> {
    layers.iter().map(move |parts| &parts.ends[end][..]).filter(|part| !part.is_empty())
}
