//! Time, memory, and the table that they go in.

use std::hint::black_box;
use std::time::Instant;

#[global_allocator]
static MEMORY: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

pub(crate) struct Table {
    pub(crate) all_met: bool,
}

impl Table {
    pub(crate) fn start() -> Self {
        println!("| work | target | measured | met |\n| --- | --- | --- | --- |");
        Self { all_met: true }
    }

    pub(crate) fn row(&mut self, work: &str, target: &str, measured: &str, met: bool) {
        println!("| {work} | {target} | {measured} | {} |", if met { "yes" } else { "**no**" });
        self.all_met &= met;
    }

    pub(crate) fn within<T>(&mut self, work: &str, limit: f64, run: impl Fn() -> T) {
        let seconds = fastest(3, run);
        self.row(work, &format!("under {limit} s"), &format!("{seconds:.3} s"), seconds < limit);
    }
}

/// The result of `work`, and its seconds.
pub(crate) fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let started = Instant::now();
    (black_box(work()), started.elapsed().as_secs_f64())
}

pub(crate) fn fastest<T>(runs: usize, work: impl Fn() -> T) -> f64 {
    (0..runs).map(|_| timed(&work).1).fold(f64::INFINITY, f64::min)
}

/// The most megabytes that `work` has allocated at once.
pub(crate) fn megabytes<T>(work: impl FnOnce() -> T) -> f64 {
    MEMORY.reset_peak_usage();
    let before = MEMORY.current_usage();
    black_box(work());
    (MEMORY.peak_usage() - before) as f64 / 1e6
}
