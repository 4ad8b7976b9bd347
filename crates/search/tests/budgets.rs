//! Budgets that do not divide evenly, against a list of every regulator.

use std::ops::ControlFlow;
use std::time::Duration;

use gtbr_core::Regulator;
use gtbr_search::{Budgets, reshare};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Every list of `count` numbers up to `most` that add up to `total`.
fn shares(total: u64, count: usize, most: u64) -> Vec<Vec<u64>> {
    if count == 0 {
        return if total == 0 { vec![vec![]] } else { vec![] };
    }
    let starting = |first| {
        shares(total - first, count - 1, most)
            .into_iter()
            .map(move |rest| [vec![first], rest].concat())
    };
    (0..=total.min(most)).flat_map(starting).collect()
}

fn regulators() -> impl Strategy<Value = Regulator> {
    let lists =
        (2..=4_usize).prop_flat_map(|slots| (vec(0..=4_u64, slots), vec(1..=7_u64, slots - 1)));
    (lists, 0..=2_u32, 0..=2_u64).prop_map(|((increments, depths), token_bits, initial)| {
        let regulator = Regulator::new(increments, depths).unwrap();
        regulator.with_token_bits(token_bits).unwrap().with_initial_tokens(initial).unwrap()
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn the_optimum_is_the_best_of_all_regulators_with_the_same_totals(given in regulators()) {
        let sum = |list: &[u64]| list.iter().sum::<u64>();
        let (slots, tokens, depth) = (given.slots(), sum(given.increments()), sum(given.depths()));
        let increments = shares(tokens, slots, depth / (slots as u64 - 1));
        // More depth never carries less, so it is enough to try lists that use all of it.
        let depths = shares(depth, slots - 1, depth);
        let bits = |r: &[u64], b: &[u64]| {
            given.reshaped(r.to_vec(), b.to_vec()).unwrap().utility().unwrap().bits
        };
        let all = increments.iter().flat_map(|r| depths.iter().map(|b| bits(r, b)));
        let (budgets, best) = (Budgets::of(&given), all.reduce(f64::max));

        prop_assert_eq!(budgets.is_ok(), best.is_some());
        if let (Ok(budgets), Some(best)) = (budgets, best) {
            let report = reshare(budgets, Duration::MAX, &mut |_| ControlFlow::Continue(()));
            prop_assert!(report.proven && (report.optimal_bits - best).abs() < 1e-9);
            let optimum = &report.optima[0];
            prop_assert!((optimum.utility().unwrap().bits - best).abs() < 1e-9);
            prop_assert_eq!(sum(optimum.increments()), tokens);
            prop_assert_eq!(sum(optimum.depths()) + report.unused_depth, depth);
        }
    }
}
