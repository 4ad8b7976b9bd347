//! The optimiser's views. Their answers come in parts, each of which stands by itself.

use std::ops::{ControlFlow, RangeInclusive};
use std::time::Duration;

use gtbr_search::paper::{self, Cases, TableRow};
use gtbr_search::{Axis, Curve, Problem, Report, optimize};
use serde::{Deserialize, Serialize};

use crate::{Context, Failure, Task};

/// A generous guess at the time that a proof takes.
fn proof_seconds(slots: u64, depth: u64) -> f64 {
    2e-4 * (slots as f64 / 4.0).powi(4) * (1.0 + depth as f64 / 10.0)
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Optimize {
    pub problem: Problem,
    pub seconds: u64,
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

impl Task for Optimize {
    type Answer = Search;

    fn seconds(&self) -> f64 {
        proof_seconds(self.problem.slots() as u64, self.problem.depth()).min(self.seconds as f64)
    }

    fn run(self, context: &mut Context) -> Result<Search, Failure> {
        let mut history = Vec::new();
        let report = optimize(&self.problem, Duration::from_secs(self.seconds), &mut |report| {
            let search = Search::after(&mut history, report);
            context.partial(&search, report.elapsed_seconds / self.seconds as f64)
        });
        Ok(Search::after(&mut history, &report))
    }
}

/// The standard and the optimal utility along one axis.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Sweep {
    pub problem: Problem,
    pub axis: Axis,
    pub range: RangeInclusive<u64>,
}

impl Sweep {
    const MOST_POINTS: u64 = 48;
    const SECONDS_PER_POINT: u64 = 1;

    /// A range that shows the curve's shape: along B, up to just past saturation.
    pub fn usual_range(problem: &Problem, axis: Axis) -> RangeInclusive<u64> {
        match axis {
            Axis::Rate => 1..=problem.depth().max(1),
            Axis::Slots => 1..=(problem.slots() as u64).max(12),
            _ => problem.rate()..=problem.standard().total_tokens() + problem.rate().max(2),
        }
    }

    fn step(&self) -> u64 {
        self.range.end().saturating_sub(*self.range.start()) / Self::MOST_POINTS + 1
    }
}

impl Task for Sweep {
    type Answer = Curve;

    fn seconds(&self) -> f64 {
        let (slots, depth) = (self.problem.slots() as u64, self.problem.depth());
        let points = self.range.end().saturating_sub(*self.range.start()) / self.step() + 1;
        let seconds = (0..points).map(|point| match self.range.start() + point * self.step() {
            x if self.axis == Axis::Slots => proof_seconds(x, depth),
            x if self.axis == Axis::Depth => proof_seconds(slots, x),
            _ => proof_seconds(slots, depth),
        });
        seconds.map(|seconds| seconds.min(Self::SECONDS_PER_POINT as f64)).sum()
    }

    fn run(self, context: &mut Context) -> Result<Curve, Failure> {
        let (step, patience) = (self.step(), Duration::from_secs(Self::SECONDS_PER_POINT));
        Ok(Curve::trace(&self.problem, self.axis, self.range, step, patience, &mut |curve| {
            context.partial(curve, curve.points.len() as f64 / curve.total as f64)
        })?)
    }
}

/// Table I of the paper.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Recompute;

impl Task for Recompute {
    type Answer = Vec<TableRow>;

    fn run(self, _: &mut Context) -> Result<Vec<TableRow>, Failure> {
        Ok(paper::table().collect())
    }
}

/// The paper's claims, on one problem or on ranges of N, r and B.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum CheckClaims {
    One(Problem),
    Ranges([RangeInclusive<u64>; 3]),
}

impl CheckClaims {
    const SECONDS: u64 = 60;

    fn cases(&self) -> Result<Cases, gtbr_search::Error> {
        match self.clone() {
            Self::One(problem) => Ok(Cases::one(problem)),
            Self::Ranges([slots, rates, depths]) => Cases::ranges(slots, rates, depths),
        }
    }
}

impl Task for CheckClaims {
    type Answer = paper::Survey;

    fn seconds(&self) -> f64 {
        let seconds = match self {
            // A claim about a trend needs the neighbours too.
            Self::One(problem) => 5.0 * proof_seconds(problem.slots() as u64, problem.depth()),
            Self::Ranges(ranges @ [slots, _, depths]) => {
                let sizes = ranges.iter().map(|range| range.end().saturating_sub(*range.start()));
                let cases: f64 = sizes.map(|size| size as f64 + 1.0).product();
                cases / 4.0 * proof_seconds(*slots.end(), *depths.end())
            }
        };
        seconds.min(Self::SECONDS as f64)
    }

    fn run(self, context: &mut Context) -> Result<paper::Survey, Failure> {
        Ok(paper::Survey::run(&self.cases()?, Duration::from_secs(Self::SECONDS), &mut |survey| {
            context.partial(survey, survey.checked as f64 / survey.total.max(1) as f64)
        }))
    }
}

impl Context<'_> {
    /// An observer for the optimiser. It never cancels: the page does, by ending the worker.
    fn partial(&mut self, answer: &impl Serialize, share: f64) -> ControlFlow<()> {
        self.progress_with(share, answer);
        ControlFlow::Continue(())
    }
}
