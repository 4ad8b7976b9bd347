//! The right answers to a lesson's exercises, which are worked out and never stored.

use std::time::Duration;

use gtbr_core::Regulator;
use gtbr_core::limits::Grouped;
use gtbr_input::Link;
use gtbr_search::{PROOF_TOLERANCE_BITS, Problem, Report, optimize};
use serde::{Deserialize, Serialize};

use super::exercise::written_shares;
use super::{Exercise, Lesson, Numeric, Quantity};
use crate::calculator::{Inspect, seconds_for};
use crate::classroom::Challenge;
use crate::distortion::Frames;
use crate::limits::{
    QUESTION_COUNT_DIGITS, QUESTION_FRAMES, QUESTION_SEARCH_SLOTS, QUESTION_STATES,
};
use crate::search::{Optimize, stand_in_note};
use crate::{Context, Decimals, Failure, FromLink, Task};

const TIME_TO_PROVE: Duration = Duration::from_secs(10);

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Solution {
    /// An index into the choices. A poll has none.
    Choice(Option<usize>),
    Number(f64),
    Optimum {
        even_bits: f64,
        best_bits: f64,
        best: Regulator,
    },
}

impl Solution {
    /// In the form of an answer that would get the full mark.
    pub fn text(&self) -> String {
        match self {
            Self::Choice(right) => right.map(|index| (index + 1).to_string()).unwrap_or_default(),
            Self::Number(number) => {
                // Six digits, even of a small number.
                let zeros = (-number.abs().log10()).clamp(0.0, 9.0) as usize;
                let text = Decimals(*number, 6 + zeros).to_string();
                if text.contains('.') && !text.contains('e') {
                    text.trim_end_matches('0').trim_end_matches('.').into()
                } else {
                    text
                }
            }
            Self::Optimum { best, .. } => written_shares([best.increments(), best.depths()]),
        }
    }
}

/// Keeps its optima, as a homework may ask about one of them in several steps or variants.
#[derive(Default)]
pub(super) struct Solver {
    optima: Vec<Report>,
}

impl Solver {
    /// A solution for each exercise of variant `index`, or which one has none, and why.
    pub(super) fn variant(&mut self, lesson: &Lesson, index: u64) -> Result<Vec<Solution>, String> {
        let variant = lesson.ranges().variant(index).to_string();
        let case = if variant.is_empty() { variant } else { format!(" for {variant}") };
        let solve = |(number, _, exercise)| {
            self.solve(&exercise)
                .map_err(|cause| format!("Step {number} has no answer{case}. {cause}"))
        };
        lesson.for_variant(index).exercises().map(solve).collect()
    }

    fn solve(&mut self, exercise: &Exercise) -> Result<Solution, Failure> {
        Ok(match exercise {
            Exercise::Choice { right } => Solution::Choice(*right),
            Exercise::Number(numeric, view) => Solution::Number(self.number(numeric, view)?),
            Exercise::Challenge(view) => {
                let report = self.optimum(Challenge::from_link(view)?.problem)?;
                let (even_bits, best_bits) = (report.standard_bits, report.optimal_bits);
                Solution::Optimum { even_bits, best_bits, best: report.optima[0].clone() }
            }
        })
    }

    fn number(&mut self, numeric: &Numeric, view: &Link) -> Result<f64, Failure> {
        let regulator = view.regulator()?;
        QUESTION_STATES.check(regulator.states())?;
        if numeric.is_exact() && numeric.quantity != Quantity::Flows {
            return Err("Only a count can be given exactly. Use a tolerance above 0.".into());
        }
        Ok(match numeric.quantity {
            Quantity::Utility => regulator.utility()?.bits,
            Quantity::Covert => regulator.utility()?.covert_bits.max(0.0),
            Quantity::Flows => {
                let digits = regulator.utility()?.bits * std::f64::consts::LOG10_2 + 1.0;
                QUESTION_COUNT_DIGITS.check(digits as u64)?;
                u64::try_from(regulator.count_flows()?).map_err(|error| error.to_string())? as f64
            }
            Quantity::Probability => probability(Inspect::from_link(view)?, numeric.length)?,
            Quantity::Gain if stand_in_note(view).is_some() => {
                return Err(
                    "The gain is that over a standard regulator, with one r and one B.".into()
                );
            }
            Quantity::Gain => match self.optimum(Problem::from_link(view)?)?.gain_bits() {
                ..PROOF_TOLERANCE_BITS => 0.0,
                gain => gain,
            },
            Quantity::Distortion => least_distortion(&Frames::from_link(view)?)?,
        })
    }

    fn optimum(&mut self, problem: Problem) -> Result<&Report, Failure> {
        QUESTION_SEARCH_SLOTS.check(problem.slots())?;
        QUESTION_STATES.check(problem.standard().states())?;
        let known = self.optima.iter().position(|report| report.problem == problem);
        let index = known.unwrap_or_else(|| {
            let go_on = &mut |_: &Report| std::ops::ControlFlow::Continue(());
            self.optima.push(optimize(&problem, TIME_TO_PROVE, go_on));
            self.optima.len() - 1
        });
        let unproven = || "Its optimum takes too long to prove. Use fewer slots or tokens.".into();
        Some(&self.optima[index]).filter(|report| report.proven).ok_or_else(unproven)
    }
}

fn probability(Inspect { regulator, stage, tokens }: Inspect, length: u64) -> Result<f64, Failure> {
    let slot = regulator.stage(stage)?;
    let state = slot.state(tokens)?;
    if length > state.at_hand() {
        let (length, most) = (Grouped(length), Grouped(state.at_hand()));
        return Err(format!(
            "Length {length} cannot be sent in slot {stage}, where the longest is {most}."
        )
        .into());
    }
    Ok(state.probability(length..length + 1))
}

fn least_distortion(frames: &Frames) -> Result<f64, Failure> {
    QUESTION_FRAMES.check(frames.variances.len())?;
    match frames.gaussian()?.best_lengths(&frames.regulator)?.mean.value() {
        ..1e-9 => Err("Its distortion is below 10⁻⁹. Use fewer tokens or more samples.".into()),
        mean => Ok(mean),
    }
}

/// A guess at the time that so many `variants` take, from the largest one.
pub(super) fn seconds_to_solve(lesson: &str, variants: usize) -> f64 {
    let Ok(lesson) = lesson.parse::<Lesson>() else { return 0.0 };
    let count = lesson.ranges().count();
    let seconds = |(_, _, exercise)| match exercise {
        Exercise::Choice { .. } => None,
        Exercise::Challenge(view)
        | Exercise::Number(Numeric { quantity: Quantity::Gain, .. }, view) => {
            let problem = Problem::from_link(&view).ok()?;
            Some(Optimize { problem, time_limit: TIME_TO_PROVE }.seconds())
        }
        Exercise::Number(_, view) => Some(seconds_for(1.0, &view.regulator().ok()?)),
    };
    let largest: f64 = lesson.for_variant(count - 1).exercises().filter_map(seconds).sum();
    largest * count.min(variants as u64) as f64
}

/// For each of some variants, the solution of each exercise.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Solve {
    lesson: String,
    pub variants: Vec<u64>,
}

impl Solve {
    /// It leaves out the lesson's words, so that typing them starts no new work.
    pub fn new(lesson: &Lesson, variants: Vec<u64>) -> Self {
        let mut lesson = lesson.clone();
        lesson.title.clear();
        for step in &mut lesson.steps {
            [
                &mut step.title,
                &mut step.label,
                &mut step.text,
                &mut step.question,
                &mut step.answer,
            ]
            .into_iter()
            .for_each(String::clear);
            step.choices
                .iter_mut()
                .filter(|it| !it.trim().is_empty())
                .for_each(|it| *it = "-".into());
        }
        Self { lesson: lesson.to_string(), variants }
    }
}

impl Task for Solve {
    type Answer = Vec<Vec<Solution>>;

    fn seconds(&self) -> f64 {
        seconds_to_solve(&self.lesson, self.variants.len())
    }

    fn run(self, context: &mut Context) -> Result<Self::Answer, Failure> {
        let (lesson, mut solver) = (self.lesson.parse()?, Solver::default());
        let solve = |(done, &index): (usize, &u64)| {
            context.progress(done as f64 / self.variants.len() as f64);
            solver.variant(&lesson, index)
        };
        Ok(self.variants.iter().enumerate().map(solve).collect::<Result<_, _>>()?)
    }
}
