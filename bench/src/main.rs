//! Measures the native crates against their targets, as the rows of a Markdown table.
//!
//! Arguments name the groups to run. With none, all run.

mod distortion;
mod homework;
mod leak;
mod measure;
mod search;
mod sweep;
mod traffic;
mod utility;

use std::process::ExitCode;

use crate::measure::Table;

fn main() -> ExitCode {
    let wanted: Vec<_> = std::env::args().skip(1).collect();
    let mut table = Table::start();
    for (name, measure) in [
        ("utility", utility::measure as fn(&mut Table)),
        ("search", search::measure),
        ("sweep", sweep::measure),
        ("traffic", traffic::measure),
        ("leak", leak::measure),
        ("homework", homework::measure),
        ("distortion", distortion::measure),
    ] {
        if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
            measure(&mut table);
        }
    }
    if table.all_met { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
