//! Gaussian frames against lists of all flows and all regulators.

mod common;

use common::*;
use gtbr_core::Regulator;
use gtbr_distortion::{Distortion, Error, Gaussian, Hiding};
use proptest::collection::vec;
use proptest::prelude::*;

#[derive(Debug, Clone)]
struct Case {
    variances: Vec<f64>,
    samples: u64,
    regulator: Regulator,
}

impl Case {
    fn frames(&self) -> Gaussian {
        Gaussian::new(&self.variances, self.samples).unwrap()
    }

    fn mean_and_worst(&self, lengths: &[u64]) -> (f64, f64) {
        let halvings = 2.0 * f64::from(self.regulator.token_bits()) / self.samples as f64;
        let frames = self.variances.iter().zip(lengths);
        mean_and_worst(
            frames.map(|(variance, &length)| variance / (halvings * length as f64).exp2()),
        )
    }
}

/// Powers of two make ties.
fn cases(regulators: impl Strategy<Value = Regulator>) -> impl Strategy<Value = Case> {
    (regulators, 1..9_u64, 1..3_u32, 0..4_u64).prop_flat_map(
        |(regulator, samples, bits, initial)| {
            let regulator =
                regulator.with_token_bits(bits).unwrap().with_initial_tokens(initial).unwrap();
            let variance =
                prop_oneof![(-3.0..12.0).prop_map(f64::exp2), (0..5).prop_map(|it| 2_f64.powi(it))];
            vec(variance, regulator.slots()).prop_map(move |variances| Case {
                variances,
                samples,
                regulator: regulator.clone(),
            })
        },
    )
}

fn generalized() -> impl Strategy<Value = Regulator> {
    (1..6_usize)
        .prop_flat_map(|slots| (vec(0..4_u64, slots), vec(0..6_u64, slots - 1)))
        .prop_map(|(increments, depths)| Regulator::new(increments, depths).unwrap())
}

fn standard(slots: std::ops::Range<usize>) -> impl Strategy<Value = Regulator> {
    (slots, 1..3_u64, 0..2_u64)
        .prop_map(|(slots, rate, more)| Regulator::standard(slots, rate, rate + more).unwrap())
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn no_flow_has_a_better_mean_or_a_better_worst_frame(case in cases(generalized())) {
        let best = case.frames().best_lengths(&case.regulator).unwrap();
        assert!(passes(&case.regulator, &best.lengths));
        let all: Vec<_> = flows(&case.regulator).iter().map(|it| case.mean_and_worst(it)).collect();
        assert_close(best.mean.value(), case.mean_and_worst(&best.lengths).0);
        assert_close(best.mean.value(), least(all.iter().map(|it| it.0)));
        assert_close(best.worst.value(), least(all.iter().map(|it| it.1)));

        let floor = case.frames().floor(case.regulator.utility().unwrap().bits);
        assert!(floor.value() <= best.mean.value() * (1.0 + 1e-12));
    }

    #[test]
    fn the_hiding_sender_is_the_gibbs_law_over_all_flows(
        case in cases(generalized()),
        price in 0.0..8.0_f64,
    ) {
        let flows = flows(&case.regulator);
        let means: Vec<_> = flows.iter().map(|flow| case.mean_and_worst(flow).0).collect();
        let best = least(means.iter().copied());
        let weights = means.iter().map(|mean| (price * (1.0 - mean / best)).exp2());
        let total: f64 = weights.clone().sum();
        let chances: Vec<_> = weights.map(|weight| weight / total).collect();
        let mean: f64 = chances.iter().zip(&means).map(|(chance, mean)| chance * mean).sum();
        let bits: f64 = chances.iter().filter(|&&it| it > 0.0).map(|it| -it * it.log2()).sum();

        let hiding = Hiding::new(&case.frames(), &case.regulator).unwrap();
        let sender = hiding.allowing(Distortion::new(mean), &mut |_| {}).unwrap();
        assert!((sender.hidden_bits - bits).abs() < 1e-7, "{} is not {bits}", sender.hidden_bits);
        for (slot, pmf) in sender.pmfs.iter().enumerate() {
            for (length, found) in (0..).zip(pmf) {
                let matching = flows.iter().zip(&chances).filter(|(flow, _)| flow[slot] == length);
                assert!((found - matching.map(|(_, chance)| chance).sum::<f64>()).abs() < 1e-7);
            }
        }
    }

    #[test]
    fn the_curve_rises_from_the_best_flows_to_all_flows(case in cases(generalized())) {
        let means: Vec<_> = flows(&case.regulator).iter().map(|it| case.mean_and_worst(it).0).collect();
        let best = least(means.iter().copied());
        let ties = means.iter().filter(|&&mean| mean < best * (1.0 + 1e-12)).count();
        let curve = Hiding::new(&case.frames(), &case.regulator).unwrap().curve(20, &mut |_| {});
        assert_close(curve[0].0.value(), best);
        assert_close(curve[0].1, (ties as f64).log2());
        assert_close(curve[curve.len() - 1].1, (means.len() as f64).log2());
        assert!(curve.is_sorted_by(|a, b| a.1 <= b.1 + 1e-9));
    }

    #[test]
    fn no_regulator_within_the_budgets_is_better(case in cases(standard(2..6))) {
        let frames = case.frames();
        let best = frames.best_regulator(&case.regulator).unwrap().unwrap();
        within_budgets(&case.regulator, &best.bucket, &best.lengths);
        let all = reshapings(&case.regulator);
        assert!(best.proven);
        assert_close(best.mean.value(), case.mean_and_worst(&best.lengths).0);
        assert_close(
            best.mean.value(),
            least(all.iter().map(|it| frames.best_lengths(it).unwrap().mean.value())),
        );
    }

    #[test]
    fn a_classrooms_best_regulator_is_proven(case in cases(standard(6..17))) {
        let best = case.frames().best_regulator(&case.regulator).unwrap().unwrap();
        within_budgets(&case.regulator, &best.bucket, &best.lengths);
        assert!(best.proven);
    }
}

#[test]
fn very_many_tokens_are_shared_exactly_and_keep_their_decibels() {
    let regulator = Regulator::standard(3, 100_000_000_000_000, 1_000).unwrap();
    let best = Gaussian::new(&[1.0, 1.0, 64.0], 2).unwrap().best_lengths(&regulator).unwrap();
    assert_eq!(best.lengths, [99_999_999_999_998, 99_999_999_999_998, 100_000_000_000_004]);
    assert_close(best.mean.decibels(), -10.0 * 2_f64.log10() * 99_999_999_999_998.0);
}

#[test]
fn beyond_the_table_a_regulator_comes_with_its_gap() {
    let variances: Vec<_> = (0..300).map(|frame| 1.05_f64.powi(frame)).collect();
    let (frames, standard) =
        (Gaussian::new(&variances, 40).unwrap(), Regulator::standard(300, 200, 220).unwrap());
    let best = frames.best_regulator(&standard).unwrap().unwrap();
    within_budgets(&standard, &best.bucket, &best.lengths);
    assert!(!best.proven && best.bound < best.mean);
    assert!(best.mean < frames.best_lengths(&standard).unwrap().mean);
}

#[test]
fn bad_frames_are_refused() {
    for variance in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert_eq!(Gaussian::new(&[1.0, variance], 2), Err(Error::Variance { frame: 1 }));
    }
    let (frames, regulator) =
        (Gaussian::new(&[8.0], 2).unwrap(), Regulator::standard(1, 1, 0).unwrap());
    let allowing =
        Hiding::new(&frames, &regulator).unwrap().allowing(Distortion::new(3.9), &mut |_| {});
    assert_eq!(allowing, Err(Error::TooLittleAllowed { least: 4.0 }));
    assert_eq!(
        frames.best_lengths(&regulator.with_token_bits(0).unwrap()),
        Err(Error::NoTokenBits)
    );
    let large = Regulator::standard(1, 1_000_000_000_000, 0).unwrap();
    assert!(matches!(Hiding::new(&frames, &large), Err(Error::TooLarge(_))));
}
