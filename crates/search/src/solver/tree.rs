//! Branch and bound, the highest bound first.

use std::rc::Rc;

use gtbr_core::limits;

use super::branch::Branch;
use super::frontier::Frontier;
use super::plane;
use super::probe::Probe;
use super::program::{FEASIBLE, Program};
use super::progress::{NEAR_TIE, Progress};
use super::simplex::{Constraint, Dense};
use super::space::{Fence, GridPoint, Space, real};
use super::tables::Tables;
use crate::Stop;

/// A branch that needs more planes than this for each coordinate is going in circles.
const MOST_PLANES: usize = 2000;

/// What a search is after, which decides what it may prune.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// A bound within the tolerance of the best score.
    Proof,
    /// Every point that nearly ties with the best.
    Ties,
}

/// What the planes make of a branch.
enum Relaxation {
    /// Its bound is below the cutoff.
    Closed,
    /// This point in it is above the cutoff, so no plane can close it.
    Split(Vec<f64>),
    /// Its program could not be solved.
    Failed,
}

pub(super) struct Tree<'a, 's> {
    pub(super) space: &'a Space,
    pub(super) tables: &'s mut Tables<'a>,
    pub(super) progress: &'s mut Progress<'a>,
    /// The pivots after which one solve counts as failed.
    pub(super) most_pivots: usize,
}

impl Tree<'_, '_> {
    /// Searches as far as it can, and says whether it closed every branch.
    pub(super) fn search(&mut self, goal: Goal) -> Result<bool, Stop> {
        let root = self.root()?;
        let cold_start = Rc::clone(&root.basis);
        // In order of their bounds.
        let mut open = vec![root];
        let (mut highest_left_behind, mut all_closed) = (f64::MIN, true);
        let mut splits = 0_u64;
        while let Some(mut branch) = open.pop() {
            let elsewhere =
                highest_left_behind.max(open.last().map_or(f64::MIN, |next| next.bound));
            let mut outcome = self.relax(&mut branch, goal, elsewhere)?;
            if let Relaxation::Failed = outcome {
                branch.basis = Rc::clone(&cold_start);
                outcome = self.relax(&mut branch, goal, elsewhere)?;
            }
            if let Relaxation::Split(x) = outcome {
                if !has_room_for_a_basis(open.len(), x.len())? {
                    branch.basis = Rc::clone(&cold_start);
                }
                let at = open.partition_point(|other| other.bound <= branch.bound);
                open.splice(at..at, self.split(branch, &x));
                splits += 1;
            } else {
                // A failed branch stays in the overall bound, so it is never pruned.
                highest_left_behind = highest_left_behind.max(branch.bound);
                all_closed &= matches!(outcome, Relaxation::Closed);
            }
            // Where the utility is flat to rounding, the near ties are without number.
            if goal == Goal::Ties
                && (!all_closed || limits::SEARCH_TIE_SPLITS.check(splits).is_err())
            {
                return Ok(false);
            }
        }
        self.progress.tighten(highest_left_behind);
        Ok(all_closed)
    }

    fn root(&mut self) -> Result<Branch, Stop> {
        let mut frontier = Frontier::default();
        frontier.offer(self.progress.leader(), self.progress.best, || true);
        let x = real(self.progress.leader());
        let plane = plane::touching(&x, self.space, self.tables, self.progress, &mut |_, _| {})?;
        let basis = Rc::new([Constraint::Dense(Rc::new(plane))]);
        Ok(Branch { bound: f64::INFINITY, fences: Vec::new(), basis, frontier })
    }

    /// A branch whose bound is below this holds nothing that the search is after.
    fn cutoff(&self, goal: Goal) -> f64 {
        match goal {
            Goal::Proof => self.progress.cutoff(),
            Goal::Ties => self.progress.best - NEAR_TIE,
        }
    }

    /// Lowers the bound of `branch` plane by plane. No other branch is above `elsewhere`.
    fn relax(
        &mut self,
        branch: &mut Branch,
        goal: Goal,
        elsewhere: f64,
    ) -> Result<Relaxation, Stop> {
        if branch.bound < self.cutoff(goal) {
            return Ok(Relaxation::Closed);
        }
        let (space, dimension) = (self.space, self.space.dimension());
        let rules = rules(space, &branch.fences);
        let mut program = Program::new(&space.ranges, &branch.basis, rules, self.progress)?;
        let mut probe = Probe::new(dimension);
        for _ in 0..MOST_PLANES * dimension {
            let solution = program.solve(self.most_pivots, self.progress)?;
            branch.bound = branch.bound.min(solution.bound);
            self.progress.tighten(branch.bound.max(elsewhere));
            let cutoff = self.cutoff(goal);
            if branch.bound < cutoff {
                return Ok(Relaxation::Closed);
            }
            let (vertex, height) = program.simplex().vertex().split_at(dimension);
            if !solution.optimal || !height[0].is_finite() {
                break;
            }
            let height = height[0];

            let centre = match branch.frontier.mixture(space.budget) {
                // Once half of the gap is there to stay, more planes are wasted.
                Some((x, floor)) if floor > cutoff && branch.bound - floor < floor - cutoff => {
                    branch.basis = program.simplex().basis().into();
                    return Ok(Relaxation::Split(x));
                }
                Some((x, _)) => x,
                None => {
                    let best = branch.frontier.best_at(program.simplex().price_of_depth());
                    best.map_or_else(|| vertex.to_vec(), real)
                }
            };
            let x = probe.aim(&centre, vertex);
            let Branch { frontier, fences, .. } = branch;
            let plane =
                plane::touching(&x, space, self.tables, self.progress, &mut |point, score| {
                    frontier.offer(point, score, || {
                        fences.iter().all(|fence| fence.admits(point))
                            && space.allows_increments(point)
                    });
                })?;
            if !probe.record(program.cut(plane)) {
                if branch.bound > height + 100.0 * FEASIBLE {
                    break;
                }
                branch.basis = program.simplex().basis().into();
                return Ok(Relaxation::Split(x));
            }
        }
        Ok(Relaxation::Failed)
    }

    fn split(&mut self, branch: Branch, x: &[f64]) -> Vec<Branch> {
        if let Some(halves) = branch.halves(x) {
            return halves.into();
        }
        // No part will hold this point, so it must be scored now.
        let point: GridPoint = x.iter().map(|x| x.round() as i64).collect();
        if self.space.fences().iter().all(|fence| fence.admits(&point)) {
            self.tables.load(&point);
            self.progress.offer(&point, self.tables.score());
        }
        branch.without(&point)
    }
}

/// Whether `open` branches may each keep a basis, or an error if they hardly fit without.
fn has_room_for_a_basis(open: usize, dimension: usize) -> Result<bool, Stop> {
    let fits = |vectors: usize| {
        let bytes = 8 * vectors as u64 * dimension as u64 * open as u64;
        limits::SEARCH_BYTES.check(bytes).is_ok()
    };
    if fits(16) { Ok(fits(dimension)) } else { Err(Stop::MemoryLimit) }
}

/// The constraints of the space and of one branch.
fn rules(space: &Space, fences: &[Fence]) -> impl Iterator<Item = Constraint> {
    let depths = [1.0, -1.0].into_iter().cycle().take(space.dimension());
    let budget = Dense { normal: depths.chain([0.0]).collect(), most: space.budget as f64 };
    let fences = [&space.fences(), fences].concat();
    fences.into_iter().map(Constraint::Fence).chain([Constraint::Dense(Rc::new(budget))])
}
