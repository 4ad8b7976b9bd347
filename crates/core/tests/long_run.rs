//! The long-run rate against closed forms and the growth of the utility itself.

use gtbr_core::{LongRun, Regulator};

fn standard(slots: usize, rate: u64, depth: u64, token_bits: u32) -> Regulator {
    Regulator::standard(slots, rate, depth).unwrap().with_token_bits(token_bits).unwrap()
}

fn long_run(rate: u64, depth: u64, token_bits: u32) -> LongRun {
    standard(2, rate, depth, token_bits).long_run().unwrap().unwrap()
}

#[track_caller]
fn assert_encloses(found: LongRun, expected: f64, width: f64) {
    let (lower, upper) = (found.lower_bits_per_slot, found.upper_bits_per_slot);
    assert!((lower..=upper).contains(&expected) && upper - lower <= width, "{found:?}, {expected}");
}

#[test]
fn without_depth_every_slot_stands_alone() {
    assert_encloses(long_run(3, 0, 1), 15_f64.log2(), 1e-13);
    assert_encloses(long_run(99_999_999_999, 0, 0), 1e11_f64.log2(), 1e-12);
}

#[test]
fn one_token_a_slot_grows_as_paths_of_bounded_height() {
    // With so large a w no token is wasted, and schedules are Dyck paths below a height.
    for depth in [1, 2, 7, 100, 5000, 300_000] {
        let growth = 4.0 * (std::f64::consts::PI / (depth + 3) as f64).cos().powi(2);
        let found = long_run(1, depth, 2000);
        assert_encloses(found, 2000.0 + growth.log2(), 1e-9);
    }
}

#[test]
fn it_is_what_one_more_slot_adds_to_a_long_regulator() {
    for token_bits in [0, 1, 8] {
        for (rate, depth) in [(1, 1), (1, 4), (3, 2), (3, 3), (3, 9), (8, 24), (50, 7), (125, 900)]
        {
            let bits = |slots| standard(slots, rate, depth, token_bits).utility().unwrap().bits;
            let (added, found) = (bits(1001) - bits(1000), long_run(rate, depth, token_bits));
            assert!((found.bits_per_slot - added).abs() < 1e-9, "{found:?} is not {added}");
            assert!(found.upper_bits_per_slot - found.lower_bits_per_slot < 1e-11);
        }
    }
}

#[test]
fn without_tokens_nothing_is_carried() {
    assert_encloses(long_run(0, 1 << 40, 8), 0.0, 0.0);
}

#[test]
fn only_a_standard_regulator_with_a_depth_has_one() {
    assert_eq!(standard(1, 3, 6, 1).long_run(), Ok(None));
    assert_eq!(Regulator::new(vec![3, 3, 2], vec![6, 6]).unwrap().long_run(), Ok(None));
    assert_eq!(Regulator::new(vec![3, 3, 3], vec![6, 5]).unwrap().long_run(), Ok(None));
}

#[test]
fn too_deep_a_bucket_is_refused() {
    let error = standard(2, 3, 10_000_001, 1).long_run().unwrap_err().to_string();
    assert!(error.starts_with("Too many tokens of depth for the long-run rate: 10,000,001"));
}
