//! The optimiser's tasks. Their answers come in parts, each of which stands by itself.

mod claims;
mod optimize;
mod problem;
mod reshare;
mod sweep;

use gtbr_search::Problem;

pub use self::claims::{CLAIM_RANGES, CheckClaims, IS_RANGE, Recompute};
pub use self::optimize::{Moment, Optimize, Search, TIME_LIMIT};
pub use self::problem::{Objection, RULE, stand_in_note};
pub use self::reshare::Reshare;
pub use self::sweep::{ALONG, Sweep};

/// A generous guess at the time that a proof takes.
fn proof_seconds(slots: u64, rate: u64, depth: u64) -> f64 {
    let suits_layers = depth <= rate.saturating_mul(5) && slots >= depth.saturating_mul(2).max(32);
    let by_layers = 2e-6 * slots as f64 * (depth as f64 + 8.0).powi(2);
    if suits_layers { by_layers } else { seconds_by_planes(slots, depth) }
}

fn seconds_by_planes(slots: u64, depth: u64) -> f64 {
    2e-4 * (slots as f64 / 4.0).powi(4) * (1.0 + depth as f64 / 10.0)
}

fn seconds_to_prove(problem: &Problem) -> f64 {
    proof_seconds(problem.slots() as u64, problem.rate(), problem.depth())
}
