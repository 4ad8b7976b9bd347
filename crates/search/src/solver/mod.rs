//! The optimiser: layers for many slots, planes for few, a local search, and exact counts for ties.

mod branch;
mod climb;
mod frontier;
mod layers;
mod method;
mod plane;
mod probe;
mod program;
mod progress;
mod simplex;
mod space;
mod tables;
#[cfg(test)]
mod tests;
mod ties;
mod tree;

use core::ops::ControlFlow;
use core::time::Duration;

use gtbr_core::limits;
use web_time::Instant;

use self::method::Method;
use self::progress::Progress;
use self::space::{GridPoint, Space};
use self::tables::Tables;
use self::tree::{Goal, Tree};
use crate::{Budgets, Problem, Report, Stop};

/// A solve takes a few pivots for each slot, so one that takes this many is cycling.
const PIVOTS_PER_SLOT: usize = 400;

/// Finds the regulator with the highest utility, and proves it if `time_limit` allows.
///
/// The observer gets a report at once, whenever a better regulator turns up, about twenty times
/// a second besides, and at the end. It can break to cancel. The last report is also returned.
pub fn optimize(
    problem: &Problem,
    time_limit: Duration,
    observer: &mut dyn FnMut(&Report) -> ControlFlow<()>,
) -> Report {
    reshare((*problem).into(), time_limit, observer)
}

/// [`optimize`] for any `budgets`. The report's problem is the nearest standard one, and its
/// standard bits are those of the most even share.
pub fn reshare(
    budgets: Budgets,
    time_limit: Duration,
    observer: &mut dyn FnMut(&Report) -> ControlFlow<()>,
) -> Report {
    optimize_with_patience(budgets, time_limit, observer, PIVOTS_PER_SLOT * budgets.nearest.slots())
}

/// [`optimize`], where a linear program fails after `most_pivots`.
fn optimize_with_patience(
    budgets: Budgets,
    time_limit: Duration,
    observer: &mut dyn FnMut(&Report) -> ControlFlow<()>,
    most_pivots: usize,
) -> Report {
    let started = Instant::now();
    let space = &Space::new(budgets);
    let mut tables = Tables::new(space);
    let mut progress = Progress::new(space, tables.score(), started, time_limit, observer);
    let outcome = search(Tree { space, tables: &mut tables, progress: &mut progress, most_pivots });
    let stop = outcome.as_ref().err().copied().unwrap_or(Stop::Finished);
    let (optima, all_optima) = outcome.unwrap_or_else(|_| only_the_best(&progress));
    progress.finish(optima, all_optima, stop)
}

/// The optima, and whether they are all there are.
fn search(tree: Tree) -> Result<(Vec<GridPoint>, bool), Stop> {
    let space = tree.space;
    if let Some(point) = space.unhindered() {
        tree.tables.load(&point);
        tree.progress.offer(&point, tree.tables.score());
        tree.progress.tighten(tree.progress.best);
        return Ok((vec![point], true));
    }
    tree.progress.check_in()?;
    for method in Method::plan(&space.budgets) {
        match method {
            Method::Climb => climb::climb(space, tree.tables, tree.progress)?,
            Method::Layers { allowance } => tree
                .progress
                .trial(allowance, |progress| layers::search(space, tree.tables, progress))?,
            Method::Planes => return search_under_planes(tree),
        }
        tree.progress.check_in()?;
        if tree.progress.proven() && !lists_ties(space) {
            return Ok(only_the_best(tree.progress));
        }
    }
    Err(Stop::Stalled)
}

fn search_under_planes(mut tree: Tree) -> Result<(Vec<GridPoint>, bool), Stop> {
    let space = tree.space;
    if !tree.search(Goal::Proof)? && !tree.progress.proven() {
        return Err(Stop::SolverFailed);
    }
    tree.progress.check_in()?;
    let found_all = lists_ties(space) && tree.search(Goal::Ties)? && !tree.progress.crowded;
    Ok(match ties::settle(space, tree.progress)? {
        Some(optima) => (optima, found_all),
        None => only_the_best(tree.progress),
    })
}

fn lists_ties(space: &Space) -> bool {
    limits::SEARCH_TIE_SLOTS.check(space.problem.slots()).is_ok()
}

fn only_the_best(progress: &Progress) -> (Vec<GridPoint>, bool) {
    (vec![progress.leaders[0].1.clone()], false)
}

/// Sums in several lanes, which the compiler can turn into vector instructions.
fn dot(left: &[f64], right: &[f64]) -> f64 {
    let ((left, left_rest), (right, right_rest)) = (left.as_chunks::<8>(), right.as_chunks::<8>());
    let mut lanes = [0.0; 8];
    for (left, right) in left.iter().zip(right) {
        lanes = core::array::from_fn(|lane| lanes[lane] + left[lane] * right[lane]);
    }
    let rest: f64 = left_rest.iter().zip(right_rest).map(|(left, right)| left * right).sum();
    lanes.iter().sum::<f64>() + rest
}
