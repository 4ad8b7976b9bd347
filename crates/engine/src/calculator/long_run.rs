use gtbr_core::Regulator;
use gtbr_input::Link;
use serde::{Deserialize, Serialize};

use crate::key::Flag;
use crate::{Context, Failure, FromLink, Task, scenario};

/// Asks the command for the figure, which the page always shows.
pub const LONG_RUN: Flag = Flag { key: "longrun", label: "If it ran for ever" };

const NOT_STANDARD: &str = "Only a standard regulator can run for ever. \
    Give one number each for the rate and the depth.";

/// The bits a slot that a standard regulator tends to. The headline does not wait for this, as a
/// deep bucket takes up to a second however few its slots.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct RunForEver(pub Regulator);

impl FromLink for RunForEver {
    fn from_link(link: &Link) -> Result<Self, Failure> {
        let regulator = link.regulator()?;
        Ok(Self(match (regulator.increments(), scenario::depth(link, &regulator)) {
            // A regulator needs a second slot to hold the depth that was given.
            (&[rate], Some(depth)) => {
                regulator.reshaped(vec![rate; 2], vec![depth]).unwrap_or(regulator)
            }
            _ => regulator,
        }))
    }
}

impl Task for RunForEver {
    /// The figure, or why there is none. That is no failure in the page, which leaves it out.
    type Answer = Result<f64, String>;

    fn run(self, _: &mut Context) -> Result<Self::Answer, Failure> {
        Ok(match self.0.long_run() {
            Ok(Some(long_run)) => Ok(long_run.bits_per_slot),
            Ok(None) => Err(NOT_STANDARD.to_owned()),
            Err(error) => Err(error.to_string()),
        })
    }
}
