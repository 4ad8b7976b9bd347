use std::time::Duration;

use gtbr_search::{Budgets, Report, reshare};
use serde::{Deserialize, Serialize};

use super::{seconds_by_planes, seconds_to_prove};
use crate::{Context, Failure, Task};

/// The best regulator with any regulator's own tokens and depth.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Reshare {
    pub budgets: Budgets,
    pub time_limit: Duration,
}

impl Task for Reshare {
    type Answer = Report;

    fn seconds(&self) -> f64 {
        let problem = self.budgets.nearest();
        let seconds = match self.budgets.are_even() {
            true => seconds_to_prove(&problem),
            false => seconds_by_planes(problem.slots() as u64, problem.depth()),
        };
        seconds.min(self.time_limit.as_secs_f64())
    }

    fn run(self, context: &mut Context) -> Result<Report, Failure> {
        Ok(reshare(self.budgets, self.time_limit, &mut |report| {
            context.partial(report, report.elapsed_seconds / self.time_limit.as_secs_f64())
        }))
    }
}
