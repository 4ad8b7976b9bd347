//! One flow of the best sender, for the picture of a regulator.

use gtbr_core::{Regulator, Sender};
use gtbr_input::Link;
use oorandom::Rand64;
use serde::{Deserialize, Serialize};

use super::seconds_for;
use crate::classroom::{SEED, draw_lengths};
use crate::{Context, Failure, FromLink, Task};

/// A picture shows no more slots than this.
pub const PICTURED_SLOTS: usize = 64;

/// The first lengths of a random flow. A seed gives the same flow here as in the animation.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct DrawFlow {
    pub regulator: Regulator,
    pub seed: u64,
}

impl FromLink for DrawFlow {
    fn from_link(link: &Link) -> Result<Self, Failure> {
        Ok(Self { regulator: link.regulator()?, seed: SEED.get(link)? })
    }
}

impl Task for DrawFlow {
    type Answer = Vec<u64>;

    fn seconds(&self) -> f64 {
        seconds_for(1.0, &self.regulator)
    }

    fn run(self, context: &mut Context) -> Result<Vec<u64>, Failure> {
        let policy = context.policy(&self.regulator)?;
        let stages = policy.stages().take(PICTURED_SLOTS);
        draw_lengths(&self.regulator, Sender::Optimal, stages, &mut Rand64::new(self.seed.into()))
    }
}
