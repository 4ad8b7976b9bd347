//! Optima that were computed independently of this crate.

use gtbr_core::Regulator;
use gtbr_search::{Problem, Report};
use serde::Deserialize;

use super::{assert_close, assert_honest, problem, regulator};

#[derive(Deserialize)]
pub(crate) struct Known {
    slots: usize,
    rate: u64,
    depth: u64,
    pub(crate) standard_bits: f64,
    pub(crate) optimal_bits: f64,
    optima: Vec<Optimum>,
    all_optima: bool,
    pub(crate) printed: Option<Printed>,
}

#[derive(Deserialize)]
struct Optimum {
    rate: Vec<u64>,
    depth: Vec<u64>,
}

#[derive(Deserialize)]
pub(crate) struct Printed {
    pub(crate) standard_bits: f64,
    pub(crate) optimal_bits: f64,
    pub(crate) gain_percent: f64,
}

pub(crate) fn table_one() -> Vec<Known> {
    serde_json::from_str(include_str!("table1.json")).unwrap()
}

pub(crate) fn beyond_the_table() -> Vec<Known> {
    serde_json::from_str(include_str!("optima.json")).unwrap()
}

impl Known {
    pub(crate) fn problem(&self) -> Problem {
        problem(self.slots, self.rate, self.depth)
    }

    #[track_caller]
    pub(crate) fn assert_matches(&self, report: &Report) {
        let problem = self.problem();
        assert_honest(report);
        assert!(report.proven, "{problem} is not proven");
        assert_close(report.standard_bits, self.standard_bits);
        assert!(
            report.upper_bound_bits >= self.optimal_bits - 1e-10,
            "{problem} has a false bound"
        );
        assert!((report.optimal_bits - self.optimal_bits).abs() <= 1e-7, "{problem} is off");
        assert_eq!(report.all_optima, self.all_optima, "{problem}");
        if self.all_optima {
            let mut optima: Vec<Regulator> =
                self.optima.iter().map(|it| regulator(&problem, &it.rate, &it.depth)).collect();
            optima.sort_by(|left, right| left.increments().cmp(right.increments()));
            assert_eq!(report.optima, optima);
        }
    }
}
