//! Conformance and fitting, against the regulator's own slot-by-slot rule.

use gtbr_core::Regulator;
use gtbr_traffic::{Choices, Fitted, Flow, Series, SizeUnit, Trace};
use proptest::collection::vec;
use proptest::prelude::*;

fn choose(change: impl FnOnce(&mut Choices)) -> Choices {
    let mut choices = Choices::default();
    change(&mut choices);
    choices
}

/// A flow with `amounts` in its slots, and no row for the idle slots within it.
fn flow_of(amounts: &[u64]) -> Flow {
    let rows = (amounts.iter().enumerate())
        .filter(|&(slot, &amount)| amount > 0 || slot == 0 || slot == amounts.len() - 1)
        .map(|(slot, amount)| format!("{slot},{amount}\n"));
    let text = format!("time,size\n{}", rows.collect::<String>());
    Trace::read(text.as_bytes()).unwrap().flow(&choose(|it| it.slot = "1s".into())).unwrap()
}

/// A bucket that earns `quarters` / 4 a slot.
fn steady(slots: usize, quarters: u64, depth: u64, initial: u64) -> Regulator {
    let increments = (0..slots as u64).map(|k| (k + 1) * quarters / 4 - k * quarters / 4).collect();
    Regulator::new(increments, vec![depth; slots - 1])
        .unwrap()
        .with_initial_tokens(initial)
        .unwrap()
}

fn passes(regulator: &Regulator, amounts: &[u64]) -> bool {
    regulator.send(amounts.iter().copied()).is_ok()
}

fn points(series: &Series) -> impl Iterator<Item = (usize, f64)> {
    series.x.iter().map(|&x| x as usize).zip(series.y.iter().copied())
}

/// `fitted` lets `amounts` through, and would not with one token less of depth in any period.
fn assert_tight(fitted: &Fitted, amounts: &[u64], period: usize) {
    let regulator = &fitted.regulator;
    assert!(passes(regulator, amounts));
    let caps = [&[regulator.initial_tokens()], regulator.depths()].concat();
    assert_eq!(fitted.tokens, regulator.increments().iter().sum());
    assert_eq!((fitted.initial, Some(&fitted.max_depth)), (caps[0], caps.iter().max()));
    assert!((fitted.mean_depth * caps.len() as f64 - caps.iter().sum::<u64>() as f64).abs() < 1e-9);
    for start in (0..caps.len()).step_by(period).filter(|&start| caps[start] > 0) {
        let mut lower = caps.clone();
        lower.iter_mut().skip(start).take(period).for_each(|cap| *cap -= 1);
        let tighter = Regulator::new(regulator.increments().into(), lower[1..].into()).unwrap();
        assert!(!passes(&tighter.with_initial_tokens(lower[0]).unwrap(), amounts));
    }
}

fn amounts() -> impl Strategy<Value = Vec<u64>> {
    vec(prop_oneof![2 => Just(0), 1 => 0..20_u64], 1..30)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 500,
        rng_seed: proptest::test_runner::RngSeed::Fixed(5),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_least_depth_is_the_first_that_passes(amounts in amounts(), quarters in 0..40_u64) {
        let least = (0..).find(|&b| passes(&steady(amounts.len(), quarters, b, b), &amounts));
        let choices = choose(|it| it.rate = format!("{quarters}/4"));
        let conformance = flow_of(&amounts).check(&choices).unwrap();
        prop_assert_eq!((Some(conformance.min_depth), conformance.conforms), (least, None));
    }

    #[test]
    fn violations_and_levels_are_the_regulators(
        amounts in amounts(), quarters in 0..40_u64, depth in 0..30_u64, initial in 0..40_u64,
    ) {
        let (flow, regulator) = (flow_of(&amounts), steady(amounts.len(), quarters, depth, initial));
        let choices = choose(|it| {
            (it.rate, it.depth) = (format!("{quarters}/4"), depth.to_string());
            it.initial = Some(initial);
        });
        let expected = regulator.send(amounts.iter().copied()).err();
        let passing = expected.map_or(amounts.len() - 1, |violation| violation.slot);
        let steps = regulator.send(amounts[..passing].iter().copied()).unwrap();
        let (by_rate, by_lists) = (flow.check(&choices).unwrap(), flow.check_regulator(&regulator));
        prop_assert_eq!(by_rate.min_depth, by_lists.min_depth);
        for conformance in [by_rate, by_lists] {
            prop_assert_eq!(
                conformance.first_violation.map(|it| (it.slot as usize, it.length, it.available)),
                expected.map(|it| (it.slot, it.length, it.available))
            );
            prop_assert_eq!(conformance.conforms, Some(expected.is_none()));
            for (slot, level) in points(&conformance.level).filter(|&(slot, _)| slot < passing) {
                prop_assert_eq!(level, steps[slot].after as f64);
            }
        }
    }

    #[test]
    fn a_longer_flow_is_checked_in_blocks(
        amounts in amounts(), rates in vec(0..25_u64, 4), depths in vec(0..15_u64, 3),
    ) {
        let regulator = Regulator::new(rates, depths).unwrap().with_initial_tokens(5).unwrap();
        let expected = amounts.chunks(4).enumerate().find_map(|(block, lengths)| {
            Some(4 * block + regulator.send(lengths.iter().copied()).err()?.slot)
        });
        let found = flow_of(&amounts).check_regulator(&regulator).first_violation;
        prop_assert_eq!(found.map(|violation| violation.slot as usize), expected);
    }

    #[test]
    fn levels_follow_uneven_depths_through_idle_slots(
        amounts in vec(prop_oneof![9 => Just(0), 1 => 0..9_u64], 60),
        rates in vec(0..9_u64, 60), depths in vec(0..40_u64, 59),
    ) {
        // So many slots that the plot, and with it the check, goes in steps of several.
        let (amounts, rates) = (amounts.repeat(70), rates.repeat(70));
        let depths: Vec<u64> = depths.into_iter().cycle().take(rates.len() - 1).collect();
        let mut level = 0;
        let expected: Vec<i64> = (0..rates.len()).map(|slot| {
            let depth = depths.get(slot).map_or(0, |&depth| depth as i64);
            level = depth.min(level + rates[slot] as i64 - amounts[slot] as i64);
            level
        }).collect();
        let conformance = flow_of(&amounts).check_regulator(&Regulator::new(rates, depths).unwrap());
        for (slot, level) in points(&conformance.level) {
            prop_assert_eq!(level, expected[slot] as f64);
        }
        let first = conformance.first_violation.map(|violation| violation.slot as usize);
        prop_assert_eq!(first, expected.iter().position(|&level| level < 0));
    }

    #[test]
    fn a_steady_bucket_starts_each_block_afresh(
        amounts in amounts(), quarters in 0..40_u64, depth in 0..30_u64, block in 1..9_usize,
    ) {
        let all_pass = |depth, initial| {
            amounts.chunks(block).all(|it| passes(&steady(block, quarters, depth, initial), it))
        };
        let mut choices = choose(|it| {
            (it.rate, it.block) = (format!("{quarters}/4 B/s"), Some(block as u64));
        });
        let least = flow_of(&amounts).check(&choices).unwrap().min_depth;
        prop_assert_eq!(Some(least), (0..).find(|&depth| all_pass(depth, depth)));
        (choices.depth, choices.initial) = (format!("{depth} bytes"), Some(3));
        let conforms = flow_of(&amounts).check(&choices).unwrap().conforms;
        prop_assert_eq!(conforms, Some(all_pass(depth, 3)));
    }

    #[test]
    fn a_token_of_w_bits_is_w_tokens_of_one(
        amounts in amounts(), rates in vec(0..12_u64, 4), depths in vec(0..15_u64, 3), w in 1..30_u64,
    ) {
        let times_w = |tokens: &[u64]| tokens.iter().map(|tokens| tokens * w).collect();
        let fine = Regulator::new(times_w(&rates), times_w(&depths)).unwrap();
        let expected = amounts.chunks(4).enumerate().find_map(|(block, bytes)| {
            let violation = fine.send(bytes.iter().map(|bytes| 8 * bytes)).err()?;
            Some((4 * block + violation.slot, violation.available / 8))
        });
        let coarse = Regulator::new(rates, depths).unwrap().with_token_bits(w as u32).unwrap();
        let found = flow_of(&amounts).check_in_tokens(&coarse).first_violation;
        prop_assert_eq!(found.map(|it| (it.slot as usize, it.available)), expected);
    }

    #[test]
    fn a_flow_passes_its_own_fit_in_any_tokens(
        amounts in amounts(), period in 1..12_u64, token_bytes in 1..10_u64,
    ) {
        let flow = flow_of(&amounts);
        let choices = choose(|it| (it.period, it.token_bytes) = (Some(period), Some(token_bytes)));
        let fit = flow.fit(&choices).unwrap();
        for fitted in [fit.generalized, fit.standard] {
            prop_assert_eq!(flow.check_in_tokens(&fitted.regulator).conforms, Some(true));
        }
    }

    #[test]
    fn the_curve_is_the_least_depth_at_each_rate(amounts in amounts()) {
        let flow = flow_of(&amounts);
        let curve = flow.depth_curve();
        prop_assert!(curve.x.is_sorted() && curve.y.last() == Some(&0.0));
        for (rate, &depth) in curve.x.iter().zip(&curve.y) {
            let choices = choose(|it| it.rate = rate.to_string());
            prop_assert_eq!(flow.check(&choices).unwrap().min_depth as f64, depth);
        }
    }

    #[test]
    fn both_fits_pass_and_have_no_depth_to_spare(amounts in amounts(), period in 1..12_usize) {
        let fit = flow_of(&amounts).fit(&choose(|it| it.period = Some(period as u64))).unwrap();
        prop_assert_eq!((&fit.approximation, fit.token_bits), (&None, 8));
        assert_tight(&fit.generalized, &amounts, period);
        assert_tight(&fit.standard, &amounts, amounts.len());
        let total: u64 = amounts.iter().sum();
        for tokens in [fit.generalized.tokens, fit.standard.tokens] {
            prop_assert!((total..=total + total / 49).contains(&tokens));
        }
        prop_assert_eq!(fit.standard.utility, fit.standard.regulator.utility().unwrap());
    }
}

#[test]
fn a_violation_names_the_packet_that_does_not_fit() {
    let trace = Trace::read(b"time,size\n0,100\n0.0019,700\n0.0011,700\n0.0015,700\n").unwrap();
    let choices = choose(|it| {
        (it.slot, it.rate, it.depth) = ("1ms".into(), "1 Mbps".into(), "1 kB".into());
    });
    let conformance = trace.flow(&choices).unwrap().check(&choices).unwrap();
    assert_eq!(
        conformance.verdict,
        "The trace does not conform: slot 1 (line 5) sends 2,100 bytes with 1,125 at hand. \
         At 125 bytes a slot (1,000,000 bit/s) it needs a depth of 1,975 bytes, starting full."
    );
    assert_eq!(conformance.level.y, [1000.0, -975.0]);

    let in_bits = choose(|it| {
        *it = choices;
        it.size_unit = Some(SizeUnit::Bits);
    });
    let conformance = trace.flow(&in_bits).unwrap().check(&in_bits).unwrap();
    assert_eq!((conformance.rate, conformance.depth), (1000.0, Some(8000)));
}

#[test]
fn without_a_rate_the_mean_is_used_and_said() {
    let conformance = flow_of(&[1000, 0, 1]).check(&Choices::default()).unwrap();
    assert_eq!((conformance.rate, conformance.min_depth), (334.0, 666));
    assert!(conformance.notes[0].starts_with("No rate was given"));
}

#[test]
fn plots_are_small_and_keep_the_extremes_and_the_first_violation() {
    let mut amounts: Vec<u64> = (0..100_000).map(|slot| 5 + slot % 7).collect();
    (amounts[54_321], amounts[54_323]) = (200, 9000);
    let flow = flow_of(&amounts);
    let choices = choose(|it| (it.rate, it.depth) = ("9".into(), "100".into()));
    let conformance = flow.check(&choices).unwrap();
    let lowest = 100.0 - conformance.min_depth as f64;
    assert!(points(&conformance.level).any(|(slot, level)| slot == 54_321 && level < 0.0));
    assert!(points(&conformance.level).any(|(_, level)| level == lowest));
    assert!(points(&flow.summary().amounts).any(|point| point == (54_323, 9000.0)));

    let fit = flow.fit(&choose(|it| it.period = Some(3))).unwrap();
    for series in [&conformance.level, &flow.summary().amounts, &fit.generalized.rates] {
        assert!(series.x.len() <= 1000 && series.x.is_sorted());
        assert_eq!((series.x[0], series.x[series.x.len() - 1]), (0.0, 99_999.0));
    }
    assert_eq!(
        fit.approximation.as_deref(),
        Some(
            "An approximation: the utilities use tokens of 16 bytes and cover the first 10,000 \
             of 100,000 slots. Tokens and depths are exact, for the whole trace."
        )
    );
    let reports = (flow.summary().clone(), conformance, fit);
    assert_eq!(postcard::from_bytes(&postcard::to_allocvec(&reports).unwrap()), Ok(reports));
}

#[test]
fn any_depth_and_any_gap_can_be_fitted() {
    let trace = Trace::read(b"time,size\n0,90000000000000\n999.999999,1\n").unwrap();
    let choices = choose(|it| it.slot = "1us".into());
    let flow = trace.flow(&choices).unwrap();
    let fit = flow.fit(&choices).unwrap();
    assert_eq!(flow.summary().slots, 1_000_000_000);
    assert_eq!(fit.standard.max_depth, 90_000_000_000_000 - 90_001);
    assert!(fit.standard.utility.bits > 8.0 * 89e12);
    assert!(flow.depth_curve().x.len() < 100);
}

#[test]
fn chosen_tokens_shorten_the_window_instead() {
    let amounts: Vec<u64> =
        (0..400).map(|slot| if slot % 100 == 0 { 100_000 } else { 1 }).collect();
    let fit = flow_of(&amounts).fit(&choose(|it| it.token_bytes = Some(1))).unwrap();
    assert_eq!((fit.token_bits, fit.window), (8, 100));
}

#[test]
fn bad_choices_name_their_cause() {
    let flow = Trace::read(b"5\n6\n").unwrap().flow(&Choices::default()).unwrap();
    for (choices, cause) in [
        (choose(|it| it.rate = "1 Mbps".into()), "a row is a slot"),
        (choose(|it| it.rate = "fast".into()), "does not start with a number"),
        (choose(|it| it.depth = "-1".into()), "is negative"),
        (choose(|it| it.depth = "1e18".into()), "Too many tokens"),
        (choose(|it| it.block = Some(0)), "cannot have 0 slots"),
        (choose(|it| it.period = Some(0)), "every 0 slots"),
        (choose(|it| it.token_bytes = Some(u64::MAX)), "Too many bytes per token"),
    ] {
        let error = flow.check(&choices).and_then(|_| flow.fit(&choices)).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}
