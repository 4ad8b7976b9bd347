//! The recursion and the code.

#[path = "../../crates/core/tests/common/mod.rs"]
mod reference;

use std::hint::black_box;

use gtbr_core::{Code, Regulator};
use gtbr_input::flow;

use crate::measure::{Table, fastest, megabytes, timed};

pub(crate) fn measure(table: &mut Table) {
    against_the_printed_formula(table);
    against_a_running_sum(table);
    scaling(table);
    round_trip(table);
}

fn regulator(slots: usize, rate: u64, depth: u64, token_bits: u32) -> Regulator {
    Regulator::standard(slots, rate, depth).unwrap().with_token_bits(token_bits).unwrap()
}

fn seconds(regulator: &Regulator) -> f64 {
    fastest(7, || black_box(regulator).utility().unwrap())
}

fn against_the_printed_formula(table: &mut Table) {
    let regulator = regulator(100, 300, 1000, 1);
    let (entropies, slow) = timed(|| reference::printed_formula(&regulator));
    reference::assert_close(regulator.utility().unwrap().bits, entropies[0][0]);
    let fast = seconds(&regulator);
    let measured =
        format!("{:.0}×: {:.2} ms against {:.0} ms", slow / fast, 1e3 * fast, 1e3 * slow);
    let target = "1000× the formula as printed";
    table.row("utility at (100, 300, 1000)", target, &measured, slow / fast >= 1000.0);
}

fn against_a_running_sum(table: &mut Table) {
    const DEPTH: u64 = 30_000;
    let regulator = regulator(2000, 1250, DEPTH, 8);
    let rows = regulator.states() / u128::from(DEPTH);
    // Rows as long as the recursion's, so that both stay in the cache.
    let (values, ours) = (vec![1.0_f64; DEPTH as usize], seconds(&regulator));
    let plain = fastest(7, || {
        let mut sums = values.clone();
        for _ in 0..rows {
            let mut sum = 0.0;
            for (out, value) in sums.iter_mut().zip(black_box(&values)) {
                sum += value;
                *out = sum;
            }
            black_box(&mut sums);
        }
    });
    let work = "utility with its split at (2000, 1250, 30000), w = 8";
    let measured =
        format!("{:.1}×: {:.0} ms against {:.0} ms", ours / plain, 1e3 * ours, 1e3 * plain);
    table.row(work, "at most 3× a running sum", &measured, ours <= 3.0 * plain);
    let memory = megabytes(|| regulator.utility());
    table.row("its peak memory", "under 50 MB", &format!("{memory:.1} MB"), memory < 50.0);
}

fn scaling(table: &mut Table) {
    let base = seconds(&regulator(2000, 1250, 30_000, 8));
    for (work, slots, depth) in
        [("ten times its slots", 20_000, 30_000), ("ten times its depth", 2000, 300_000)]
    {
        let ratio = seconds(&regulator(slots, 1250, depth, 8)) / base;
        table.row(work, "at most 12× the time", &format!("{ratio:.1}×"), ratio <= 12.0);
    }
}

fn round_trip(table: &mut Table) {
    let mut random = oorandom::Rand32::new(1);
    let message: Vec<_> = (0..100_000).map(|_| random.rand_u32() as u8).collect();
    table.within("100 kB through (16, 8, 24) to CSV and back", 1.0, || {
        let code = Code::new(&regulator(16, 8, 24, 1)).unwrap();
        let csv = flow::write(&code.encode(&message).unwrap(), 16);
        assert_eq!(code.decode(&flow::read(&csv, 16).unwrap()).unwrap(), message);
    });
}
