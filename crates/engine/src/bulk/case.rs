//! What a sweep says of one case.

use std::ops::ControlFlow;

use gtbr_input::{Field, Link, List, whole_number};
use gtbr_search::optimize;

use super::row::{Row, Value};
use crate::search::{Optimize, stand_in_note};
use crate::{Failure, FromLink};

const CASE: [&str; 3] = ["slots", "rate", "depth"];
const UTILITY: [&str; 4] = ["utility_bits", "overt_bits", "covert_bits", "wasted_tokens"];
const OPTIMUM: [&str; 10] = [
    "standard_bits",
    "optimal_bits",
    "upper_bound_bits",
    "gain_percent",
    "proven",
    "optimal_rate",
    "optimal_depth",
    "optima_found",
    "all_optima",
    "rule",
];
const REST: [&str; 4] = ["token_bits", "initial", "warnings", "error"];

/// Which results a sweep has.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Columns {
    Utility,
    UtilityAndOptimum,
}

impl Columns {
    pub fn names(self) -> Vec<&'static str> {
        let optimum: &[_] = if self == Self::Utility { &[] } else { &OPTIMUM };
        [&CASE[..], &UTILITY, optimum, &REST].concat()
    }

    /// The row of `case`. What has no answer is left empty, and the last column says why.
    ///
    /// `observer` gets the share of a search's time that is used, and can end the search.
    pub fn row(self, case: &Link, observer: &mut dyn FnMut(f64) -> ControlFlow<()>) -> Row {
        let slots = case.regulator().map(|regulator| Value::Whole(regulator.slots() as u64));
        let slots = slots.unwrap_or_else(|_| given(case, Field::Slots));
        let mut values = vec![slots, given(case, Field::Rate), given(case, Field::Depth)];
        let mut warnings = case.warnings();

        let outcome = utility(case).and_then(|utility| {
            values.extend(utility);
            if self == Self::UtilityAndOptimum {
                values.extend(optimum(case, observer)?);
                warnings.extend(stand_in_note(case));
            }
            Ok(())
        });
        values.resize(self.names().len() - REST.len(), Value::Missing);
        values.extend([(Field::TokenBits, 1), (Field::Initial, 0)].map(|(field, default)| {
            case.get(field.key()).map_or(Value::Whole(default), |_| given(case, field))
        }));
        values.push(sentences(warnings));
        values.push(sentences(outcome.err().map(|cause| cause.to_string())));
        Row(values)
    }

    /// The row of something that is no case at all.
    pub fn refusal(self, cause: String) -> Row {
        let mut values = vec![Value::Missing; self.names().len() - 1];
        values.push(Value::Text(cause));
        Row(values)
    }
}

/// An input as the link has it, so that a case without an answer is still named.
fn given(case: &Link, field: Field) -> Value {
    let text = case.get(field.key()).unwrap_or_default();
    let is_listed = |values: &[u64]| {
        let Ok(regulator) = case.regulator() else { return true };
        values == if field == Field::Rate { regulator.increments() } else { regulator.depths() }
    };
    // Only the regulator tells whether 1,200 is one number or two.
    match (text.parse(), whole_number(text)) {
        (Ok(List(values)), Ok(_)) if values.len() > 1 && is_listed(&values) => Value::List(values),
        (_, Ok(number)) => Value::Whole(number),
        (Ok(List(values)), _) if !values.is_empty() => Value::List(values),
        _ => Value::Missing,
    }
}

fn sentences(sentences: impl IntoIterator<Item = String>) -> Value {
    match Vec::from_iter(sentences).join(" ") {
        text if text.is_empty() => Value::Missing,
        text => Value::Text(text),
    }
}

fn utility(case: &Link) -> Result<[Value; UTILITY.len()], Failure> {
    let it = case.regulator()?.utility()?;
    Ok([it.bits, it.overt_bits, it.covert_bits, it.wasted_tokens].map(Value::Real))
}

fn optimum(
    case: &Link,
    observer: &mut dyn FnMut(f64) -> ControlFlow<()>,
) -> Result<[Value; OPTIMUM.len()], Failure> {
    let Optimize { problem, time_limit } = Optimize::from_link(case)?;
    let report = optimize(&problem, time_limit, &mut |report| {
        observer(report.elapsed_seconds / time_limit.as_secs_f64())
    });
    let first = &report.optima[0];
    Ok([
        Value::Real(report.standard_bits),
        Value::Real(report.optimal_bits),
        Value::Real(report.upper_bound_bits),
        Value::Real(report.gain_percent()),
        Value::Flag(report.proven),
        Value::List(first.increments().to_vec()),
        Value::List(first.depths().to_vec()),
        Value::Whole(report.optima.len() as u64),
        Value::Flag(report.all_optima),
        // One slot keeps nothing, so no depth limits its tokens.
        sentences((problem.slots() > 1).then(|| "r_k <= B".to_owned())),
    ])
}
