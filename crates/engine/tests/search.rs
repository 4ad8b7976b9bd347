//! The optimiser's tasks, from their links.

mod common;

use std::time::Duration;

use common::{answer, assert_close, task};
use gtbr_core::Regulator;
use gtbr_engine::search::{CheckClaims, Optimize, Recompute, Sweep, stand_in_note};

fn bits(increments: &[u64], depths: &[u64]) -> f64 {
    Regulator::new(increments.into(), depths.into()).unwrap().utility().unwrap().bits
}

#[test]
fn lists_stand_for_the_standard_regulator_with_their_totals() {
    let keys = "r=6,3,3,0&b=6x3&w=2&u0=1";
    assert_eq!(task::<Optimize>(keys), task("n=4&r=3&b=6&w=2&u0=1"));
    assert!(stand_in_note(&keys.parse().unwrap()).unwrap().contains("(4, 3, 6)"));
    assert_eq!(stand_in_note(&"n=4&r=3&b=6".parse().unwrap()), None);
}

#[test]
fn the_search_ends_on_the_optimum_of_the_paper() {
    let search = answer(task::<Optimize>("n=4&r=3&b=6").unwrap());
    assert!(search.report.proven);
    assert_close(search.history.last().unwrap().best_bits, bits(&[6, 3, 3, 0], &[6; 3]));
}

#[test]
fn a_time_limit_is_any_number_of_seconds() {
    let limit = |text| task::<Optimize>(&format!("r=3x4&b=6&limit={text}")).map(|it| it.time_limit);
    for (text, millis) in [("0.5", 500), (".25", 250), ("3.", 3000), ("1.5e1", 15_000), ("0", 0)] {
        assert_eq!(limit(text), Ok(Duration::from_millis(millis)), "{text}");
    }
    for text in ["-1", "-0.5", ".+5", "soon", "NaN", "1e99", "1e999", "."] {
        assert!(limit(text).unwrap_err().contains("number of seconds"), "{text}");
    }
}

#[test]
fn a_curve_from_one_slot_keeps_the_depth_that_was_given() {
    let curve = answer(task::<Sweep>("n=1&r=3&b=6&along=n&nfrom=4&nto=4").unwrap());
    assert_close(curve.points[0].standard_bits, bits(&[3; 4], &[6; 3]));
    assert_eq!(task::<Sweep>("n=1&r=3&b=6&along=r").unwrap().values, [1, 2, 3, 4, 5, 6]);
}

#[test]
fn a_curve_along_n_reaches_as_far_as_the_optimiser_allows() {
    let sweep = |keys| task::<Sweep>(&format!("along=n&{keys}"));
    let usual = sweep("n=4&r=3&b=6").unwrap();
    assert!(usual.is_log && usual.values.ends_with(&[192, 256, 384, 512]));
    assert!(sweep("n=700&r=3&b=6").unwrap().values.ends_with(&[512, 700]));
    // At 256 slots, this one has more states than the optimiser takes.
    assert_eq!(sweep("n=4&r=10000&b=20000").unwrap().values.last(), Some(&192));
    assert_eq!(sweep("n=4&r=3&b=6&nto=12").unwrap().values, Vec::from_iter(1..=12));
    assert!(sweep("n=4&r=3&b=6&nfrom=9&nto=8").unwrap_err().contains("is empty"));
}

#[test]
fn a_curve_may_start_from_a_problem_without_a_solution() {
    assert!(task::<Optimize>("n=3&r=4&b=2").unwrap_err().contains("no solution"));
    let curve = answer(task::<Sweep>("n=3&r=4&b=2&bto=5").unwrap());
    assert_eq!(curve.points.iter().map(|point| point.x).collect::<Vec<_>>(), [4, 5]);
}

#[test]
fn claims_are_checked_on_a_range_or_on_the_scenario() {
    let checked = |keys| answer(task::<CheckClaims>(keys).unwrap()).checked;
    assert_eq!(checked("n1=3&n2=4&r1=2&r2=2&b1=4&b2=6"), 2 * 3);
    assert_eq!(checked("n=4&r=3&b=6&check=scenario"), 1);
    assert!(answer(Recompute).iter().all(|row| row.report.proven));
}
