//! Slow, plain references that share no code with the crate.
#![allow(dead_code, reason = "each test file uses its own part")]

use gtbr_core::Regulator;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(2006);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

/// Regulators with up to `slots` slots, and increments, depths and u₀ up to about `tokens`.
pub(crate) fn regulators(slots: usize, tokens: u64) -> impl Strategy<Value = Regulator> {
    let slots = prop::collection::vec((0..=tokens, 0..=2 * tokens), 1..=slots);
    (slots, prop::sample::select(&[0, 1, 1, 3, 8]), 0..=tokens).prop_map(
        |(slots, bits, initial)| {
            let (increments, mut depths): (Vec<_>, Vec<_>) = slots.into_iter().unzip();
            depths.pop();
            build(increments, depths, bits, initial)
        },
    )
}

pub(crate) fn build(increments: Vec<u64>, depths: Vec<u64>, bits: u32, initial: u64) -> Regulator {
    let regulator = Regulator::new(increments, depths).unwrap();
    regulator.with_token_bits(bits).unwrap().with_initial_tokens(initial).unwrap()
}

/// One conforming sequence of lengths.
#[derive(Debug, Clone)]
pub(crate) struct Schedule {
    pub(crate) lengths: Vec<u64>,
    /// The tokens before each slot, and the 0 after the last.
    pub(crate) tokens: Vec<u64>,
}

impl Schedule {
    pub(crate) fn spent(&self) -> u64 {
        self.lengths.iter().sum()
    }

    /// How many contents its packets can have.
    pub(crate) fn flows(&self, regulator: &Regulator) -> f64 {
        2_f64.powi((self.spent() * u64::from(regulator.token_bits())) as i32)
    }
}

/// Every conforming schedule, in dictionary order.
pub(crate) fn schedules(regulator: &Regulator) -> Vec<Schedule> {
    let mut all = vec![Schedule { lengths: vec![], tokens: vec![regulator.initial_tokens()] }];
    for (slot, increment) in regulator.increments().iter().enumerate() {
        let depth = regulator.depths().get(slot).copied().unwrap_or(0);
        let longer = |start: Schedule| {
            let at_hand = start.tokens[slot] + increment;
            (0..=at_hand).map(move |length| {
                let mut schedule = start.clone();
                schedule.lengths.push(length);
                schedule.tokens.push(depth.min(at_hand - length));
                schedule
            })
        };
        all = all.into_iter().flat_map(longer).collect();
    }
    all
}

/// Hₖ(u) for every stage and level, by the paper's formula as printed: a sum for each state.
pub(crate) fn printed_formula(regulator: &Regulator) -> Vec<Vec<f64>> {
    let bits = f64::from(regulator.token_bits());
    let mut table = vec![vec![0.0]];
    for (slot, &increment) in regulator.increments().iter().enumerate().rev() {
        let next = &table[0];
        let depth = regulator.depths().get(slot).copied().unwrap_or(0);
        let most =
            if slot == 0 { regulator.initial_tokens() } else { regulator.depths()[slot - 1] };
        let entropy = |tokens: u64| {
            let at_hand = tokens + increment;
            let term =
                |length: u64| bits * length as f64 + next[depth.min(at_hand - length) as usize];
            // Taken out of the sum, as 2^H would overflow.
            let scale = term(at_hand).max(term(0)).max(term(at_hand.saturating_sub(depth)));
            scale + (0..=at_hand).map(|length| (term(length) - scale).exp2()).sum::<f64>().log2()
        };
        let row = (0..=most).map(entropy).collect();
        table.insert(0, row);
    }
    table
}

#[track_caller]
pub(crate) fn assert_close(found: f64, expected: f64) {
    let allowed = 1e-9 + 1e-12 * expected.abs();
    assert!((found - expected).abs() <= allowed, "found {found}, expected {expected}");
}
