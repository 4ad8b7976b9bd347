use std::ops::RangeInclusive;
use std::time::Duration;

use gtbr_input::Link;
use gtbr_search::Problem;
use gtbr_search::paper::{self, Cases, TableRow};
use serde::{Deserialize, Serialize};

use super::{proof_seconds, seconds_to_prove};
use crate::key::{Choice, Number};
use crate::{Context, Failure, FromLink, Task};

pub static IS_RANGE: Choice<bool> = Choice {
    key: "check",
    label: "Check on",
    options: &[(true, "range", "A range"), (false, "scenario", "This scenario")],
};
pub const CLAIM_RANGES: [[Number; 2]; 3] = [
    [Number::new("n1", "N from", 2), Number::new("n2", "N to", 6)],
    [Number::new("r1", "r from", 1), Number::new("r2", "r to", 5)],
    [Number::new("b1", "B from", 2), Number::new("b2", "B to", 25)],
];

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

    pub(crate) fn cases(&self) -> Result<Cases, gtbr_search::Error> {
        match self.clone() {
            Self::One(problem) => Ok(Cases::one(problem)),
            Self::Ranges([slots, rates, depths]) => Cases::ranges(slots, rates, depths),
        }
    }
}

impl FromLink for CheckClaims {
    fn from_link(link: &Link) -> Result<Self, Failure> {
        if !IS_RANGE.get(link)? {
            return Problem::from_link(link).map(Self::One);
        }
        let [slots, rates, depths] =
            CLAIM_RANGES.map(|[from, to]| Ok::<_, String>(from.get(link)?..=to.get(link)?));
        Ok(Self::Ranges([slots?, rates?, depths?]))
    }
}

impl Task for CheckClaims {
    type Answer = paper::Survey;

    fn seconds(&self) -> f64 {
        let seconds = match self {
            // A claim about a trend needs the neighbours too.
            Self::One(problem) => 5.0 * seconds_to_prove(problem),
            Self::Ranges(ranges @ [slots, rates, depths]) => {
                let sizes = ranges.iter().map(|range| range.end().saturating_sub(*range.start()));
                let cases: f64 = sizes.map(|size| size as f64 + 1.0).product();
                cases / 4.0 * proof_seconds(*slots.end(), *rates.start(), *depths.end())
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
