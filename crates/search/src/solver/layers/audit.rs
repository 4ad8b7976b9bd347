//! Finds where the steps overrate a layer, and what to remember so that they would not.

use super::contexts::EMPTY;
use super::layer::{Lift, UnitLayer};
use super::steps::{Steps, UNIT};
use crate::Stop;
use crate::solver::progress::Progress;

/// The most runs that one layer adds to the contexts at once.
const MOST_LESSONS: usize = 12;

/// By how many units one step is overrated.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Excess {
    units: i64,
    junction: usize,
    context: usize,
}

/// Runs to learn from those `layers` that are overrated by more than `tolerated` bits.
pub(super) fn lessons(
    steps: &Steps,
    layers: &[UnitLayer],
    tolerated: f64,
    progress: &mut Progress,
) -> Result<Vec<Vec<Lift>>, Stop> {
    let mut runs = Vec::new();
    for layer in layers {
        let excesses = excesses(steps, &layer.0, progress)?;
        if excesses.iter().map(|excess| excess.units).sum::<i64>() as f64 * UNIT > tolerated {
            runs.extend(longer_runs(steps, &layer.0, excesses).take(MOST_LESSONS));
        }
    }
    Ok(runs)
}

/// Compares each step with the one that forgets nothing.
fn excesses(steps: &Steps, lifts: &[Lift], progress: &mut Progress) -> Result<Vec<Excess>, Stop> {
    let (mut row, mut later_row) = (Vec::new(), Vec::new());
    let (mut context, mut all_raised, mut excesses) = (EMPTY, true, Vec::new());
    for junction in (0..steps.gains.len()).rev() {
        let (lift, later) = (lifts[junction], lifts[junction + 1]);
        context = steps.contexts.after(context, later);
        all_raised &= later == Lift::Both;
        core::mem::swap(&mut row, &mut later_row);
        steps.base.step_back(junction, later, &later_row, &mut row)?;
        progress.spend(12 * row.len() + 200)?;
        if (lift, later) == (Lift::Neither, Lift::Neither) {
            continue;
        }
        let exact =
            steps.weigh(junction, &steps.base.junction(junction), later, all_raised, &row)?;
        let units = steps.gains[junction][context][lift as usize] - exact[lift as usize];
        if units > 1 {
            excesses.push(Excess { units, junction, context });
        }
    }
    Ok(excesses)
}

/// Runs that reach further both ways than the contexts with the greatest excesses.
fn longer_runs(
    steps: &Steps,
    lifts: &[Lift],
    mut excesses: Vec<Excess>,
) -> impl Iterator<Item = Vec<Lift>> {
    excesses.sort_unstable_by(|left, right| right.cmp(left));
    let (worst, mut taught) = (excesses.first().map_or(0, |excess| excess.units), Vec::new());
    let large = excesses.into_iter().take_while(move |excess| excess.units > worst / 4);
    large.filter_map(move |Excess { junction, context, .. }| {
        if taught.contains(&(context, lifts[junction])) {
            return None;
        }
        taught.push((context, lifts[junction]));
        let (newest, known) = (junction + 1, steps.contexts.all()[context].length);
        let forgotten = (newest + known..lifts.len()).find(|&at| lifts[at] != Lift::Both)?;
        let reach = 2 + known / 3;
        Some(lifts[newest.saturating_sub(reach)..lifts.len().min(forgotten + reach)].to_vec())
    })
}
