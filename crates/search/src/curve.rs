//! The standard and the optimal utility along B, r or N.

use core::fmt;
use core::ops::{ControlFlow, RangeInclusive};
use core::time::Duration;

use gtbr_core::{Regulator, limits};
use serde::{Deserialize, Serialize};

use crate::report::percent;
use crate::{Error, Problem, Report, optimize};

/// The quantity that varies along a [`Curve`]. It displays as its symbol.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Axis {
    /// The depth B.
    Depth,
    /// The rate r.
    Rate,
    /// The number of slots N.
    Slots,
}

impl Axis {
    /// The `problem` with this quantity set to `x`.
    pub(crate) fn set(self, problem: &Problem, x: u64) -> Result<Problem, Error> {
        let (slots, rate, depth) = (problem.slots() as u64, problem.rate(), problem.depth());
        match self {
            Self::Depth => problem.resized(slots, rate, x),
            Self::Rate => problem.resized(slots, x, depth),
            Self::Slots => problem.resized(x, rate, depth),
        }
    }

    /// How many values `range` has, which must be at least one.
    pub(crate) fn count(self, range: &RangeInclusive<u64>) -> Result<u128, Error> {
        let (first, last) = (*range.start(), *range.end());
        let span = last.checked_sub(first).ok_or(Error::EmptyRange { axis: self, first, last })?;
        Ok(u128::from(span) + 1)
    }
}

impl fmt::Display for Axis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Depth => "B",
            Self::Rate => "r",
            Self::Slots => "N",
        })
    }
}

/// The standard and the optimal utility along one axis, as far as they are computed.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Curve {
    /// What varies.
    pub axis: Axis,
    /// The points finished so far, in order of x.
    pub points: Vec<CurvePoint>,
    /// How many points the whole curve has.
    pub total: usize,
    /// Along B, where more depth stops helping. It may lie outside the range.
    pub saturation: Option<Saturation>,
}

/// One solved problem on a [`Curve`].
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CurvePoint {
    /// The value of B, r or N.
    pub x: u64,
    /// The problem at this point.
    pub problem: Problem,
    /// The utility of the standard regulator.
    pub standard_bits: f64,
    /// The utility of `optimum`.
    pub optimal_bits: f64,
    /// No regulator within the constraints has a higher utility.
    pub upper_bound_bits: f64,
    /// Whether `optimum` is proven optimal.
    pub proven: bool,
    /// The best regulator found.
    pub optimum: Regulator,
}

/// The least depths B from which a utility grows no more.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Saturation {
    /// For the standard regulator: u₀ + (N − 1)r, when no token can overflow.
    pub standard: u64,
    /// For the optimum: u₀ + Nr, when all tokens can come in slot 0 and be kept.
    pub optimal: u64,
}

/// The growth of both utilities from one point to the next, per unit of x.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Difference {
    /// The x of the later point.
    pub x: u64,
    /// The growth of the standard regulator's utility.
    pub standard_bits: f64,
    /// The growth of the optimal utility.
    pub optimal_bits: f64,
    /// Whether both points are proven.
    pub proven: bool,
}

impl Curve {
    /// Solves `base` with `axis` set to every `step`-th value of `range`.
    ///
    /// Every point is validated before any is solved. The observer sees the curve at once
    /// and after each point, and can break to end it there.
    ///
    /// # Errors
    ///
    /// The range is empty, the step is 0, the points are too many, or one is not a [`Problem`].
    pub fn trace(
        base: &Problem,
        axis: Axis,
        range: RangeInclusive<u64>,
        step: u64,
        time_per_point: Duration,
        observer: &mut dyn FnMut(&Self) -> ControlFlow<()>,
    ) -> Result<Self, Error> {
        if step == 0 {
            return Err(Error::ZeroStep);
        }
        let total = axis.count(&range)?.div_ceil(step.into());
        limits::SEARCH_POINTS.check(total)?;
        let values: Vec<_> = (0..total as u64).map(|index| range.start() + index * step).collect();
        Self::trace_at(base, axis, &values, time_per_point, observer)
    }

    /// [`trace`](Self::trace) at any `values`, such as those of a logarithmic axis.
    /// They are solved from the least up, each once.
    ///
    /// # Errors
    ///
    /// The values are too many, or one of them is not a [`Problem`].
    pub fn trace_at(
        base: &Problem,
        axis: Axis,
        values: &[u64],
        time_per_point: Duration,
        observer: &mut dyn FnMut(&Self) -> ControlFlow<()>,
    ) -> Result<Self, Error> {
        limits::SEARCH_POINTS.check(values.len())?;
        let mut values = values.to_vec();
        values.sort_unstable();
        values.dedup();
        let problems = values.into_iter().map(|x| Ok((x, axis.set(base, x)?)));
        let problems = problems.collect::<Result<Vec<_>, Error>>()?;

        let saturation = (axis == Axis::Depth && base.slots() > 1).then(|| Saturation {
            standard: base.total_tokens() - base.rate(),
            optimal: base.total_tokens(),
        });
        let mut curve = Self { axis, points: Vec::new(), total: problems.len(), saturation };
        let mut flow = observer(&curve);
        for (x, problem) in problems {
            if flow.is_break() {
                break;
            }
            // A point needs no list of ties, so its search ends with the proof.
            let report = optimize(&problem, time_per_point, &mut |report| match report.proven {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(()),
            });
            curve.points.push(CurvePoint::new(x, report));
            flow = observer(&curve);
        }
        Ok(curve)
    }

    /// The first differences. They fall where a curve is concave.
    pub fn differences(&self) -> impl Iterator<Item = Difference> {
        self.points.iter().zip(self.points.iter().skip(1)).map(|(before, after)| {
            let step = after.x.abs_diff(before.x).max(1) as f64;
            Difference {
                x: after.x,
                standard_bits: (after.standard_bits - before.standard_bits) / step,
                optimal_bits: (after.optimal_bits - before.optimal_bits) / step,
                proven: before.proven && after.proven,
            }
        })
    }
}

impl CurvePoint {
    fn new(x: u64, mut report: Report) -> Self {
        Self {
            x,
            problem: report.problem,
            standard_bits: report.standard_bits,
            optimal_bits: report.optimal_bits,
            upper_bound_bits: report.upper_bound_bits,
            proven: report.proven,
            optimum: report.optima.swap_remove(0),
        }
    }

    /// What the optimum gains over the standard regulator.
    pub fn gain_bits(&self) -> f64 {
        self.optimal_bits - self.standard_bits
    }

    /// The gain as a percentage of the standard regulator's utility, or 0 if that is 0.
    pub fn gain_percent(&self) -> f64 {
        percent(self.gain_bits(), self.standard_bits)
    }
}
