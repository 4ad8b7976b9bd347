//! The optimiser's tasks. Their answers come in parts, each of which stands by itself.

mod claims;
mod optimize;
mod problem;
mod sweep;

use std::ops::ControlFlow;

use serde::Serialize;

pub use self::claims::{CLAIM_RANGES, CheckClaims, IS_RANGE, Recompute};
pub use self::optimize::{Moment, Optimize, Search, TIME_LIMIT};
pub use self::problem::stand_in_note;
pub use self::sweep::{ALONG, Sweep};
use crate::Context;

/// A generous guess at the time that a proof takes.
fn proof_seconds(slots: u64, depth: u64) -> f64 {
    2e-4 * (slots as f64 / 4.0).powi(4) * (1.0 + depth as f64 / 10.0)
}

impl Context<'_> {
    /// An observer for the optimiser. It never cancels: the page does, by ending the worker.
    fn partial(&mut self, answer: &impl Serialize, share: f64) -> ControlFlow<()> {
        self.progress_with(share, answer);
        ControlFlow::Continue(())
    }
}
