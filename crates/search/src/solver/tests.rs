//! The facts that the proof rests on, checked against the core crate and exact counts.

use core::ops::ControlFlow;
use core::time::Duration;
use std::rc::Rc;

use gtbr_core::{BigUint, Regulator};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use web_time::Instant;

use super::progress::Progress;
use super::simplex::{Constraint, Dense, weak_dual};
use super::space::{GridPoint, Slot, Space};
use super::tables::Tables;
use super::{dot, optimize, optimize_with_patience, plane};
use crate::{Problem, Report, Stop};

fn go_on(_: &Report) -> ControlFlow<()> {
    ControlFlow::Continue(())
}

fn regulator(space: &Space, point: &[i64]) -> Regulator {
    space.regulator(space.slots(point)).unwrap()
}

fn flows(space: &Space, point: &[i64]) -> BigUint {
    regulator(space, point).count_flows().unwrap()
}

fn core_score(space: &Space, point: &[i64]) -> f64 {
    let contents = f64::from(space.problem.token_bits()) * space.problem.total_tokens() as f64;
    regulator(space, point).utility().unwrap().bits - contents
}

/// A problem and two regulators with its tokens, whatever depth they use.
fn two_points(most_initial: u64) -> impl Strategy<Value = (Problem, GridPoint, GridPoint)> {
    let token_bits = prop::sample::select(&[0, 1, 3, 8]);
    (2..10_usize, 1..6_u64, token_bits, 0..=most_initial).prop_flat_map(
        |(slots, rate, token_bits, initial)| {
            let problem =
                Problem::new(slots, rate, 1000).unwrap().with_token_bits(token_bits).unwrap();
            let problem = problem.with_initial_tokens(initial).unwrap();
            let draws = vec((0..=2 * rate as i64, 0..=4 * rate as i64), slots - 1);
            let point = draws.prop_map(move |draws| {
                let space = Space::new(problem);
                let mut left = space.tokens;
                space.point(draws.into_iter().map(|(wanted, depth)| {
                    let increment = wanted.min(left);
                    left -= increment;
                    Slot { increment, depth }
                }))
            });
            (Just(problem), point.clone(), point)
        },
    )
}

fn plane_at(x: &[f64], space: &Space, visit: &mut dyn FnMut(&[i64], f64)) -> Dense {
    let (mut tables, mut observer) = (Tables::new(space), go_on);
    let mut progress =
        Progress::new(space, tables.score(), Instant::now(), Duration::MAX, &mut observer);
    plane::touching(x, space, &mut tables, &mut progress, visit).unwrap()
}

fn height(plane: &Dense, point: &[i64]) -> f64 {
    plane.most - dot(&plane.normal[..point.len()], &super::space::real(point))
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_count_of_flows_is_midpoint_log_concave((problem, p, q) in two_points(5)) {
        let space = Space::new(problem);
        let middle = |up: i64| -> GridPoint { p.iter().zip(&q).map(|(p, q)| (p + q + up) >> 1).collect() };
        let product = |left: &[i64], right: &[i64]| flows(&space, left) * flows(&space, right);
        prop_assert!(product(&p, &q) <= product(&middle(0), &middle(1)));
    }

    #[test]
    fn a_mirror_has_as_many_flows((problem, point, _) in two_points(0)) {
        let space = Space::new(problem);
        let mirror = space.mirror(&point).unwrap();
        prop_assert_eq!(flows(&space, &mirror), flows(&space, &point));
        prop_assert_eq!(space.mirror(&mirror), Some(point));
    }

    #[test]
    fn tables_agree_with_the_core_after_any_change((problem, p, q) in two_points(5)) {
        let space = Space::new(problem);
        let mut tables = Tables::new(&space);
        for point in [&p, &q, &p] {
            tables.load(point);
            prop_assert!((tables.score() - core_score(&space, point)).abs() < 1e-11);
        }
    }

    #[test]
    fn a_plane_meets_its_chain_and_is_above_all_else(
        (problem, p, q) in two_points(5),
        noise in vec(prop_oneof![Just(0.0), Just(0.5), -3.0..3.0], 16),
    ) {
        let space = Space::new(problem);
        let x: Vec<f64> = p.iter().zip(noise).map(|(&p, noise)| p as f64 + noise).collect();
        let mut chain = Vec::new();
        let plane = plane_at(&x, &space, &mut |point, _| chain.push(point.to_vec()));
        for point in &chain {
            prop_assert!((height(&plane, point) - core_score(&space, point)).abs() < 1e-10);
        }
        for point in [&p, &q] {
            prop_assert!(height(&plane, point) >= core_score(&space, point) - 1e-10);
        }
    }

    #[test]
    fn any_multipliers_give_a_true_bound(
        (problem, p, q) in two_points(5),
        weights in vec(prop_oneof![4 => Just(0.0), 1 => -1.0..2.0], 70),
    ) {
        let space = Space::new(problem);
        let plane = plane_at(&super::space::real(&p), &space, &mut |_, _| {});
        let mut constraints = vec![Constraint::Dense(Rc::new(plane)); 10];
        constraints.extend(space.fences().into_iter().map(Constraint::Fence));
        prop_assert!(weak_dual(&space.ranges, &constraints, &weights) >= core_score(&space, &q) - 1e-10);
    }
}

#[test]
fn tables_agree_with_the_core_past_the_range_of_a_double() {
    // The first needs an exponent for each stage, the second several within one.
    for (slots, rate, depth) in [(512, 8, 24), (512, 14, 7000)] {
        let space = Space::new(Problem::new(slots, rate, depth).unwrap());
        let (mut tables, mut point) = (Tables::new(&space), space.standard());
        for coordinate in [1020, 500, 1021] {
            tables.raise(coordinate);
            point[coordinate] += 1;
            let score = tables.score();
            assert!(score > 1024.0 && (score - core_score(&space, &point)).abs() < 1e-10);
        }
    }
}

#[test]
fn a_failed_solve_never_prunes() {
    let mut failed_after_branching = false;
    for (slots, rate, depth) in [(6, 1, 4), (8, 3, 9), (9, 1, 4), (11, 2, 7), (16, 1, 4)] {
        let problem = Problem::new(slots, rate, depth).unwrap();
        let truth = optimize(&problem, Duration::MAX, &mut go_on);
        for most_pivots in 0..40 {
            let report =
                optimize_with_patience(problem.into(), Duration::MAX, &mut go_on, most_pivots);
            assert!(report.upper_bound_bits >= truth.optimal_bits - 1e-12);
            assert!(report.gain_bits() > 0.0 && report.gap_bits().is_finite());
            assert_eq!(report.stop == Some(Stop::SolverFailed), !report.proven);
            assert!(most_pivots > 0 || !report.proven);
            assert!(!report.all_optima || report.optima == truth.optima);
            failed_after_branching |= !report.proven && report.gap_bits() < 0.02;
        }
    }
    assert!(failed_after_branching);
}
