//! Narrows the bracket on sizes and times together, in rounds of counted work.

use core::iter::once;

use super::bracket::{End, LeakBracket};
use super::channel::TimedChannel;
use super::iteration::PowerIteration;
use super::lattice::Lattice;
use super::plan::LatticePlan;

/// The steps for each end in the first round. Each round has four times those of the last.
const FIRST_STEPS: f64 = 100_000.0;
const ROUNDS: u32 = 7;
/// A bracket this narrow is finished.
const EXACT: f64 = 1e-9;

/// How much work to spend on a bracket. It is counted in steps, not timed,
/// so every machine gives the same answer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum LeakEffort {
    /// Enough for a point on a plot: stops at a width of 1%, or after a few milliseconds.
    Quick,
    /// As narrow as a few hundredths of a second allow, and more work while it is above 0.5%.
    Thorough,
}

impl LeakEffort {
    fn is_met(self, rounds: usize, width: f64) -> bool {
        match self {
            Self::Quick => width <= 0.01 || rounds >= 4,
            Self::Thorough => width <= EXACT || width <= 0.005 && rounds >= 5,
        }
    }
}

impl TimedChannel<'_> {
    /// Bounds on the bits a byte that sizes and times can carry together.
    pub fn bracket(&self, effort: LeakEffort) -> LeakBracket {
        let mut latest = LeakBracket { lower: 0.0, upper: f64::INFINITY };
        for (rounds, bracket) in self.brackets().enumerate() {
            latest = bracket;
            if effort.is_met(rounds, bracket.width()) {
                break;
            }
        }
        latest
    }

    /// A few brackets, each true and each within the last. The first takes no iteration,
    /// and each of the others takes up to four times the work of the one before.
    pub fn brackets(&self) -> impl Iterator<Item = LeakBracket> {
        let mut bracket = self.closed_form();
        let mut plans = None;
        once(bracket).chain((0..ROUNDS).map(move |round| {
            let steps = FIRST_STEPS * f64::from(4_u32.pow(round));
            let plans = plans.get_or_insert_with(|| End::BOTH.map(|end| self.plans(end)));
            for (end, plans) in End::BOTH.into_iter().zip(plans) {
                let useful =
                    |plan: &&LatticePlan| plan.steps <= steps && plan.error < bracket.width();
                let rank = |plan: &LatticePlan| (plan.error, plan.steps);
                let best = plans
                    .iter()
                    .filter(useful)
                    .reduce(|a, b| if rank(b) < rank(a) { b } else { a });
                if let Some(&plan) = best
                    && self.solve(plan, end, steps, &mut bracket)
                {
                    plans.retain(|other| other.error < plan.error);
                }
            }
            bracket
        }))
    }

    /// Tightens one `end` of the `bracket`. Returns whether the lattice has no more to give.
    fn solve(&self, plan: LatticePlan, end: End, steps: f64, bracket: &mut LeakBracket) -> bool {
        let lattice = Lattice::new(self, plan.spacing, end);
        let mut iteration = PowerIteration::new(&lattice);
        (0..(steps / iteration.steps()) as u64).any(|_| {
            let found = iteration.sweep().times(self.bits_per_byte(1.0));
            bracket.tighten(end, found.at(end));
            let left_to_gain = end.sign() * (bracket.at(end) - found.at(end.opposite()));
            left_to_gain <= bracket.upper * (plan.error / 8.0).max(EXACT / 4.0)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::super::sizes::SizeSet;
    use super::*;

    /// The search picks only the finest lattices, whose errors are too small to show a wrong sign.
    #[test]
    fn every_coarse_lattice_errs_on_its_own_side() {
        let sets: [&[u32]; 4] =
            [&[30], &[29, 30], &[12, 17, 30], &[20, 21, 22, 23, 24, 25, 26, 27]];
        let mut tried = 0;
        for sizes in sets.map(|sizes| SizeSet::new(sizes.iter().copied()).unwrap()) {
            for (burst, tick) in
                [(30, (1, 7)), (41, (2, 3)), (30, (37, 2)), (95, (7, 1)), (200, (999, 1))]
            {
                let channel = TimedChannel::new(&sizes, burst, tick).unwrap();
                let exact = channel.bracket(LeakEffort::Thorough);
                assert!(exact.width() < 1e-6, "{exact:?}");
                for end in End::BOTH {
                    for plan in channel.plans(end).into_iter().filter(|plan| plan.steps < 1e5) {
                        let lattice = Lattice::new(&channel, plan.spacing, end);
                        let mut iteration = PowerIteration::new(&lattice);
                        for _ in 0..20 {
                            let found = iteration.sweep().at(end) * channel.bits_per_byte(1.0);
                            let wrong = end.sign() * (exact.at(end.opposite()) - found) > 0.0;
                            assert!(!wrong, "{sizes:?} {burst} {tick:?} {end:?} {plan:?}");
                        }
                        tried += 1;
                    }
                }
            }
        }
        assert!(tried > 1000, "{tried}");
    }
}
