use gtbr_core::{Regulator, Utility};
use gtbr_input::Link;
use serde::{Deserialize, Serialize};

use super::seconds_for;
use crate::scenario::averaged;
use crate::{Context, Failure, FromLink, Task};

/// The headline figures.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Summarize(pub Regulator);

#[derive(Debug, Serialize, Deserialize)]
pub struct Totals {
    pub utility: Utility,
    pub bits_per_slot: f64,
    /// The exact count in decimal, where it is quick to get and short enough to read.
    pub flows: Option<String>,
    /// For a generalized regulator, the standard one with the same totals, if there is one.
    pub standard: Option<Standard>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Standard {
    pub rate: u64,
    pub depth: u64,
    pub bits: f64,
}

impl Summarize {
    fn rival(&self) -> Option<Regulator> {
        let Self(regulator) = self;
        regulator.standard_equivalent()?;
        averaged(regulator).filter(|rival| rival != regulator)
    }
}

impl FromLink for Summarize {
    fn from_link(link: &Link) -> Result<Self, Failure> {
        Ok(Self(link.regulator()?))
    }
}

impl Task for Summarize {
    type Answer = Totals;

    fn seconds(&self) -> f64 {
        seconds_for(1.0, &self.0) + self.rival().map_or(0.0, |rival| seconds_for(1.0, &rival))
    }

    fn run(self, context: &mut Context) -> Result<Totals, Failure> {
        const READABLE_BITS: f64 = 80.0;
        const QUICK_STEPS: u64 = 1_000_000;

        let Self(regulator) = &self;
        let utility = regulator.utility_with_progress(&mut |share| context.progress(share))?;
        let is_quick = regulator.count_steps().is_ok_and(|steps| steps < QUICK_STEPS);
        let flows = (is_quick && utility.bits < READABLE_BITS).then(|| regulator.count_flows());
        // A rival past the limits is left out, and does not take the headline with it.
        let standard = self.rival().and_then(|rival| {
            let bits = rival.utility_with_progress(&mut |share| context.progress(share)).ok()?.bits;
            Some(Standard { rate: rival.increments()[0], depth: *rival.depths().first()?, bits })
        });
        Ok(Totals {
            utility,
            bits_per_slot: utility.bits / regulator.slots() as f64,
            // Printing a big integer would bring long division into the first worker.
            flows: flows.transpose()?.and_then(|it| Some(u128::try_from(it).ok()?.to_string())),
            standard,
        })
    }
}

/// The exact number of flows in decimal, however long.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct CountFlows(pub Regulator);

impl FromLink for CountFlows {
    fn from_link(link: &Link) -> Result<Self, Failure> {
        Ok(Self(link.regulator()?))
    }
}

impl Task for CountFlows {
    type Answer = String;

    fn run(self, context: &mut Context) -> Result<String, Failure> {
        Ok(self.0.count_flows_with_progress(&mut |share| context.progress(share))?.to_string())
    }
}
