//! Curves along B, r and N.

mod common;

use std::ops::{ControlFlow, RangeInclusive};
use std::time::Duration;

use common::{assert_close, exhaustive, go_on, problem};
use gtbr_search::{Axis, Curve, Error, Problem};

fn trace(base: Problem, axis: Axis, range: RangeInclusive<u64>, step: u64) -> Result<Curve, Error> {
    Curve::trace(&base, axis, range, step, Duration::MAX, &mut go_on)
}

#[test]
fn each_axis_varies_its_own_quantity_and_finds_the_optima() {
    let base = problem(3, 2, 5).with_token_bits(2).unwrap().with_initial_tokens(1).unwrap();
    for (axis, at_four) in
        [(Axis::Depth, "(3, 2, 4)"), (Axis::Rate, "(3, 4, 5)"), (Axis::Slots, "(4, 2, 5)")]
    {
        let curve = trace(base, axis, 2..=4, 1).unwrap();
        assert_eq!(curve.points[2].problem.to_string(), at_four);
        assert_eq!(curve.saturation.is_some(), axis == Axis::Depth);
        for point in &curve.points {
            let (bits, optima) = exhaustive::search(&point.problem);
            assert!(point.proven && optima.contains(&point.optimum));
            assert_eq!((point.optimum.token_bits(), point.optimum.initial_tokens()), (2, 1));
            assert_close(point.optimal_bits, bits);
            assert_close(
                point.gain_bits(),
                bits - point.problem.standard().utility().unwrap().bits,
            );
        }
    }
}

#[test]
fn each_utility_grows_up_to_its_point_of_saturation_and_no_further() {
    for initial in [0, 2] {
        let base = problem(4, 3, 6).with_initial_tokens(initial).unwrap();
        let curve = trace(base, Axis::Depth, 3..=17, 1).unwrap();
        let saturation = curve.saturation.unwrap();
        assert_eq!((saturation.standard, saturation.optimal), (9 + initial, 12 + initial));
        for step in curve.differences() {
            assert_eq!(step.standard_bits > 1e-12, step.x <= saturation.standard);
            assert_eq!(step.optimal_bits > 1e-12, step.x <= saturation.optimal);
        }
    }
}

#[test]
fn differences_are_per_unit_of_x() {
    let curve = trace(problem(4, 3, 6), Axis::Depth, 6..=14, 3).unwrap();
    assert_eq!(curve.points.iter().map(|point| point.x).collect::<Vec<_>>(), [6, 9, 12]);
    let first = curve.differences().next().unwrap();
    assert_close(first.optimal_bits, (21.44009103201604 - 20.917186304911198) / 3.0);
    assert_eq!(postcard::from_bytes(&postcard::to_allocvec(&curve).unwrap()), Ok(curve));
}

#[test]
fn points_stream_one_by_one_until_the_observer_breaks() {
    let mut seen = Vec::new();
    let mut observer = |curve: &Curve| {
        seen.push((curve.points.len(), curve.total));
        if curve.points.len() < 2 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    Curve::trace(&problem(4, 3, 6), Axis::Slots, 1..=9, 1, Duration::MAX, &mut observer).unwrap();
    assert_eq!(seen, [(0, 9), (1, 9), (2, 9)]);
}

#[test]
fn points_without_time_are_marked_unproven() {
    let base = problem(9, 3, 6);
    let curve = Curve::trace(&base, Axis::Depth, 6..=7, 1, Duration::ZERO, &mut go_on).unwrap();
    assert!(curve.points.iter().all(|it| !it.proven && it.upper_bound_bits > it.optimal_bits));
    assert!(!curve.differences().next().unwrap().proven);
}

#[test]
fn bad_ranges_are_refused_with_the_cause() {
    let message = |axis, first, last, step| {
        trace(problem(4, 3, 6), axis, first..=last, step).unwrap_err().to_string()
    };
    assert!(message(Axis::Depth, 9, 6, 1).starts_with("The range of B from 9 to 6 is empty"));
    assert!(message(Axis::Depth, 6, 9, 0).starts_with("The step between two points is 0"));
    assert!(message(Axis::Depth, 0, u64::MAX, 1).starts_with("Too many points"));
    assert!(
        message(Axis::Rate, 1, 7, 1).starts_with("There is no solution with B = 6 below r = 7")
    );
    assert!(message(Axis::Slots, 1, u64::MAX, 1 << 63).starts_with("Too many slots"));
}
