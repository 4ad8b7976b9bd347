//! The optimiser.

#[path = "../../crates/search/tests/common/mod.rs"]
mod reference;

use std::time::Duration;

use gtbr_search::{Problem, Report, optimize, paper};

use self::reference::{assert_honest, exhaustive, go_on, known, problem, solve};
use crate::measure::{Table, timed};

/// The work, the target, what was measured, and whether that meets the target.
type Row = (&'static str, &'static str, String, bool);

pub(crate) fn measure(table: &mut Table) {
    for row in [table_one, against_exhaustive, small_grid, known_optima, hard, long, very_long] {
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

fn long() -> Row {
    let report = within(10, problem(64, 8, 24));
    let measured =
        format!("gap {:.1e} bit after {:.1} s", report.gap_bits(), report.elapsed_seconds);
    ("(64, 8, 24)", "gap at most 1e-3 bit in 10 s", measured, report.gap_bits() <= 1e-3)
}

fn very_long() -> Row {
    let (report, seconds) = timed(|| within(1, problem(256, 8, 24)));
    let (gain, gap) = (report.gain_bits(), report.gap_bits());
    let measured =
        format!("{gain:.2} bits better, gap {gap:.2} bits, stopped after {seconds:.3} s");
    let target = "beats the standard regulator in 1 s, and stops on time";
    ("(256, 8, 24)", target, measured, gain > 0.0 && seconds < 1.05)
}
