use gtbr_core::{Regulator, State};
use gtbr_input::Link;
use serde::{Deserialize, Serialize};

use super::{EntropyCurve, seconds_for};
use crate::bins::spread;
use crate::key::Flag;
use crate::scenario::{SLOT, TOKENS, selection};
use crate::{Bins, Context, Failure, FromLink, Task};

pub const MORE_PLOTS: Flag = Flag {
    key: "more",
    label: "More plots: one state in detail, the bucket's level, and the bits in each slot",
};
pub const LOG_SCALE: Flag = Flag { key: "log", label: "Log scale" };

/// The optimal policy at one stage, and at one of its states.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Inspect {
    pub regulator: Regulator,
    pub stage: usize,
    pub tokens: u64,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Inspection {
    /// Hₖ(u), and the same without its linear part.
    pub entropy_bits: f64,
    pub excess_bits: f64,
    pub pmf_bins: Bins,
    pub pmf: Vec<f64>,
    /// The heat map: one binned pmf for each of `levels`.
    pub levels: Vec<u64>,
    pub heat_bins: Bins,
    pub heat: Vec<Vec<f64>>,
    pub curve: EntropyCurve,
}

impl Inspect {
    /// Whether the link selects a state, or opens the plots that show one.
    pub fn is_asked(link: &Link) -> bool {
        let has = |key| link.get(key).is_some();
        MORE_PLOTS.get(link) || [SLOT.key, TOKENS.key, LOG_SCALE.key].into_iter().any(has)
    }

    /// The slot that is selected while the link names none.
    pub fn usual_slot(regulator: &Regulator) -> usize {
        regulator.slots() / 2
    }
}

impl FromLink for Inspect {
    fn from_link(link: &Link) -> Result<Self, Failure> {
        let regulator = link.regulator()?;
        let (stage, tokens) = selection(link, &regulator, Self::usual_slot(&regulator))?;
        Ok(Self { regulator, stage, tokens })
    }
}

impl Task for Inspect {
    type Answer = Inspection;

    fn seconds(&self) -> f64 {
        seconds_for(1.0, &self.regulator)
    }

    fn run(self, context: &mut Context) -> Result<Inspection, Failure> {
        self.regulator.check_state(self.stage, self.tokens)?;
        let stage = context.policy(&self.regulator)?.stage(self.stage)?;
        let (state, fullest) = (stage.state(self.tokens)?, stage.state(*stage.levels().end())?);

        let pmf_bins = Bins::nested(state.at_hand(), 400);
        let heat_bins = Bins::covering(fullest.at_hand(), 128);
        let levels: Vec<_> = spread(stage.levels(), 80).collect();
        let heat = levels.iter().map(|&level| stage.state(level).map(|row| binned(row, heat_bins)));
        Ok(Inspection {
            entropy_bits: state.utility().bits,
            excess_bits: state.excess_bits(),
            pmf_bins,
            pmf: binned(state, pmf_bins),
            heat: heat.collect::<Result<_, _>>()?,
            levels,
            heat_bins,
            curve: EntropyCurve::of(&stage),
        })
    }
}

fn binned(state: State, bins: Bins) -> Vec<f64> {
    bins.ranges().map(|lengths| state.probability(lengths)).collect()
}
