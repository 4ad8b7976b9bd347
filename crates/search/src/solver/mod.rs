//! The optimiser: a local search, then branch and bound under planes, then exact counts.

mod frontier;
mod plane;
mod progress;
mod simplex;
mod space;
mod tables;
mod ties;
mod tree;

use core::ops::ControlFlow;
use core::time::Duration;

use gtbr_core::limits;
use web_time::Instant;

use self::progress::Progress;
use self::space::{Point, Space};
use self::tables::Tables;
use self::tree::{Goal, Tree};
use crate::{Problem, Report, Stop};

/// Finds the regulator with the highest utility, and proves it if `time_limit` allows.
///
/// The observer gets a report at once, whenever a better regulator turns up, about twenty times
/// a second besides, and at the end. It can break to cancel. The last report is also returned.
pub fn optimize(
    problem: &Problem,
    time_limit: Duration,
    observer: &mut dyn FnMut(&Report) -> ControlFlow<()>,
) -> Report {
    let started = Instant::now();
    let space = Space::new(*problem);
    let mut tables = Tables::new(&space);
    let mut progress = Progress::new(&space, tables.score(), started, time_limit, observer);
    let outcome = search(&space, &mut tables, &mut progress);
    let stop = outcome.as_ref().err().copied().unwrap_or(Stop::Finished);
    let (optima, all_optima) = outcome.unwrap_or_else(|_| only_the_best(&progress));
    progress.finish(optima, all_optima, stop)
}

/// The optima, and whether they are all there are.
fn search<'a>(
    space: &'a Space,
    tables: &mut Tables<'a>,
    progress: &mut Progress<'a>,
) -> Result<(Vec<Point>, bool), Stop> {
    if let Some(point) = space.unhindered() {
        tables.load(&point);
        progress.offer(&point, tables.score());
        progress.tighten(progress.best);
        return Ok((vec![point], true));
    }
    progress.check_in()?;
    Tree::search(space, tables, progress, Goal::Proof)?;
    let list_all = limits::SEARCH_TIE_SLOTS.check(space.problem.slots()).is_ok();
    if list_all {
        progress.check_in()?;
        Tree::search(space, tables, progress, Goal::Ties)?;
    }
    Ok(match ties::settle(space, progress)? {
        Some(optima) => (optima, list_all && !progress.crowded),
        None => only_the_best(progress),
    })
}

fn only_the_best(progress: &Progress) -> (Vec<Point>, bool) {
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
