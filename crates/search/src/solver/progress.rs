//! The best regulators so far, the bound, the clock and the observer.

use core::ops::ControlFlow;
use core::time::Duration;

use gtbr_core::limits;
use web_time::Instant;

use super::space::{GridPoint, Space, total_depth};
use crate::{PROOF_TOLERANCE_BITS, Report, Stop};

/// Scores this close may be equal but for rounding, so only exact counts can rank them.
pub(super) const NEAR_TIE: f64 = 1e-9;
const HEARTBEAT: Duration = Duration::from_millis(50);
const WORK_PER_GLANCE: usize = 50_000;

pub(super) struct Progress<'a> {
    space: &'a Space,
    standard: f64,
    /// The highest score found.
    pub(super) best: f64,
    /// The points that nearly tie with the best, with their scores, the best first.
    pub(super) leaders: Vec<(f64, GridPoint)>,
    /// Whether a near tie was dropped for want of room.
    pub(super) crowded: bool,
    bound: f64,
    started: Instant,
    time_limit: Duration,
    next_report: Duration,
    work: usize,
    /// The work that is left before a [`trial`](Self::trial) is given up.
    allowance: u64,
    observer: &'a mut dyn FnMut(&Report) -> ControlFlow<()>,
}

impl<'a> Progress<'a> {
    pub(super) fn new(
        space: &'a Space,
        standard: f64,
        started: Instant,
        time_limit: Duration,
        observer: &'a mut dyn FnMut(&Report) -> ControlFlow<()>,
    ) -> Self {
        // Slot k has at most Bₖ₋₁ + rₖ + 1 lengths, whose product is largest when they are equal.
        let slots = space.problem.slots() as f64;
        let at_hand = space.budgets.total_tokens() as f64 + space.budget as f64;
        Self {
            space,
            standard,
            best: standard,
            leaders: vec![(standard, space.standard())],
            crowded: false,
            bound: slots * (at_hand / slots + 1.0).log2(),
            started,
            time_limit,
            next_report: Duration::ZERO,
            work: 0,
            allowance: u64::MAX,
            observer,
        }
    }

    /// The point with the highest score found.
    pub(super) fn leader(&self) -> &GridPoint {
        &self.leaders[0].1
    }

    /// Keeps `point` if it is allowed and is the best so far, or nearly ties with it.
    pub(super) fn offer(&mut self, point: &[i64], score: f64) {
        let worth_keeping = score >= self.best - NEAR_TIE
            && total_depth(point) <= self.space.budget
            && self.space.allows_increments(point)
            && self.leaders.iter().all(|(_, leader)| leader != point);
        if !worth_keeping {
            return;
        }
        if score > self.best {
            if score > self.best + NEAR_TIE {
                self.crowded = false;
                self.next_report = Duration::ZERO;
            }
            self.best = score;
            self.leaders.retain(|(other, _)| *other >= score - NEAR_TIE);
            self.leaders.insert(0, (score, point.to_vec()));
        } else {
            self.leaders.push((score, point.to_vec()));
        }
        if limits::SEARCH_TIES.check(self.leaders.len()).is_err() {
            self.leaders.pop();
            self.crowded = true;
        }
    }

    /// Takes note that no point scores above both `bound` and the best.
    pub(super) fn tighten(&mut self, bound: f64) {
        let was_proven = self.proven();
        self.bound = self.bound.min(bound.max(self.best));
        if self.proven() && !was_proven {
            self.next_report = Duration::ZERO;
        }
    }

    /// A part of the space whose bound is below this needs no more search for a proof.
    pub(super) fn cutoff(&self) -> f64 {
        self.best + 0.9 * PROOF_TOLERANCE_BITS
    }

    /// The rest of the tolerance is room for the rounding of the best score itself.
    pub(super) fn proven(&self) -> bool {
        self.bound - self.best <= 0.95 * PROOF_TOLERANCE_BITS
    }

    /// Counts `work` in rough arithmetic steps, and looks at the clock once enough is done.
    pub(super) fn spend(&mut self, work: usize) -> Result<(), Stop> {
        self.work = self.work.saturating_add(work);
        self.allowance = self.allowance.checked_sub(work as u64).ok_or(Stop::Stalled)?;
        if self.work < WORK_PER_GLANCE { Ok(()) } else { self.check_in() }
    }

    /// Runs a `method` that may not suit the problem, for at most `allowance` of work.
    /// Only a cancel or the time limit is an error.
    pub(super) fn trial(
        &mut self,
        allowance: u64,
        method: impl FnOnce(&mut Self) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        self.allowance = allowance;
        let outcome = method(self);
        self.allowance = u64::MAX;
        match outcome {
            Ok(()) | Err(Stop::Stalled | Stop::MemoryLimit) => self.check_in(),
            Err(stop) => Err(stop),
        }
    }

    /// Reports if there is news or it is time to, and says whether the search may go on.
    pub(super) fn check_in(&mut self) -> Result<(), Stop> {
        self.work = 0;
        let elapsed = self.started.elapsed();
        if elapsed >= self.next_report {
            self.next_report = elapsed + HEARTBEAT;
            let report = self.report(vec![self.leaders[0].1.clone()], false, None);
            if (self.observer)(&report).is_break() {
                return Err(Stop::Cancelled);
            }
        }
        if elapsed < self.time_limit { Ok(()) } else { Err(Stop::TimeLimit) }
    }

    pub(super) fn finish(self, optima: Vec<GridPoint>, all_optima: bool, stop: Stop) -> Report {
        let report = self.report(optima, all_optima, Some(stop));
        // Nothing is left to cancel.
        let _ = (self.observer)(&report);
        report
    }

    fn report(&self, found: Vec<GridPoint>, all_optima: bool, stop: Option<Stop>) -> Report {
        let (space, problem) = (self.space, self.space.problem);
        let mirrors: Vec<_> = found.iter().filter_map(|point| space.mirror(point)).collect();
        let mut optima: Vec<GridPoint> = Vec::new();
        for point in found.into_iter().chain(mirrors) {
            let increments =
                |point: &GridPoint| point.iter().step_by(2).copied().collect::<Vec<_>>();
            let key = (increments(&point), &point);
            if let Err(at) = optima.binary_search_by(|other| (increments(other), other).cmp(&key)) {
                optima.insert(at, point);
            }
        }
        let contents = f64::from(problem.token_bits()) * space.budgets.total_tokens() as f64;
        let optimal_bits = contents + self.best;
        // Beside billions of bits, a gap that is still open could round to nothing.
        let least_bound = if self.proven() { optimal_bits } else { optimal_bits.next_up() };
        Report {
            problem,
            standard_bits: contents + self.standard,
            optimal_bits,
            upper_bound_bits: least_bound.max(contents + self.bound),
            proven: self.proven(),
            unused_depth: space.budgets.depth - total_depth(&optima[0]) as u64,
            optima: optima.iter().filter_map(|point| space.regulator(space.slots(point))).collect(),
            all_optima,
            elapsed_seconds: self.started.elapsed().as_secs_f64(),
            stop,
        }
    }
}
