use std::ops::RangeInclusive;
use std::time::Duration;

use gtbr_input::Link;
use gtbr_search::{Axis, Curve, Problem};
use serde::{Deserialize, Serialize};

use super::{problem, proof_seconds};
use crate::key::{Choice, Text};
use crate::{Context, Failure, FromLink, Task};

pub static ALONG: Choice<Axis> = Choice {
    key: "along",
    label: "Vary",
    options: &[
        (Axis::Depth, "b", "Depth B"),
        (Axis::Rate, "r", "Rate r"),
        (Axis::Slots, "n", "Slots N"),
    ],
};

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

    /// The keys for the two ends of the range. Each axis has its own.
    pub fn range_keys(axis: Axis) -> [Text; 2] {
        let [from, to] = match axis {
            Axis::Rate => ["rfrom", "rto"],
            Axis::Slots => ["nfrom", "nto"],
            _ => ["bfrom", "bto"],
        };
        [Text::optional(from, "From", "auto"), Text::optional(to, "To", "auto")]
    }

    /// A range that shows the curve's shape: along B, up to just past saturation.
    fn usual_range(problem: &Problem, axis: Axis) -> RangeInclusive<u64> {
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

impl FromLink for Sweep {
    fn from_link(link: &Link) -> Result<Self, Failure> {
        let axis = ALONG.get(link)?;
        let problem = problem::varying(link, Some(axis))?;
        let (usual, [from, to]) = (Self::usual_range(&problem, axis), Self::range_keys(axis));
        let first = from.number(link)?.unwrap_or(*usual.start());
        Ok(Self { problem, axis, range: first..=to.number(link)?.unwrap_or(*usual.end()) })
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
