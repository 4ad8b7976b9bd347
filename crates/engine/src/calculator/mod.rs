//! The calculator's numbers and plots.

mod flow;
mod inspect;
mod long_run;
mod overview;
mod pinned;
mod summary;

use gtbr_core::{Regulator, Stage, limits};
use serde::{Deserialize, Serialize};

pub use self::flow::{DrawFlow, PICTURED_SLOTS};
pub use self::inspect::{Inspect, Inspection, LOG_SCALE, MORE_PLOTS};
pub use self::long_run::{LONG_RUN, RunForEver};
pub use self::overview::{FollowSender, LengthPmf, Overview, Stretch};
pub use self::pinned::{pin, pinned};
pub use self::summary::{CountFlows, Standard, Summarize, Totals};
use crate::bins::spread;

/// The worker's time for `passes` backward passes over the states of `regulator`.
pub(crate) fn seconds_for(passes: f64, regulator: &Regulator) -> f64 {
    const SECONDS_PER_STATE: f64 = 2e-9;
    let states = regulator.states();
    let is_accepted = limits::STATES.check(states).is_ok()
        && limits::REACHABLE_TOKENS.check(deepest(regulator)).is_ok();
    if is_accepted { passes * states as f64 * SECONDS_PER_STATE } else { 0.0 }
}

/// The most tokens that the bucket keeps between two slots.
fn deepest(regulator: &Regulator) -> u64 {
    regulator.reach().into_iter().skip(1).max().unwrap_or(0)
}

/// Hₖ(u) at some of a stage's levels.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct EntropyCurve {
    pub stage: usize,
    pub tokens: Vec<u64>,
    pub bits: Vec<f64>,
    /// The same without the linear part.
    pub excess_bits: Vec<f64>,
}

impl EntropyCurve {
    fn of(stage: &Stage) -> Self {
        let tokens: Vec<_> = spread(stage.levels(), 64).collect();
        let states = tokens.iter().filter_map(|&level| stage.state(level).ok());
        let (bits, excess_bits) =
            states.map(|state| (state.utility().bits, state.excess_bits())).unzip();
        Self { stage: stage.index(), tokens, bits, excess_bits }
    }
}
