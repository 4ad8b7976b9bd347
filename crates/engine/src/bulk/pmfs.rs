//! The best sender's pmf in every reachable state.

use std::io::{self, Write};

use gtbr_core::limits::Limit;
use gtbr_core::{Policy, Regulator, Stage};
use serde::{Deserialize, Serialize};

use super::row::Value;
use crate::{Context, Failure, Task};

static ROWS: Limit = Limit::new(
    1_000_000_000,
    "rows in the table of all pmfs",
    "Use fewer slots, a shallower bucket or coarser tokens, or ask for one state.",
);
/// The page holds the whole file in memory.
static ROWS_IN_THE_PAGE: Limit = Limit::new(
    1_000_000,
    "rows for the page to save",
    "The command “gtbr pmf --all” writes longer tables.",
);

/// A table with a row for each length in each state.
pub struct AllPmfs(Policy);

impl AllPmfs {
    pub fn of(regulator: &Regulator) -> Result<Self, Failure> {
        Self::within(&ROWS, regulator)
    }

    fn within(limit: &'static Limit, regulator: &Regulator) -> Result<Self, Failure> {
        let mut rows = 0;
        for (slot, (&most, &increment)) in
            regulator.reach().iter().zip(regulator.increments()).enumerate()
        {
            // Every slot but the first can be reached with an empty bucket.
            let least = if slot == 0 { most } else { 0 };
            let [least, most, increment] = [least, most, increment].map(u128::from);
            rows += (most - least + 1) * (least + most + 2 * increment + 2) / 2;
        }
        limit.check(rows)?;
        Ok(Self(Policy::new(regulator, &mut |_| {})?))
    }

    pub fn stages(&self) -> impl Iterator<Item = Stage> {
        self.0.stages()
    }

    /// `progress` gets the share of the slots that are written.
    pub fn write_csv(&self, out: &mut dyn Write, progress: &mut dyn FnMut(f64)) -> io::Result<()> {
        writeln!(out, "slot,tokens,length,probability")?;
        for stage in self.stages() {
            let slot = stage.index();
            for state in stage.states() {
                let tokens = state.tokens();
                for length in 0..=state.at_hand() {
                    let probability = Value::Real(state.probability(length..length + 1));
                    writeln!(out, "{slot},{tokens},{length},{probability}")?;
                }
            }
            progress((slot + 1) as f64 / self.0.regulator().slots() as f64);
        }
        Ok(())
    }
}

/// The CSV that `gtbr pmf --all` writes.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct TabulatePmfs(pub Regulator);

impl Task for TabulatePmfs {
    type Answer = String;

    fn run(self, context: &mut Context) -> Result<String, Failure> {
        let mut csv = Vec::new();
        AllPmfs::within(&ROWS_IN_THE_PAGE, &self.0)?
            .write_csv(&mut csv, &mut |share| context.progress(share))?;
        Ok(String::from_utf8(csv)?)
    }
}
