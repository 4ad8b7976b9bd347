use std::ops::RangeInclusive;
use std::time::Duration;

use gtbr_input::Link;
use gtbr_search::{Axis, Curve, Error, Problem};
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
    /// The values on the axis, from the least up.
    pub values: Vec<u64>,
    /// Whether the values are spaced for a logarithmic axis.
    pub is_log: bool,
}

impl Sweep {
    const MOST_POINTS: u64 = 48;
    /// The gain of a shallow bucket has levelled off by then.
    const LONG_HORIZON: u64 = 512;

    /// Enough values of `range` to show the curve's shape.
    pub fn over(problem: Problem, axis: Axis, range: RangeInclusive<u64>) -> Result<Self, Error> {
        let (first, last) = (*range.start(), *range.end());
        let span = last.checked_sub(first).ok_or(Error::EmptyRange { axis, first, last })?;
        let is_log = axis == Axis::Slots && span >= Self::MOST_POINTS && last / 8 >= first;
        let values = if is_log {
            let between = ladder().filter(|&slots| first < slots && slots < last);
            [first].into_iter().chain(between).chain([last]).collect()
        } else {
            let step = span / Self::MOST_POINTS + 1;
            (0..=span / step).map(|point| first + point * step).collect()
        };
        Ok(Self { problem, axis, values, is_log })
    }

    /// Two long horizons, which show where the gain of `problem` levels off.
    pub fn far_out(problem: Problem) -> Self {
        let values = vec![Self::LONG_HORIZON / 2, Self::LONG_HORIZON];
        Self { problem, axis: Axis::Slots, values, is_log: true }
    }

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
            Axis::Slots => {
                let is_allowed = |&slots: &u64| {
                    Problem::new(slots as usize, problem.rate(), problem.depth())
                        .and_then(|longer| longer.with_initial_tokens(problem.initial_tokens()))
                        .is_ok()
                };
                let horizons = ladder().take_while(|&slots| slots <= Self::LONG_HORIZON);
                1..=horizons.take_while(is_allowed).fold(problem.slots() as u64, u64::max)
            }
            _ => problem.rate()..=problem.standard().total_tokens() + problem.rate().max(2),
        }
    }

    fn seconds_per_point(&self) -> u64 {
        // A logarithmic axis has few points, and its sentence needs the last ones proven.
        if self.is_log { 3 } else { 1 }
    }
}

/// 1, 2, 3, 4, 6, 8, 12, 16 and so on: round numbers, evenly spaced on a logarithmic axis.
fn ladder() -> impl Iterator<Item = u64> {
    std::iter::once(1).chain((0..62).flat_map(|power| [2 << power, 3 << power]))
}

impl FromLink for Sweep {
    fn from_link(link: &Link) -> Result<Self, Failure> {
        let axis = ALONG.get(link)?;
        let problem = problem::varying(link, Some(axis))?;
        let (usual, [from, to]) = (Self::usual_range(&problem, axis), Self::range_keys(axis));
        let first = from.number(link)?.unwrap_or(*usual.start());
        Ok(Self::over(problem, axis, first..=to.number(link)?.unwrap_or(*usual.end()))?)
    }
}

impl Task for Sweep {
    type Answer = Curve;

    fn seconds(&self) -> f64 {
        let Self { problem, axis, values, .. } = self;
        let (slots, rate, depth) = (problem.slots() as u64, problem.rate(), problem.depth());
        let seconds = values.iter().map(|&x| match axis {
            Axis::Slots => proof_seconds(x, rate, depth),
            Axis::Rate => proof_seconds(slots, x, depth),
            _ => proof_seconds(slots, rate, x),
        });
        seconds.map(|seconds| seconds.min(self.seconds_per_point() as f64)).sum()
    }

    fn run(self, context: &mut Context) -> Result<Curve, Failure> {
        let patience = Duration::from_secs(self.seconds_per_point());
        Ok(Curve::trace_at(&self.problem, self.axis, &self.values, patience, &mut |curve| {
            context.partial(curve, curve.points.len() as f64 / curve.total as f64)
        })?)
    }
}
