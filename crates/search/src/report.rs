use gtbr_core::Regulator;
use gtbr_core::limits::Grouped;
use serde::{Deserialize, Serialize};

use crate::Problem;

/// An optimum is proven once the upper bound is at most this far above it.
pub const PROOF_TOLERANCE_BITS: f64 = 1e-7;

/// What the optimiser knows at one moment. Every report is a complete and valid answer.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    /// The problem that is being solved.
    pub problem: Problem,
    /// The utility of the standard regulator.
    pub standard_bits: f64,
    /// The utility of the best regulator found.
    pub optimal_bits: f64,
    /// No regulator within the constraints has a higher utility.
    pub upper_bound_bits: f64,
    /// Whether the bound is within [`PROOF_TOLERANCE_BITS`] of `optimal_bits`.
    pub proven: bool,
    /// The best regulators found, at least one, in order of their increments.
    /// Depths are cut to what tokens can reach.
    pub optima: Vec<Regulator>,
    /// How much of (N − 1)B the first of the `optima` leaves unused.
    pub unused_depth: u64,
    /// Whether `optima` holds every optimum, rather than those found and their mirrors.
    pub all_optima: bool,
    /// The time since the search began.
    pub elapsed_seconds: f64,
    /// Why the search ended, or `None` while it runs.
    pub stop: Option<Stop>,
}

/// Why a search ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Stop {
    /// Nothing was left to do.
    Finished,
    /// The time ran out.
    TimeLimit,
    /// The observer asked to stop.
    Cancelled,
    /// A linear program could not be solved, so its branch stays open.
    SolverFailed,
    /// The open branches filled the memory set aside for them.
    MemoryLimit,
    /// No method that suits a problem of this size can narrow the gap any further.
    Stalled,
}

impl Report {
    /// How far the best regulator found can be from the optimum.
    pub fn gap_bits(&self) -> f64 {
        self.upper_bound_bits - self.optimal_bits
    }

    /// What the best regulator found gains over the standard one.
    pub fn gain_bits(&self) -> f64 {
        self.optimal_bits - self.standard_bits
    }

    /// The gain as a percentage of the standard regulator's utility, or 0 if that is 0.
    pub fn gain_percent(&self) -> f64 {
        percent(self.gain_bits(), self.standard_bits)
    }

    /// Sentences on why the search ended, on ties, and on the rules that the optimum keeps.
    pub fn notes(&self) -> Vec<String> {
        let unused =
            format!("A depth of {} is left over, as no token can reach it.", self.unused_depth);
        let rules = format!(
            "The search keeps to the paper's rules: {} tokens arrive in all, at most {} of them in \
             one slot (rₖ ≤ B), and the depths add up to at most {}. A regulator outside these \
             rules may carry more.",
            Grouped(self.problem.total_tokens() - self.problem.initial_tokens()),
            Grouped(self.problem.depth()),
            Grouped(self.problem.total_depth()),
        );
        let notes = [
            match self.stop {
                Some(Stop::TimeLimit) => Some("The time limit ended the search."),
                Some(Stop::SolverFailed) => {
                    Some("A linear program failed, so its branch stays open.")
                }
                Some(Stop::MemoryLimit) => Some("The search ran out of room for open branches."),
                Some(Stop::Stalled) => Some(
                    "More time would not help. With this many slots, a proof needs a bucket that is \
                     shallow beside both the rate and the number of slots.",
                ),
                _ => None,
            },
            Some(match (self.all_optima, self.optima.len()) {
                (true, 1) => "This is the only optimal regulator.",
                (true, _) => {
                    "These are all the optimal regulators, and they carry exactly the same amount."
                }
                (false, 1) => "Other regulators may carry just as much as this one.",
                (false, _) => {
                    "The regulators listed carry the same amount, as a regulator and its mirror image in time always do. Others may carry just as much."
                }
            }),
            (self.unused_depth > 0).then_some(&unused),
            (!self.problem.covered_by_paper())
                .then_some("The paper covers only 2r ≤ B ≤ 5r, so not this case."),
            (self.problem.slots() > 1).then_some(&rules),
        ];
        notes.into_iter().flatten().map(String::from).collect()
    }
}

pub(crate) fn percent(part: f64, whole: f64) -> f64 {
    if whole > 0.0 { 100.0 * part / whole } else { 0.0 }
}
