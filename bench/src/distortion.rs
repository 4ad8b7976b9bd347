//! The best lengths for Gaussian frames, and the best plan for a ladder.

use gtbr_core::Regulator;
use gtbr_distortion::{Bucket, Frame, Gaussian, Goal, Ladder, Plan};
use oorandom::Rand64;

use crate::measure::{Table, fastest, megabytes, timed};

/// The bytes that arrive for each chunk, about those of the middle encoding.
const RATE: u64 = 500_000;

pub(crate) fn measure(table: &mut Table) {
    gaussian(table);
    for depth in [2, 8, 30, 100] {
        within_its_bound(table, depth);
    }
    let [short, long] = [3_600, 36_000].map(|chunks| {
        let ladder = ladder(chunks);
        fastest(2, || plan(&ladder, 8))
    });
    let ratio = long / short;
    table.row(
        "ten times the chunks",
        "at most 12× the time",
        &format!("{ratio:.1}×"),
        ratio <= 12.0,
    );
}

/// How hard each frame is, around 1. It drifts, and jumps at a cut between scenes.
fn difficulties(random: &mut Rand64, frames: usize) -> Vec<f64> {
    let next = |log: &mut f64, _| {
        let is_cut = random.rand_float() < 0.05;
        let step = random.rand_float() - 0.5;
        *log = if is_cut { 2.0 * step } else { 0.95 * *log + 0.3 * step };
        Some(log.exp())
    };
    (0..frames).scan(0.0, next).collect()
}

fn gaussian(table: &mut Table) {
    const FRAMES: usize = 100_000;
    let difficulties = difficulties(&mut Rand64::new(1), FRAMES);
    let variances: Vec<_> = difficulties.iter().map(|it| 100.0 * it.powi(3)).collect();
    let regulator = Regulator::standard(FRAMES, 100, 400).unwrap();
    table.within("100,000 Gaussian frames: lengths, best regulator and floor", 1.0, || {
        let frames = Gaussian::new(&variances, 64).unwrap();
        let floor = frames.floor(regulator.utility().unwrap().bits);
        (
            frames.best_lengths(&regulator).unwrap(),
            frames.best_regulator(&regulator).unwrap(),
            floor,
        )
    });
}

/// Ten encodings with mean squared errors, which show a gap far more than decibels would.
fn ladder(chunks: usize) -> Ladder {
    let mut random = Rand64::new(2);
    let difficulties = difficulties(&mut random, chunks);
    let encoding = |rung: i32| {
        let frame = |difficulty: &f64| {
            let mut jitter = || 0.9 + 0.2 * random.rand_float();
            let size = RATE as f64 * 1.3_f64.powi(rung - 5) * difficulty * jitter();
            Frame::new(size as u64, 20.0 * 0.75_f64.powi(rung - 5) * difficulty.sqrt() * jitter())
        };
        difficulties.iter().map(frame).collect()
    };
    Ladder::new((0..10).map(encoding).collect()).unwrap()
}

/// Through a bucket as deep as so many chunks' tokens.
fn plan(ladder: &Ladder, depth: u64) -> Plan {
    let (chunks, depth) = (ladder.chunks().len(), depth * RATE);
    let bucket = Bucket::new(vec![RATE; chunks], vec![depth; chunks - 1], depth).unwrap();
    ladder.plan(&bucket, Goal::Mean, &mut |_| {}).unwrap()
}

fn within_its_bound(table: &mut Table, depth: u64) {
    let ladder = ladder(3_600);
    let (Plan { mean, bound, .. }, seconds) = timed(|| plan(&ladder, depth));
    let (gap, memory) = (100.0 * (mean - bound) / bound, megabytes(|| plan(&ladder, depth)));
    table.row(
        &format!("3,600 chunks in 10 encodings, bucket of {depth}"),
        "within 0.1% in 2 s and 256 MB",
        &format!("{gap:.4}% in {seconds:.2} s and {memory:.0} MB"),
        gap <= 0.1 && seconds < 2.0 && memory < 256.0,
    );
}
