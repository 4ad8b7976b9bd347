//! One claim, tried on one problem.

use core::ops::RangeInclusive;
use std::rc::Rc;

use gtbr_core::Regulator;

use super::table::highest_printed_gain;
use super::{Claim, Counterexample};
use crate::{Axis, PROOF_TOLERANCE_BITS, Problem, Report};

/// A difference of proven optima is trusted beyond this much.
const MARGIN_BITS: f64 = 4.0 * PROOF_TOLERANCE_BITS;
/// The proposition excuses fewer slots than this.
const SMALL_SLOTS: usize = 5;

/// Why a claim is not found to hold.
pub(super) enum Doubt {
    Fails(Box<Counterexample>),
    Undecided,
    DoesNotApply,
}

type Checked = Result<(), Doubt>;

/// A problem in the paper's model, and a way to solve it and its neighbours.
pub(super) struct Case<'a> {
    pub(super) problem: Problem,
    pub(super) solve: &'a mut dyn FnMut(&Problem) -> Rc<Report>,
}

impl Case<'_> {
    pub(super) fn check(&mut self, claim: Claim) -> Checked {
        let (slots, rate, depth) =
            (self.problem.slots(), self.problem.rate(), self.problem.depth());
        let depths = 2 * rate..=5 * rate;
        let unsaturated = 2 * rate..=slots.min(5) as u64 * rate;
        let rates = depth.div_ceil(5)..=depth / 2;
        match claim {
            Claim::AllDepthUsed => {
                applies(slots >= SMALL_SLOTS || self.optimum()?.unused_depth == 0)?;
                let allowed = self.problem.total_depth();
                self.shape(&format!("uses less than the depth of {allowed} allowed"), &|_, b| {
                    b.iter().sum::<u64>() == allowed
                })
            }
            Claim::BeatsStandard => {
                let report = self.optimum()?;
                match report.gain_bits() > MARGIN_BITS {
                    true => Ok(()),
                    false => self.shape("is the standard one", &|r, _| !all_equal(r)),
                }
            }
            Claim::GainAsInTable => {
                let report = self.optimum()?;
                let gain = report.gain_percent();
                // The table rounds to one decimal.
                require(gain < highest_printed_gain() + 0.05, &report, || {
                    format!("the optimum gains {gain:.1}%")
                })
            }
            Claim::GainGrowsWithDepth => {
                let [before, after] = self.neighbours(Axis::Depth, depths)?;
                let (from, to) = (before.gain_bits(), after.gain_bits());
                require(to >= from - MARGIN_BITS, &after, || {
                    format!("the gain is {to:.6} bits, down from {from:.6} at {}", before.problem)
                })
            }
            Claim::NearUniformDepths => self
                .shape("has depths that deviate by more than a fifth of their mean", &|_, b| {
                    25 * scaled_variance(b) <= u128::from(b.iter().sum::<u64>()).pow(2)
                }),
            Claim::DecreasingIncrements => self
                .shape("has increments that do not fall throughout", &|r, _| {
                    r.is_sorted_by(|earlier, later| earlier >= later) && !all_equal(r)
                }),
            Claim::UniformAtTwiceRate => {
                applies(depth == 2 * rate)?;
                self.shape("is not uniform", &|r, b| all_equal(b) && all_equal(&r[1..slots - 1]))
            }
            Claim::IncrementsSpreadWithDepth => {
                self.spreads("increments", Regulator::increments, unsaturated)
            }
            Claim::DepthsSpreadWithDepth => self.spreads("depths", Regulator::depths, unsaturated),
            Claim::ConcaveInDepth => self.concave(Axis::Depth, depths),
            Claim::ConcaveInRate => self.concave(Axis::Rate, rates),
            Claim::LeastDepthNearStandard => {
                // Spare depth could be put anywhere, so the least depth is then not defined.
                applies(self.optimum()?.unused_depth == 0)?;
                self.shape(&format!("has a depth below {}", depth - 1), &|_, b| {
                    b.iter().all(|&each| each + 1 >= depth)
                })
            }
            Claim::NoEmptyPacket => self.no_empty_packet(),
            Claim::IncrementsWithinDepths => self
                .shape("has an increment above its depth", &|r, b| {
                    r.iter().zip(b).all(|(increment, depth)| increment <= depth)
                }),
            Claim::FirstIncrementFillsBucket => self
                .shape("starts with an increment unlike its depth", &|r, b| r.first() == b.first()),
            Claim::RateAddsABitPerSlot => {
                let [before, after] = self.neighbours(Axis::Rate, rates)?;
                let step = after.optimal_bits - before.optimal_bits;
                require(step >= slots as f64 - MARGIN_BITS, &after, || {
                    format!("the optimum is only {step:.6} bits above that of {}", before.problem)
                })
            }
        }
    }

    fn proven(&mut self, problem: &Problem) -> Result<Rc<Report>, Doubt> {
        Some((self.solve)(problem)).filter(|report| report.proven).ok_or(Doubt::Undecided)
    }

    fn optimum(&mut self) -> Result<Rc<Report>, Doubt> {
        self.proven(&self.problem.clone())
    }

    /// The optima of `COUNT` consecutive problems within `range`, centred on this one if they can be.
    fn neighbours<const COUNT: usize>(
        &mut self,
        axis: Axis,
        range: RangeInclusive<u64>,
    ) -> Result<[Rc<Report>; COUNT], Doubt> {
        let here = if axis == Axis::Rate { self.problem.rate() } else { self.problem.depth() };
        let (least, most, span) = (*range.start(), *range.end(), COUNT as u64 - 1);
        applies(range.contains(&here) && least + span <= most)?;
        let first = (here - 1).clamp(least, most - span);
        let mut reports = Vec::new();
        for x in first..=first + span {
            let problem = axis.set(&self.problem, x).map_err(|_| Doubt::Undecided)?;
            reports.push(self.proven(&problem)?);
        }
        reports.try_into().map_err(|_| Doubt::Undecided)
    }

    /// Holds if the increments and depths of some optimum pass `test`.
    fn shape(&mut self, flaw: &str, test: &dyn Fn(&[u64], &[u64]) -> bool) -> Checked {
        let report = self.optimum()?;
        let holds = report.optima.iter().any(|each| test(each.increments(), each.depths()));
        decided(holds || report.all_optima)?;
        require(holds, &report, || {
            let (r, b) = (list(report.optima[0].increments()), list(report.optima[0].depths()));
            match report.optima.len() {
                1 => format!("the only optimum, r = {r} with B = {b}, {flaw}"),
                ties => format!("each of the {ties} optima {flaw}; one is r = {r} with B = {b}"),
            }
        })
    }

    fn spreads(
        &mut self,
        name: &str,
        values: fn(&Regulator) -> &[u64],
        range: RangeInclusive<u64>,
    ) -> Checked {
        let [before, after] = self.neighbours(Axis::Depth, range)?;
        let variance = |optimum| scaled_variance(values(optimum));
        let from = before.optima.iter().map(variance).min().unwrap_or(0);
        let to = after.optima.iter().map(variance).max().unwrap_or(0);
        decided(to >= from || before.all_optima && after.all_optima)?;
        require(to >= from, &after, || {
            let scale = values(&after.optima[0]).len().pow(2) as f64;
            let (from, to) = (from as f64 / scale, to as f64 / scale);
            format!(
                "the variance of the optimal {name} is {to:.3}, down from {from:.3} at {}",
                before.problem
            )
        })
    }

    fn concave(&mut self, axis: Axis, range: RangeInclusive<u64>) -> Checked {
        let [low, middle, high] = self.neighbours(axis, range)?;
        let up_to = middle.optimal_bits - low.optimal_bits;
        let beyond = high.optimal_bits - middle.optimal_bits;
        require((-MARGIN_BITS..=up_to + MARGIN_BITS).contains(&beyond), &middle, || {
            format!(
                "the next step in {axis} adds {beyond:.6} bits, where the last added {up_to:.6}"
            )
        })
    }

    /// Sends an empty packet through the standard regulator with its first depth cut below r.
    fn no_empty_packet(&self) -> Checked {
        let (standard, rate) = (self.problem.standard(), self.problem.rate());
        let mut depths = standard.depths().to_vec();
        depths[0] = rate - 1;
        let regulator = standard
            .reshaped(standard.increments().to_vec(), depths)
            .map_err(|_| Doubt::Undecided)?;
        let Ok(steps) = regulator.send([0]) else { return Ok(()) };
        let explanation = format!(
            "With an increment of {rate} and a depth of {} in slot 0, an empty packet conforms \
             by the paper's own update rule: {} token overflows.",
            rate - 1,
            steps[0].wasted
        );
        Err(Doubt::Fails(Box::new(Counterexample {
            problem: self.problem,
            regulator,
            explanation,
        })))
    }
}

fn applies(condition: bool) -> Checked {
    if condition { Ok(()) } else { Err(Doubt::DoesNotApply) }
}

fn decided(condition: bool) -> Checked {
    if condition { Ok(()) } else { Err(Doubt::Undecided) }
}

fn require(holds: bool, report: &Report, finding: impl FnOnce() -> String) -> Checked {
    if holds {
        return Ok(());
    }
    Err(Doubt::Fails(Box::new(Counterexample {
        problem: report.problem,
        regulator: report.optima[0].clone(),
        explanation: format!("At (N, r, B) = {}, {}.", report.problem, finding()),
    })))
}

fn all_equal(values: &[u64]) -> bool {
    values.is_sorted_by(|left, right| left == right)
}

/// The variance times the square of the count, which is a whole number.
fn scaled_variance(values: &[u64]) -> u128 {
    let moment = |power| values.iter().map(|&value| u128::from(value).pow(power)).sum::<u128>();
    moment(0) * moment(2) - moment(1).pow(2)
}

fn list(values: &[u64]) -> String {
    format!("({})", values.iter().map(u64::to_string).collect::<Vec<_>>().join(", "))
}
