//! The optimiser.

#[path = "../../crates/search/tests/common/mod.rs"]
mod reference;

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use gtbr_search::{Problem, Report, optimize, paper};

use self::reference::{assert_honest, exhaustive, go_on, known, problem, solve};
use crate::measure::{Table, megabytes, timed};

/// The work, the target, what was measured, and whether that meets the target.
type Row = (&'static str, &'static str, String, bool);

pub(crate) fn measure(table: &mut Table) {
    let few_slots = [table_one, against_exhaustive, small_grid, known_optima, hard, crowded];
    let many_slots = [hundreds, thousands, wide_grid, memory, stopping];
    for row in few_slots.into_iter().chain(many_slots) {
        let (work, target, measured, met) = row();
        table.row(work, target, &measured, met);
    }
}

fn within(seconds: u64, problem: Problem) -> Report {
    let report = optimize(&problem, Duration::from_secs(seconds), &mut go_on);
    assert_honest(&report);
    report
}

/// Describes the slowest of the reports, and says whether all are proven.
fn slowest(reports: &[Report]) -> (String, bool) {
    let by_time = |a: &&Report, b: &&Report| a.elapsed_seconds.total_cmp(&b.elapsed_seconds);
    let slowest = reports.iter().max_by(by_time).unwrap();
    let proven = reports.iter().filter(|report| report.proven).count();
    let (total, problem, seconds) = (reports.len(), slowest.problem, slowest.elapsed_seconds);
    (format!("{proven} of {total} proven; slowest {problem}, {seconds:.2} s"), proven == total)
}

fn table_one() -> Row {
    let (rows, seconds) = timed(|| paper::table().collect::<Vec<_>>());
    let met = seconds < 0.3 && rows.iter().all(paper::TableRow::optima_agree);
    ("all of Table I, with ties", "under 0.3 s", format!("{:.1} ms", 1e3 * seconds), met)
}

fn against_exhaustive() -> Row {
    const REPEATS: u32 = 100;
    let problem = problem(6, 3, 6);
    let ((_, optima), slow) = timed(|| exhaustive::search(&problem));
    let (agree, all_repeats) = timed(|| (0..REPEATS).all(|_| solve(&problem).optima == optima));
    let fast = all_repeats / f64::from(REPEATS);
    let measured = format!("{:.0}×: {:.2} ms against {slow:.1} s", slow / fast, 1e3 * fast);
    let met = agree && slow / fast >= 1000.0;
    ("(6, 3, 6), with ties", "1000× faster than exhaustive search", measured, met)
}

fn small_grid() -> Row {
    let mut reports = Vec::new();
    for slots in 1..=14 {
        for rate in 1..=5 {
            reports
                .extend((2 * rate..=5 * rate).map(|depth| within(2, problem(slots, rate, depth))));
        }
    }
    let (measured, met) = slowest(&reports);
    ("every N ≤ 14, r ≤ 5, 2r ≤ B ≤ 5r", "each proven in 2 s", measured, met)
}

fn known_optima() -> Row {
    let mut reports = Vec::new();
    for known in known::beyond_the_table() {
        let report = within(3, known.problem());
        if report.proven {
            known.assert_matches(&report);
        }
        reports.push(report);
    }
    let (measured, met) = slowest(&reports);
    ("the reference optima, up to (32, 8, 24)", "each proven in 3 s", measured, met)
}

fn hard() -> Row {
    let reports = [problem(24, 6, 15), problem(48, 4, 12)].map(|problem| within(20, problem));
    let [first, second] = reports.each_ref().map(|report| report.elapsed_seconds);
    let met = reports.iter().all(|report| report.proven);
    (
        "(24, 6, 15) and (48, 4, 12)",
        "each proven in 20 s",
        format!("{first:.2} s and {second:.2} s"),
        met,
    )
}

fn crowded() -> Row {
    let report = within(10, problem(64, 8, 24));
    let measured =
        format!("gap {:.1e} bit after {:.1} s", report.gap_bits(), report.elapsed_seconds);
    ("(64, 8, 24)", "gap at most 1e-3 bit in 10 s", measured, report.gap_bits() <= 1e-3)
}

fn hundreds() -> Row {
    let pairs = [(8, 24), (3, 9), (6, 15), (4, 12), (5, 12), (1, 4)];
    let at = |slots| pairs.map(|(rate, depth)| within(2, problem(slots, rate, depth)));
    let (measured, met) = slowest(&[at(256), at(512)].concat());
    let work = "N = 256 and 512 at (r, B) = (8, 24), (3, 9), (6, 15), (4, 12), (5, 12), (1, 4)";
    (work, "each proven in 2 s", measured, met)
}

fn thousands() -> Row {
    let report = within(20, problem(4000, 3, 9));
    ("(4000, 3, 9)", "proven in 20 s", format!("{:.2} s", report.elapsed_seconds), report.proven)
}

fn wide_grid() -> Row {
    let depths =
        |rate| (2 * rate..=5 * rate).map(move |depth| within(5, problem(256, rate, depth)));
    let reports: Vec<_> = (1..=5).flat_map(depths).collect();
    let met = reports.iter().all(|report| report.gap_bits() <= 0.02);
    ("N = 256, every r ≤ 5, 2r ≤ B ≤ 5r", "gap at most 0.02 bit in 5 s", slowest(&reports).0, met)
}

/// At the limit on slots: an easy problem, one that needs many contexts, and two with the most
/// states, of which the second is too deep for layers.
fn largest() -> [Problem; 4] {
    [(8, 24), (2, 10), (130, 399), (1, 399)].map(|(rate, depth)| problem(10_000, rate, depth))
}

fn memory() -> Row {
    let peaks = largest().map(|problem| megabytes(|| within(10, problem)));
    let peak = peaks.into_iter().fold(0.0, f64::max);
    (
        "peak memory of four searches at N = 10,000",
        "under 256 MB",
        format!("{peak:.0} MB"),
        peak < 256.0,
    )
}

/// A cancel is seen at the next report, and the time limit at least as soon.
fn stopping() -> Row {
    const LIMIT: Duration = Duration::from_secs(3);
    let mut longest = Duration::ZERO;
    for problem in largest() {
        let (started, mut last) = (Instant::now(), Instant::now());
        optimize(&problem, LIMIT, &mut |_| {
            longest = longest.max(core::mem::replace(&mut last, Instant::now()).elapsed());
            ControlFlow::Continue(())
        });
        longest = longest.max(started.elapsed().saturating_sub(LIMIT));
    }
    let measured = format!("{} ms", longest.as_millis());
    (
        "their longest wait for a cancel or the time limit",
        "under 100 ms",
        measured,
        longest.as_millis() < 100,
    )
}
