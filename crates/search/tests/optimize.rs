//! The optimiser against known optima, exhaustive search and its own promises.

mod common;

use std::ops::ControlFlow;
use std::time::Duration;

use common::{assert_close, assert_honest, exhaustive, go_on, known, problem, solve};
use gtbr_search::{Problem, Report, Stop, optimize};

#[test]
fn known_optima_are_found_and_proven() {
    for known in known::table_one().iter().chain(&known::beyond_the_table()) {
        let report = solve(&known.problem());
        known.assert_matches(&report);
        assert_eq!(report.stop, Some(Stop::Finished));
    }
}

#[test]
fn optima_and_ties_are_those_of_exhaustive_search() {
    let sizes = [(2, 5, 12), (3, 4, 13), (4, 3, 9), (5, 2, 5), (6, 1, 3), (7, 1, 2)];
    for (slots, most_rate, most_depth) in sizes {
        for (token_bits, initial) in [(1, 0), (0, 0), (8, 0), (1, 2), (0, 1), (3, 7)] {
            for rate in 0..=most_rate {
                for depth in rate..=most_depth {
                    let problem = problem(slots, rate, depth).with_token_bits(token_bits).unwrap();
                    let problem = problem.with_initial_tokens(initial).unwrap();
                    let (report, (bits, optima)) = (solve(&problem), exhaustive::search(&problem));
                    assert_honest(&report);
                    assert!(report.proven && report.all_optima, "{problem:?}");
                    assert_eq!(report.optima, optima, "{problem:?}");
                    assert_close(report.optimal_bits, bits);
                }
            }
        }
    }
}

#[test]
fn one_slot_has_one_regulator_whatever_the_depth() {
    let report = solve(&problem(1, 3, 0));
    assert!(report.proven && report.all_optima);
    assert_eq!(report.optima, [report.problem.standard()]);
    assert_close(report.optimal_bits, 15_f64.log2());
}

#[test]
fn depth_that_no_token_can_reach_is_unused_and_costs_nothing() {
    let depth = 1_000_000_000_000_000;
    let report = solve(&problem(512, 2, depth));
    assert_honest(&report);
    assert!(report.all_optima);
    assert_eq!(report.optima[0].increments()[..2], [1024, 0]);
    assert_eq!(report.unused_depth, 511 * (depth - 1024));
}

#[test]
fn huge_tokens_and_a_huge_start_are_solved() {
    let base = problem(6, 3, 8);
    for problem in [base.with_token_bits(1_000_000_000), base.with_initial_tokens(1 << 49)] {
        let report = solve(&problem.unwrap());
        assert_honest(&report);
        assert!(report.proven);
    }
}

#[test]
fn beyond_eight_slots_the_mirror_is_listed_and_no_more_is_claimed() {
    let report = solve(&problem(16, 1, 4));
    let [first, second] = &report.optima[..] else { panic!("{:?}", report.optima) };
    assert!(first.depths().iter().eq(second.depths().iter().rev()));
    assert_eq!(first.count_flows(), second.count_flows());
    assert!(report.proven && !report.all_optima);
}

#[test]
fn ties_too_many_to_list_are_not_claimed_to_be_all() {
    // Near saturation, one unit of depth changes the utility by less than rounding does.
    let report = solve(&problem(8, 1500, 11_000));
    assert_honest(&report);
    assert!(report.proven && !report.all_optima);
    assert_eq!(report.stop, Some(Stop::Finished));
}

#[test]
fn every_report_brackets_the_optimum_and_improves_on_the_last() {
    for known in known::beyond_the_table() {
        let mut reports: Vec<Report> = Vec::new();
        let last = optimize(&known.problem(), Duration::MAX, &mut |report| {
            reports.push(report.clone());
            ControlFlow::Continue(())
        });
        assert_eq!(reports.last(), Some(&last));
        for report in &reports {
            assert_honest(report);
            assert!(report.upper_bound_bits >= known.optimal_bits - 1e-10);
        }
        for pair in reports.windows(2) {
            assert_eq!(pair[0].stop, None);
            assert!(pair[1].optimal_bits >= pair[0].optimal_bits);
            assert!(pair[1].upper_bound_bits <= pair[0].upper_bound_bits + 1e-10);
        }
    }
}

#[test]
fn cancelling_keeps_the_best_so_far_and_a_true_bound() {
    let problem = problem(20, 4, 12);
    let optimum = solve(&problem).optimal_bits;
    for patience in 0..3 {
        let (mut seen, mut best_seen) = (0, 0.0);
        let report = optimize(&problem, Duration::MAX, &mut |report| {
            (seen, best_seen) = (seen + 1, report.optimal_bits);
            if seen > patience { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        assert_honest(&report);
        assert_eq!(report.stop, Some(Stop::Cancelled));
        assert_eq!((seen, report.optimal_bits), (patience + 2, best_seen));
        assert!(report.upper_bound_bits >= optimum);
        assert_eq!(report.gain_bits() > 0.0, patience > 0);
    }
}

#[test]
fn a_time_limit_leaves_a_true_bound() {
    let known = known::beyond_the_table().pop().unwrap();
    for millis in [0, 1, 5, 25] {
        let report = optimize(&known.problem(), Duration::from_millis(millis), &mut go_on);
        assert_honest(&report);
        assert!(report.upper_bound_bits >= known.optimal_bits - 1e-10);
        assert!(report.proven || report.stop == Some(Stop::TimeLimit));
        assert!(millis > 0 || !report.proven);
    }
}

#[test]
fn the_paper_covers_twice_to_five_times_the_rate() {
    let covered = [5, 6, 15, 16].map(|depth| problem(4, 3, depth).covered_by_paper());
    assert_eq!(covered, [false, true, true, false]);
}

#[test]
fn bad_problems_are_refused_with_the_cause() {
    let message = |slots, rate, depth| Problem::new(slots, rate, depth).unwrap_err().to_string();
    assert_eq!(
        message(4, 3, 2),
        "There is no solution with B = 2 below r = 3: the increments must average r, \
         yet none may exceed B. Raise B to at least 3, or lower r."
    );
    assert_eq!(message(0, 3, 6), "A regulator needs at least 1 slot.");
    assert!(message(usize::MAX, 3, 6).starts_with("Too many slots for the optimiser"));
    assert!(message(4, 1_000_000, 3_000_000).starts_with("Too many states for the optimiser"));
    assert!(message(512, u64::MAX, 1).starts_with("Too many tokens"));
    assert!(message(1, 1, u64::MAX).starts_with("Too many tokens"));
    assert!(problem(4, 3, 1 << 40).with_initial_tokens(1 << 40).is_err());
}

#[test]
fn reports_survive_the_wire_and_invalid_problems_do_not() {
    let report = solve(&problem(4, 3, 9));
    assert_eq!(postcard::from_bytes(&postcard::to_allocvec(&report).unwrap()), Ok(report));
    let invalid = r#"{"slots":4,"rate":3,"depth":2,"token_bits":1,"initial":0}"#;
    let error = serde_json::from_str::<Problem>(invalid).unwrap_err();
    assert!(error.to_string().starts_with("There is no solution"));
}
