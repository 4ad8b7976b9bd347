//! Brute force, which shares nothing with the solvers but the core's rule for one packet.
#![allow(dead_code, reason = "each test file uses its own part")]

use gtbr_core::Regulator;
use gtbr_distortion::Bucket;
use proptest::test_runner::{Config, RngSeed};

pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(20), failure_persistence: None, ..Config::default() }
}

#[track_caller]
pub(crate) fn assert_close(found: f64, expected: f64) {
    assert!(
        (found - expected).abs() <= 1e-8 * expected.abs().max(1.0),
        "{found} is not {expected}"
    );
}

pub(crate) fn passes(regulator: &Regulator, lengths: &[u64]) -> bool {
    regulator.send(lengths.iter().copied()).is_ok()
}

/// Every row of so many `places`, each from 0 to `most`.
pub(crate) fn rows(places: usize, most: u64) -> Vec<Vec<u64>> {
    (0..places).fold(vec![Vec::new()], |rows, _| {
        rows.iter().flat_map(|row| (0..=most).map(move |it| [&row[..], &[it]].concat())).collect()
    })
}

/// Every row of lengths that conforms.
pub(crate) fn flows(regulator: &Regulator) -> Vec<Vec<u64>> {
    (0..regulator.slots()).fold(vec![Vec::new()], |flows, _| {
        let longer = |flow: &Vec<u64>| {
            let tried = (0..).map(|length| [&flow[..], &[length]].concat());
            tried.take_while(|flow| passes(regulator, flow)).collect::<Vec<_>>()
        };
        flows.iter().flat_map(longer).collect()
    })
}

/// Every regulator that spends both budgets of a `standard` one.
pub(crate) fn reshapings(standard: &Regulator) -> Vec<Regulator> {
    let (increments, depths) = (standard.increments(), standard.depths());
    let sharing = |like: &[u64], most: u64| {
        let mut rows = rows(like.len(), most);
        rows.retain(|row| row.iter().sum::<u64>() == like.iter().sum());
        rows
    };
    let all_depths = sharing(depths, depths.iter().sum());
    let with_each = |increments: Vec<u64>| {
        all_depths.iter().map(move |it| standard.reshaped(increments.clone(), it.clone()).unwrap())
    };
    sharing(increments, depths[0]).into_iter().flat_map(with_each).collect()
}

/// `bucket` as a regulator, which must keep the budgets of a `standard` one and pass `lengths`.
#[track_caller]
pub(crate) fn within_budgets(standard: &Regulator, bucket: &Bucket, lengths: &[u64]) -> Regulator {
    let found = standard.reshaped(bucket.increments().into(), bucket.depths().into()).unwrap();
    assert_eq!(found.total_tokens(), standard.total_tokens());
    assert_eq!(found.depths().iter().sum::<u64>(), standard.depths().iter().sum());
    assert!(found.increments().iter().all(|&increment| increment <= standard.depths()[0]));
    assert!(passes(&found, lengths));
    found
}

pub(crate) fn least(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(f64::INFINITY, f64::min)
}

pub(crate) fn mean_and_worst(values: impl Iterator<Item = f64>) -> (f64, f64) {
    let values: Vec<_> = values.collect();
    let worst = values.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    (values.iter().sum::<f64>() / values.len() as f64, worst)
}
