//! A shaper in the paper's model of one packet a slot.

use gtbr_core::limits;
use gtbr_input::Link;
use gtbr_traffic::{Capacity, Model, Shaper};
use serde::{Deserialize, Serialize};

use super::shaper::ShaperText;
use crate::calculator::seconds_for;
use crate::key::{Number, Text};
use crate::{Context, Failure, FromLink, Task};

pub const SLOT_LENGTH: Text = Text::new("slot", "Slot length", "1ms");
pub const HORIZON: Number =
    Number::new("horizon", "Number of slots", 100).between(1, limits::SLOTS.max());
pub const TOKEN_BYTES: Number = Number::new("token", "Bytes per token", 1);

/// The shaper as a regulator. This is cheap, and tells how long [`MeasureSlots`] will take.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct CutIntoSlots {
    shaper: ShaperText,
    slot: String,
    slots: usize,
    token_bytes: u64,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Slotted {
    pub shaper: Shaper,
    pub model: Result<Model, String>,
    /// Coarser tokens that give a quick answer, if those asked for do not.
    pub quicker_token_bytes: Option<u64>,
}

impl FromLink for CutIntoSlots {
    fn from_link(link: &Link) -> Result<Self, Failure> {
        Ok(Self {
            shaper: ShaperText::from_link(link)?,
            slot: SLOT_LENGTH.get(link),
            slots: HORIZON.get(link)? as usize,
            token_bytes: TOKEN_BYTES.get(link)?,
        })
    }
}

impl Task for CutIntoSlots {
    type Answer = Slotted;

    fn run(self, _: &mut Context) -> Result<Slotted, Failure> {
        let Self { shaper, slot, slots, token_bytes } = self;
        let shaper = shaper.read()?;
        let model = shaper.model(&slot, slots, token_bytes).map_err(|error| error.to_string());
        let quick = shaper.quick_token_bytes(&slot, slots).ok();
        let quicker_token_bytes = quick.filter(|&quick| quick > token_bytes.max(1));
        Ok(Slotted { shaper, model, quicker_token_bytes })
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct MeasureSlots(pub Model);

impl Task for MeasureSlots {
    type Answer = Capacity;

    fn seconds(&self) -> f64 {
        seconds_for(2.0, &self.0.regulator)
    }

    fn run(self, context: &mut Context) -> Result<Capacity, Failure> {
        Ok(self.0.capacity(&mut |share| context.progress(share))?)
    }
}
