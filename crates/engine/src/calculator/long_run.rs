use gtbr_core::Regulator;
use gtbr_input::Link;
use serde::{Deserialize, Serialize};

use crate::{Context, Failure, FromLink, Task};

/// The bits a slot that a standard regulator tends to. The headline does not wait for this, as a
/// deep bucket takes up to a second however few its slots.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct RunForEver(pub Regulator);

impl FromLink for RunForEver {
    fn from_link(link: &Link) -> Result<Self, Failure> {
        Ok(Self(link.regulator()?))
    }
}

impl Task for RunForEver {
    /// `None` for a generalized regulator, and past the limit on the depth.
    type Answer = Option<f64>;

    fn run(self, _: &mut Context) -> Result<Option<f64>, Failure> {
        Ok(self.0.long_run().ok().flatten().map(|long_run| long_run.bits_per_slot))
    }
}
