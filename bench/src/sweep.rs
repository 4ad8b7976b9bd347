//! The `gtbr sweep` that was built beside this program, from its start to its last row.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::{env, fs};

use crate::measure::Table;

pub(crate) fn measure(table: &mut Table) {
    let work = "`gtbr sweep` of 10,000 utilities, up to (21, 10, 50)";
    table.within(work, 1.0, || peak_megabytes(10_000));
    if let (Some(short), Some(long)) = (peak_megabytes(10_000), peak_megabytes(500_000)) {
        let measured = format!("{:.2}×: {long:.1} MB against {short:.1} MB", long / short);
        let work = "its peak memory with 50 times the rows";
        table.row(work, "level: at most 1.2×", &measured, long <= 1.2 * short);
    }
}

/// Runs a sweep of so many `cases`. Only Linux tells how much memory that takes.
fn peak_megabytes(cases: usize) -> Option<f64> {
    let gtbr = env::current_exe().unwrap().with_file_name("gtbr");
    let flags =
        format!("--slots 2..21 --rate 1..10 --depth 1..50 --token-bits 1..{}", cases / 10_000);
    let mut sweep = Command::new(gtbr);
    let sweep =
        sweep.arg("sweep").args(flags.split(' ')).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut sweep = sweep.spawn().expect("gtbr-cli is built too");

    // The pipe cannot hold this many last rows, so the command is still there to be asked.
    const LAST: usize = 2_000;
    let mut rows = BufReader::new(sweep.stdout.take().unwrap()).lines().skip(1);
    let early = rows.by_ref().take(cases - LAST).count();
    let status = fs::read_to_string(format!("/proc/{}/status", sweep.id()));
    assert_eq!(early + rows.count(), cases);
    assert!(sweep.wait().unwrap().success());

    let status = status.ok()?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(peak.trim_end_matches("kB").trim().parse::<f64>().ok()? * 1024.0 / 1e6)
}
