//! The optimiser over hundreds and thousands of slots.

mod common;

use std::ops::ControlFlow;
use std::time::Duration;

use common::{assert_honest, go_on, problem, solve};
use gtbr_search::{Problem, Report, Stop, optimize};
use serde::Deserialize;

/// Bounds on a gain that were computed independently of this crate, to eight places.
#[derive(Deserialize)]
struct KnownGain {
    slots: usize,
    rate: u64,
    depth: u64,
    gain_at_least: f64,
    gain_at_most: f64,
}

#[track_caller]
fn prove(problem: &Problem) -> Report {
    let report = solve(problem);
    assert_honest(&report);
    assert!(report.proven && report.stop == Some(Stop::Finished), "{problem:?}");
    report
}

#[test]
fn known_gains_are_found_and_proven() {
    let all: Vec<KnownGain> = serde_json::from_str(include_str!("common/horizons.json")).unwrap();
    for known in all {
        let gain = prove(&problem(known.slots, known.rate, known.depth)).gain_bits();
        assert!((known.gain_at_least - 1e-8..=known.gain_at_most + 1e-8).contains(&gain), "{gain}");
    }
}

#[test]
fn the_gain_has_levelled_off_long_before_the_limit_on_slots() {
    let [short, long] = [128, 10_000].map(|slots| prove(&problem(slots, 3, 9)));
    assert!((short.gain_bits() - long.gain_bits()).abs() < 1e-7);
    assert!(Problem::new(10_001, 3, 9).is_err());
}

#[test]
fn any_bits_per_token_and_a_modest_start_are_proven() {
    for (token_bits, initial) in [(0, 0), (8, 0), (1_000_000, 0), (1, 5), (0, 9), (1, 9)] {
        let problem = problem(200, 3, 9).with_token_bits(token_bits).unwrap();
        prove(&problem.with_initial_tokens(initial).unwrap());
    }
}

#[test]
fn a_cap_that_binds_in_every_slot_is_proven() {
    assert_eq!(prove(&problem(300, 3, 3)).optima[0].increments(), [3; 300]);
}

#[test]
fn every_report_on_the_way_brackets_the_optimum() {
    for problem in [problem(256, 1, 4), problem(300, 5, 17)] {
        let mut reports = Vec::new();
        let last = optimize(&problem, Duration::MAX, &mut |report| {
            reports.push(report.clone());
            ControlFlow::Continue(())
        });
        assert!(last.proven);
        for report in &reports {
            assert_honest(report);
            assert!(report.upper_bound_bits >= last.optimal_bits);
        }
    }
}

#[test]
fn a_cancel_or_a_time_limit_at_ten_thousand_slots_leaves_a_true_answer() {
    let problem = problem(10_000, 4, 12);
    let cancelled =
        optimize(&problem, Duration::MAX, &mut |report| match report.gain_bits() > 0.0 {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        });
    let timed_out = optimize(&problem, Duration::ZERO, &mut go_on);
    for (report, stop) in [(cancelled, Stop::Cancelled), (timed_out, Stop::TimeLimit)] {
        assert_honest(&report);
        assert_eq!((report.stop, report.proven), (Some(stop), false));
        assert!(report.upper_bound_bits - report.standard_bits > 1.653_952);
    }
}

#[test]
fn a_search_that_no_method_can_finish_ends_and_says_so() {
    // The bumps of so large a rate crowd the middle, and the planes stop at 512 slots.
    let report = solve(&problem(513, 60, 240));
    assert_honest(&report);
    assert_eq!((report.stop, report.proven), (Some(Stop::Stalled), false));
    assert!(report.gap_bits() < 1e-3 && report.notes()[0].starts_with("More time would not help."));
}
