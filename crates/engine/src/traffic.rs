//! Real shapers and real traces.

use gtbr_core::limits;
use gtbr_input::Link;
use gtbr_traffic::{Capacity, Choices, Conformance, Fit, Model, Preview, Series, Shaper, Summary};
use serde::{Deserialize, Serialize};

use crate::calculator::seconds_for;
use crate::key::{Choice, Number, Text};
use crate::{Context, Failure, FromLink, Task};

pub static IS_LINE: Choice<bool> = Choice {
    key: "given",
    label: "Given as",
    options: &[(true, "line", "A tc line"), (false, "values", "Rate and burst")],
};
pub const LINE: Text = Text::new(
    "shaper",
    "A tc command or its output",
    "tc qdisc add dev eth0 root tbf rate 1mbit burst 5kb latency 70ms",
);
pub const RATE: Text = Text::new("cir", "Rate (CIR)", "10 Mbit/s");
pub const BURST: Text = Text::new("cbs", "Burst (CBS)", "15 kB");
pub const SLOT: Text = Text::new("slot", "Slot length", "1ms");
pub const HORIZON: Number =
    Number::new("horizon", "Horizon (slots)", 100).between(1, limits::SLOTS.max());
pub const TOKEN_BYTES: Number = Number::new("token", "Bytes per token", 1);

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum ShaperText {
    Line(String),
    RateAndBurst(String, String),
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct ReadShaper {
    pub text: ShaperText,
    pub slot: String,
    pub slots: usize,
    pub token_bytes: u64,
}

/// How the text was read is worth showing even if no model follows from it.
#[derive(Debug, Serialize, Deserialize)]
pub struct ShaperReading {
    pub shaper: Shaper,
    pub model: Result<Model, String>,
    /// Coarser tokens that give a quick answer, if those asked for do not.
    pub quicker_token_bytes: Option<u64>,
}

impl FromLink for ReadShaper {
    fn from_link(link: &Link) -> Result<Self, Failure> {
        let text = match IS_LINE.get(link)? {
            true => ShaperText::Line(LINE.get(link)),
            false => ShaperText::RateAndBurst(RATE.get(link), BURST.get(link)),
        };
        let (slots, token_bytes) = (HORIZON.get(link)? as usize, TOKEN_BYTES.get(link)?);
        Ok(Self { text, slot: SLOT.get(link), slots, token_bytes })
    }
}

impl Task for ReadShaper {
    type Answer = ShaperReading;

    fn run(self, _: &mut Context) -> Result<ShaperReading, Failure> {
        let Self { text, slot, slots, token_bytes } = self;
        let shaper = match text {
            ShaperText::Line(line) => Shaper::parse(&line),
            ShaperText::RateAndBurst(rate, burst) => Shaper::from_rate_and_burst(&rate, &burst),
        }?;
        let model = shaper.model(&slot, slots, token_bytes).map_err(|error| error.to_string());
        let quick = shaper.quick_token_bytes(&slot, slots).ok();
        let quicker_token_bytes = quick.filter(|&quick| quick > token_bytes.max(1));
        Ok(ShaperReading { shaper, model, quicker_token_bytes })
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct MeasureShaper(pub Model);

impl Task for MeasureShaper {
    type Answer = Capacity;

    fn seconds(&self) -> f64 {
        seconds_for(2.0, &self.0.regulator)
    }

    fn run(self, context: &mut Context) -> Result<Capacity, Failure> {
        Ok(self.0.capacity(&mut |share| context.progress(share))?)
    }
}

/// Names the file that comes with a task, so that the worker reads it only once.
pub type FileId = u32;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct ReadTrace(pub FileId);

impl Task for ReadTrace {
    type Answer = Preview;

    fn run(self, context: &mut Context) -> Result<Preview, Failure> {
        Ok(context.trace(self.0)?.preview().clone())
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct CheckTrace(pub FileId, pub Choices);

#[derive(Debug, Serialize, Deserialize)]
pub struct Checked {
    pub summary: Summary,
    pub conformance: Conformance,
    pub depth_curve: Series,
}

impl Task for CheckTrace {
    type Answer = Checked;

    fn run(self, context: &mut Context) -> Result<Checked, Failure> {
        let flow = context.trace(self.0)?.flow(&self.1)?;
        let conformance = flow.check(&self.1)?;
        Ok(Checked {
            summary: flow.summary().clone(),
            conformance,
            depth_curve: flow.depth_curve(),
        })
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct FitTrace(pub FileId, pub Choices);

impl Task for FitTrace {
    type Answer = Fit;

    fn run(self, context: &mut Context) -> Result<Fit, Failure> {
        Ok(context.trace(self.0)?.flow(&self.1)?.fit(&self.1)?)
    }
}
