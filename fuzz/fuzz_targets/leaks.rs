//! The input is `sizes|padding|clock|budget`. Each reads back as it is written,
//! a bracket is in order, and a padding keeps its budget.
#![no_main]

use std::fmt::{Debug, Display};
use std::str::FromStr;

use gtbr_traffic::{LeakBudget, LeakEffort, Shaper, SizeRange};

fn read<T: FromStr<Err: Debug> + Display + PartialEq + Debug>(text: Option<&str>) -> Option<T> {
    let option: T = text?.parse().ok()?;
    assert_eq!(option.to_string().parse::<T>().unwrap(), option);
    Some(option)
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut parts = text.split('|');
    let sizes: SizeRange = read(parts.next()).unwrap_or_default();
    let padding = read(parts.next()).unwrap_or_default();
    let clock = read(parts.next()).unwrap_or_default();
    let budget: Option<LeakBudget> = read(parts.next());

    let shaper = Shaper::parse("tbf rate 1mbit burst 10kb").unwrap();
    if let Ok(leak) = shaper.leak(sizes, &padding, clock, LeakEffort::Quick) {
        let timed = leak.timed_bits_per_second;
        assert!([0.0, leak.sizes_bits_per_second, timed.lower, timed.upper, f64::MAX].is_sorted());
    }
    if let Some(budget) = budget
        && let Ok(best) = shaper.best_padding(sizes, &[(54, 7), (70, 2), (99, 5)], budget)
    {
        assert!(best.sizes_bits_per_second <= budget.bits_per_second());
    }
});
