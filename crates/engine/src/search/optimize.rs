use std::time::Duration;

use gtbr_input::Link;
use gtbr_search::{Problem, Report, optimize};
use serde::{Deserialize, Serialize};

use super::seconds_to_prove;
use crate::key::Text;
use crate::{Context, Failure, FromLink, Task};

pub const TIME_LIMIT: Text = Text::new("limit", "Time limit (s)", "10");

/// The best regulator with a standard one's tokens and depth.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Optimize {
    pub problem: Problem,
    pub time_limit: Duration,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Search {
    pub report: Report,
    pub history: Vec<Moment>,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct Moment {
    pub seconds: f64,
    pub best_bits: f64,
    pub bound_bits: f64,
}

impl Search {
    fn after(history: &mut Vec<Moment>, report: &Report) -> Self {
        const MOST_MOMENTS: usize = 200;
        if history.len() == MOST_MOMENTS {
            *history = history.iter().copied().step_by(2).collect();
        }
        history.push(Moment {
            seconds: report.elapsed_seconds,
            best_bits: report.optimal_bits,
            bound_bits: report.upper_bound_bits,
        });
        Self { report: report.clone(), history: history.clone() }
    }
}

impl Optimize {
    pub fn time_limit(link: &Link) -> Result<Duration, String> {
        let seconds = TIME_LIMIT.get(link).trim().parse().ok();
        let limit = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        limit.ok_or_else(|| "Time limit: Give a number of seconds, such as 10 or 0.5.".to_owned())
    }
}

impl FromLink for Optimize {
    fn from_link(link: &Link) -> Result<Self, Failure> {
        Ok(Self { problem: Problem::from_link(link)?, time_limit: Self::time_limit(link)? })
    }
}

impl Task for Optimize {
    type Answer = Search;

    fn seconds(&self) -> f64 {
        seconds_to_prove(&self.problem).min(self.time_limit.as_secs_f64())
    }

    fn run(self, context: &mut Context) -> Result<Search, Failure> {
        let mut history = Vec::new();
        let report = optimize(&self.problem, self.time_limit, &mut |report| {
            let search = Search::after(&mut history, report);
            context.partial(&search, report.elapsed_seconds / self.time_limit.as_secs_f64())
        });
        Ok(Search::after(&mut history, &report))
    }
}
