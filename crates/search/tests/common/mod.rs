//! What the tests and the benchmark compare the optimiser with.
#![allow(dead_code, reason = "each test binary uses its own part")]

pub(crate) mod exhaustive;
pub(crate) mod known;

use std::ops::ControlFlow;
use std::time::Duration;

use gtbr_core::Regulator;
use gtbr_search::{Problem, Report, optimize};

pub(crate) fn problem(slots: usize, rate: u64, depth: u64) -> Problem {
    Problem::new(slots, rate, depth).unwrap()
}

pub(crate) fn go_on<T>(_: &T) -> ControlFlow<()> {
    ControlFlow::Continue(())
}

pub(crate) fn solve(problem: &Problem) -> Report {
    optimize(problem, Duration::MAX, &mut go_on)
}

pub(crate) fn regulator(problem: &Problem, increments: &[u64], depths: &[u64]) -> Regulator {
    Regulator::new(increments.to_vec(), depths.to_vec())
        .and_then(|regulator| regulator.with_token_bits(problem.token_bits()))
        .and_then(|regulator| regulator.with_initial_tokens(problem.initial_tokens()))
        .unwrap()
}

#[track_caller]
pub(crate) fn assert_close(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-9 + 1e-12 * expected.abs(), "{found} is not {expected}");
}

/// Checks what every report promises, finished or not, against the core crate's utility.
#[track_caller]
pub(crate) fn assert_honest(report: &Report) {
    let problem = report.problem;
    let slots = problem.slots() as u64;
    assert_close(report.standard_bits, problem.standard().utility().unwrap().bits);
    assert!(report.standard_bits <= report.optimal_bits);
    assert!(report.optimal_bits <= report.upper_bound_bits && report.upper_bound_bits.is_finite());
    assert!(!report.proven || report.gap_bits() <= 1e-7 + 1e-15 * report.optimal_bits);
    assert!(report.proven || !report.all_optima && report.gap_bits() > 0.0);
    let used = |optimum: &Regulator| optimum.depths().iter().sum::<u64>();
    assert_eq!(used(&report.optima[0]) + report.unused_depth, (slots - 1) * problem.depth());
    for optimum in &report.optima {
        assert_eq!(optimum.increments().iter().sum::<u64>(), slots * problem.rate());
        assert!(optimum.increments().iter().all(|&increment| increment <= problem.depth()));
        assert!(used(optimum) <= (slots - 1) * problem.depth());
        assert_eq!(optimum.depths(), &optimum.reach()[1..problem.slots()]);
        assert_eq!(optimum.initial_tokens(), problem.initial_tokens());
        assert_close(optimum.utility().unwrap().bits, report.optimal_bits);
    }
}
