//! Every claim, tried on many problems.

use core::ops::{ControlFlow, RangeInclusive};
use core::time::Duration;
use std::rc::Rc;

use gtbr_core::{Regulator, limits};
use serde::{Deserialize, Serialize};
use web_time::Instant;

use super::Claim;
use super::check::{Case, Doubt};
use crate::{Axis, Error, Problem, Report, Stop, optimize};

/// The problems of a [`Survey`]: those that the paper speaks of, out of the ones asked for.
///
/// It speaks of two slots or more with 2r ≤ B ≤ 5r, one bit per token and an empty bucket.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Cases(Vec<Problem>);

impl Cases {
    /// One problem.
    pub fn one(problem: Problem) -> Self {
        let in_model = problem.token_bits() == 1 && problem.initial_tokens() == 0;
        let spoken_of = in_model && problem.slots() > 1 && problem.covered_by_paper();
        Self(spoken_of.then_some(problem).into_iter().collect())
    }

    /// Every combination of N, r and B from three ranges.
    ///
    /// # Errors
    ///
    /// A range is empty, the combinations are too many, or one of them is past a limit.
    pub fn ranges(
        slots: RangeInclusive<u64>,
        rates: RangeInclusive<u64>,
        depths: RangeInclusive<u64>,
    ) -> Result<Self, Error> {
        let combinations = (Axis::Slots.count(&slots)?)
            .saturating_mul(Axis::Rate.count(&rates)?)
            .saturating_mul(Axis::Depth.count(&depths)?);
        limits::SEARCH_CASES.check(combinations)?;
        limits::SEARCH_SLOTS.check(*slots.end())?;
        limits::TOKENS.check(*rates.end())?;
        let mut problems = Vec::new();
        for slots in slots.filter(|&slots| slots > 1) {
            for rate in rates.clone().filter(|&rate| rate > 0) {
                for depth in (2 * rate).max(*depths.start())..=(5 * rate).min(*depths.end()) {
                    problems.push(Problem::new(slots as usize, rate, depth)?);
                }
            }
        }
        Ok(Self(problems))
    }

    /// The problems, in the order in which they are checked.
    pub fn problems(&self) -> &[Problem] {
        &self.0
    }
}

/// How every claim fares on some [`Cases`], as far as they are checked.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Survey {
    /// One finding for each of [`Claim::ALL`].
    pub findings: Vec<Finding>,
    /// How many cases are checked.
    pub checked: usize,
    /// How many cases there are.
    pub total: usize,
    /// Why the survey ended, or `None` while it runs.
    pub stop: Option<Stop>,
}

/// How one claim fares on the cases checked.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Finding {
    /// The claim.
    pub claim: Claim,
    /// The sum of it.
    pub verdict: Verdict,
    /// The cases in which it holds.
    pub holds: usize,
    /// The cases in which it fails.
    pub fails: usize,
    /// The cases with an unproven optimum, or with ties that are not all known and could matter.
    pub undecided: usize,
}

/// Whether a claim holds on the cases checked.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Verdict {
    /// It holds wherever it applies.
    Holds,
    /// It fails, first on this case.
    Fails(Box<Counterexample>),
    /// No case refutes it, but some are undecided, or none that it applies to is checked yet.
    Undecided,
    /// It says nothing about any of the cases.
    DoesNotApply,
}

/// A case in which a claim is proven to fail.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Counterexample {
    /// The problem: a case, or its neighbour if the claim compares problems.
    pub problem: Problem,
    /// The regulator that shows the failure.
    pub regulator: Regulator,
    /// One sentence with the numbers.
    pub explanation: String,
}

impl Survey {
    /// Checks every claim on `cases`, the smallest N first, within `time_limit` in all.
    ///
    /// The observer sees the survey at once, after each case and while a case is being solved.
    /// It can break to cancel.
    pub fn run(
        cases: &Cases,
        time_limit: Duration,
        observer: &mut dyn FnMut(&Self) -> ControlFlow<()>,
    ) -> Self {
        let findings = Claim::ALL.iter().copied().map(Finding::new).collect();
        let mut survey = Self { findings, checked: 0, total: cases.0.len(), stop: None };
        let mut solver = Solver {
            started: Instant::now(),
            time_limit,
            observer,
            solved: Vec::new(),
            cancelled: false,
        };
        let stop = cases.0.iter().try_for_each(|&problem| {
            solver.show(&survey);
            solver.may_go_on()?;
            solver.forget_all_but_neighbours(&problem);
            let mut case = Case { problem, solve: &mut |problem| solver.solve(problem, &survey) };
            let outcomes: Vec<_> = Claim::ALL.iter().map(|&claim| case.check(claim)).collect();
            for (finding, outcome) in survey.findings.iter_mut().zip(outcomes) {
                finding.record(outcome);
            }
            survey.checked += 1;
            if solver.cancelled { Err(Stop::Cancelled) } else { Ok(()) }
        });
        if survey.checked == survey.total {
            for finding in &mut survey.findings {
                if finding.holds + finding.fails + finding.undecided == 0 {
                    finding.verdict = Verdict::DoesNotApply;
                }
            }
        }
        survey.stop = Some(stop.err().unwrap_or(Stop::Finished));
        solver.show(&survey);
        survey
    }
}

impl Finding {
    fn new(claim: Claim) -> Self {
        Self { claim, verdict: Verdict::Undecided, holds: 0, fails: 0, undecided: 0 }
    }

    fn record(&mut self, outcome: Result<(), Doubt>) {
        match outcome {
            Ok(()) => self.holds += 1,
            Err(Doubt::Undecided) => self.undecided += 1,
            Err(Doubt::DoesNotApply) => return,
            Err(Doubt::Fails(counterexample)) => {
                if self.fails == 0 {
                    self.verdict = Verdict::Fails(counterexample);
                }
                self.fails += 1;
            }
        }
        if self.fails == 0 {
            self.verdict = if self.undecided == 0 { Verdict::Holds } else { Verdict::Undecided };
        }
    }
}

/// Solves each problem once, on the survey's clock.
struct Solver<'a> {
    started: Instant,
    time_limit: Duration,
    observer: &'a mut dyn FnMut(&Survey) -> ControlFlow<()>,
    solved: Vec<Rc<Report>>,
    cancelled: bool,
}

impl Solver<'_> {
    fn time_left(&self) -> Duration {
        self.time_limit.saturating_sub(self.started.elapsed())
    }

    fn show(&mut self, survey: &Survey) {
        self.cancelled |= (self.observer)(survey).is_break();
    }

    fn may_go_on(&self) -> Result<(), Stop> {
        match (self.cancelled, self.time_left().is_zero()) {
            (true, _) => Err(Stop::Cancelled),
            (_, true) => Err(Stop::TimeLimit),
            _ => Ok(()),
        }
    }

    fn forget_all_but_neighbours(&mut self, of: &Problem) {
        self.solved.retain(|report| {
            report.problem.slots() == of.slots() && report.problem.rate() + 2 >= of.rate()
        });
    }

    fn solve(&mut self, problem: &Problem, survey: &Survey) -> Rc<Report> {
        if let Some(report) = self.solved.iter().rfind(|report| report.problem == *problem) {
            return Rc::clone(report);
        }
        // One hard problem must leave time for the others.
        let report = Rc::new(optimize(problem, self.time_left() / 3, &mut |_| {
            self.show(survey);
            if self.cancelled { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        }));
        self.solved.push(Rc::clone(&report));
        report
    }
}
