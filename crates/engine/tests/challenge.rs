//! A challenge allows exactly the regulators that the optimiser chooses from.

use std::ops::ControlFlow;
use std::time::Duration;

use gtbr_engine::FromLink;
use gtbr_engine::classroom::Challenge;
use gtbr_input::Link;
use gtbr_search::{Problem, optimize};

fn answer(problem: Problem, keys: &str) -> Result<Challenge, String> {
    let link = format!("{}&{keys}", Link::to(&problem.standard()));
    Challenge::from_link(&link.parse().unwrap()).map_err(|error| error.to_string())
}

#[test]
fn the_best_allowed_answer_is_the_optimum() {
    let problem = Problem::new(3, 2, 3).unwrap();
    let allowed = (0..7_u32.pow(5)).filter_map(|number| {
        let [a, b, c, d, e] = [0, 1, 2, 3, 4].map(|place| number / 7_u32.pow(place) % 7);
        answer(problem, &format!("myr={a},{b},{c}&myb={d},{e}")).ok()
    });
    let bits = |answer: Challenge| answer.regulator().unwrap().utility().unwrap().bits;
    let report = optimize(&problem, Duration::from_secs(60), &mut |_| ControlFlow::Continue(()));
    assert!((allowed.map(bits).fold(0.0, f64::max) - report.optimal_bits).abs() < 1e-9);
}

#[test]
fn a_slot_gets_no_more_than_is_left_or_allowed() {
    let Challenge { increments, depths, .. } =
        answer(Problem::new(4, 3, 6).unwrap(), "myr=5,4,1,0").unwrap();
    assert_eq!((increments.left(), depths.left()), (2, 18));
    assert_eq!(increments.giving(0, 9).0, [6, 4, 1, 0]);
    assert_eq!(increments.giving(2, 9).0, [5, 4, 3, 0]);
    assert_eq!(increments.giving(1, 0).0, [5, 0, 1, 0]);
    assert_eq!(depths.giving(1, 99).0, [0, 18, 0]);
}

#[test]
fn an_answer_that_breaks_a_rule_is_refused() {
    for (keys, cause) in [
        ("myr=6,6,1,0", "The answer's tokens: They add up to 13, but there are only 12."),
        ("myr=7,0x3", "The answer's tokens: One slot gets 7, but none may get more than 6."),
        ("myb=6,6", "The answer's depths: The list needs 3 values, and has 2."),
        ("myb=18446744073709551615x3", "but there are only 18."),
        ("myb=6,six,6", "“six” is not a number"),
    ] {
        let message = answer(Problem::new(4, 3, 6).unwrap(), keys).unwrap_err();
        assert!(message.contains(cause), "{message}");
    }
    assert!(answer(Problem::new(17, 3, 6).unwrap(), "").unwrap_err().contains("limit is 16"));
}
