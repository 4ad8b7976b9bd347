//! Random regulators against brute force and against the paper's formula.

mod common;

use common::{Schedule, assert_close, build, printed_formula, regulators, schedules, seeded};
use gtbr_core::{Error, Occupancy, Policy, Regulator, Sender};
use proptest::prelude::*;

/// The mean of `value` over all flows, each as likely as any other.
fn mean(regulator: &Regulator, value: impl Fn(&Schedule) -> f64) -> f64 {
    let all = schedules(regulator);
    let flows: f64 = all.iter().map(|schedule| schedule.flows(regulator)).sum();
    all.iter().map(|schedule| schedule.flows(regulator) / flows * value(schedule)).sum()
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn utility_is_the_logarithm_of_the_listed_flows(regulator in regulators(4, 3)) {
        let bits = u64::from(regulator.token_bits());
        let one = gtbr_core::BigUint::from(1_u8);
        let all = schedules(&regulator);
        let flows = all.iter().map(|schedule| &one << (schedule.spent() * bits)).sum();
        prop_assert_eq!(regulator.count_flows().unwrap(), flows);

        let utility = regulator.utility().unwrap();
        let spent = mean(&regulator, |schedule| schedule.spent() as f64);
        assert_close(utility.bits, all.iter().map(|one| one.flows(&regulator)).sum::<f64>().log2());
        assert_close(utility.overt_bits, spent * bits as f64);
        assert_close(utility.covert_bits, utility.bits - spent * bits as f64);
        assert_close(utility.wasted_tokens, regulator.total_tokens() as f64 - spent);
    }

    #[test]
    fn distributions_match_the_listed_flows(regulator in regulators(4, 3), width in 1..4_u64) {
        for (slot, at) in Policy::new(&regulator, &mut |_| {}).unwrap().walk().enumerate() {
            for (tokens, &p) in at.stage().levels().zip(at.token_probabilities()) {
                assert_close(p, mean(&regulator, |flow| f64::from(flow.tokens[slot] == tokens)));
            }
            for (bin, p) in (0..).zip(at.length_probabilities(width, 5)) {
                let is_in_bin = |flow: &Schedule| (flow.lengths[slot] / width).min(4) == bin;
                assert_close(p, mean(&regulator, |flow| f64::from(is_in_bin(flow))));
            }
            let spent = mean(&regulator, |flow| flow.lengths[slot..].iter().sum::<u64>() as f64);
            assert_close(at.remaining().overt_bits, spent * f64::from(regulator.token_bits()));
        }
    }

    #[test]
    fn a_walk_that_skips_stages_finds_the_same_distributions(regulator in regulators(30, 9), wanted: u32) {
        let policy = Policy::new(&regulator, &mut |_| {}).unwrap();
        let is_wanted = |stage: usize| wanted >> stage & 1 == 1;
        let seen = |at: Occupancy| (at.stage().index(), at.token_probabilities().to_vec());
        let expected: Vec<_> = policy.walk().map(seen).filter(|(stage, _)| is_wanted(*stage)).collect();
        prop_assert_eq!(policy.walk_where(is_wanted).map(seen).collect::<Vec<_>>(), expected);
    }

    #[test]
    fn every_state_follows_the_printed_formula(regulator in regulators(12, 20)) {
        let table = printed_formula(&regulator);
        let bits = f64::from(regulator.token_bits());
        for stage in Policy::new(&regulator, &mut |_| {}).unwrap().stages() {
            let (here, next) = (&table[stage.index()], &table[stage.index() + 1]);
            for state in stage.states() {
                let entropy = here[state.tokens() as usize];
                assert_close(state.utility().bits, entropy);
                for (length, p) in state.pmf().unwrap().into_iter().enumerate() {
                    let left = (state.at_hand() as usize - length).min(next.len() - 1);
                    // As logarithms, so that the smallest probabilities are checked too.
                    assert_close(p.log2(), bits * length as f64 + next[left] - entropy);
                }
            }
        }
    }

    #[test]
    fn a_bin_holds_the_sum_of_its_lengths(regulator in regulators(3, 9), from in 0..20_usize, size in 0..20_usize) {
        let stage = regulator.stage(0).unwrap();
        let state = stage.states().next().unwrap();
        let sum = state.pmf().unwrap().into_iter().skip(from).take(size).sum();
        assert_close(state.probability(from as u64..(from + size) as u64), sum);
    }

    #[test]
    fn exactly_the_listed_schedules_conform(
        regulator in regulators(3, 3),
        lengths in prop::collection::vec(0..6_u64, 3),
    ) {
        let all = schedules(&regulator);
        let is_listed = |slots| all.iter().any(|flow| flow.lengths[..slots] == lengths[..slots]);
        let first_violation = (0..regulator.slots()).find(|slot| !is_listed(slot + 1));
        let sent = regulator.send(lengths.iter().copied());
        prop_assert_eq!(sent.err().map(|violation| violation.slot), first_violation);
        for (stage, most) in regulator.reach().into_iter().enumerate() {
            prop_assert_eq!(all.iter().map(|flow| flow.tokens[stage]).max(), Some(most));
        }
    }

    #[test]
    fn each_sender_has_the_entropy_of_its_own_choices(regulator in regulators(4, 3)) {
        let stages: Vec<_> = Policy::new(&regulator, &mut |_| {}).unwrap().stages().collect();
        for sender in [Sender::Optimal, Sender::Greedy, Sender::Uniform] {
            let mut entropy = 0.0;
            for flow in schedules(&regulator) {
                let choice = |k: usize| sender.probability(stages[k].state(flow.tokens[k]).unwrap(), flow.lengths[k]);
                let p: f64 = (0..stages.len()).map(choice).product();
                entropy -= if p > 0.0 { p * (p / flow.flows(&regulator)).log2() } else { 0.0 };
            }
            assert_close(sender.utility(&regulator).unwrap().bits, entropy);
        }
    }

    #[test]
    fn a_draw_inverts_the_distribution(regulator in regulators(3, 6), random in 0.0..1.0) {
        let stage = regulator.stage(0).unwrap();
        let state = stage.states().next().unwrap();
        for sender in [Sender::Optimal, Sender::Greedy, Sender::Uniform] {
            let length = sender.draw(state, random);
            let below: f64 = (0..length).map(|shorter| sender.probability(state, shorter)).sum();
            prop_assert!((below..below + sender.probability(state, length)).contains(&random));
        }
    }
}

#[test]
fn huge_increments_and_unreachable_depths_cost_nothing() {
    let many = 1_000_000_000_000;
    let flood = build(vec![many, many], vec![0], 0, 0);
    assert_close(flood.utility().unwrap().bits, 2.0 * ((many + 1) as f64).log2());
    assert_eq!(flood.count_flows().unwrap(), (u128::from(many) + 1).pow(2).into());

    let [deep, saturated] = [many, 9].map(|depth| Regulator::standard(4, 3, depth).unwrap());
    assert_eq!(deep.utility(), saturated.utility());
}

#[test]
fn sizes_past_a_limit_are_refused() {
    let utility = |slots, rate, depth| Regulator::standard(slots, rate, depth)?.utility();
    for (refused, cause) in [
        (utility(usize::MAX, 1, 1), "slots"),
        (utility(2, u64::MAX, 1), "tokens"),
        (utility(2, 10_000_001, 10_000_001), "reachable tokens"),
        (utility(100_000, 1_000_000, 1_000_000), "reachable states"),
    ] {
        let Err(Error::TooLarge(error)) = refused else { panic!("{cause} were accepted") };
        assert!(error.to_string().starts_with(&format!("Too many {cause}")), "{error}");
    }
}
