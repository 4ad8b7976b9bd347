//! A trace in slots: against a bucket, and with regulators fitted to it.

use gtbr_input::{Field, Link};
use gtbr_traffic::{Choices, Conformance, Fit, Series, Summary};
use serde::{Deserialize, Serialize};

use super::allowance::{AGAINST, Against, Allowance};
use super::rows::Rows;
use crate::key::{Flag, Keys, Text};
use crate::{Context, Failure, FromLink, Task};

pub const BIN: Text = Text::optional("bin", "Slot length", "one row");
pub const FIT: Flag = Flag { key: "fit", label: "Fit a regulator whose rate follows the trace" };
pub const PERIOD: Text = Text::optional("period", "Slots between rate changes", "auto");
pub const FIT_TOKEN_BYTES: Text = Text::optional("fittoken", "Bytes per token", "auto");

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct CheckTrace {
    rows: Rows,
    slot: String,
    allowance: Allowance,
    /// Whether the bucket starts empty only because the link does not say how it starts.
    is_start_unsaid: bool,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Checked {
    pub summary: Summary,
    pub conformance: Conformance,
    pub depth_curve: Series,
    /// Whether the trace fails only because the bucket was assumed to start empty.
    pub conforms_if_full: bool,
    pub warnings: Vec<String>,
}

impl Checked {
    pub fn notes(&self) -> Vec<String> {
        [&self.summary.notes[..], &self.conformance.notes].concat()
    }
}

impl FromLink for CheckTrace {
    fn from_link(link: &Link) -> Result<Self, Failure> {
        Ok(Self {
            rows: Rows::from_link(link)?,
            slot: BIN.chosen(link).unwrap_or_default(),
            allowance: Allowance::from_link(link)?,
            is_start_unsaid: AGAINST.get(link)? == Against::Regulator
                && link.get(Field::Initial.key()).is_none(),
        })
    }
}

impl Task for CheckTrace {
    type Answer = Checked;

    fn run(self, context: &mut Context) -> Result<Checked, Failure> {
        let flow = context.flow(&self.rows, &self.slot)?;
        let is_steady = matches!(self.allowance, Allowance::Steady { .. });
        let conformance = self.allowance.check(&flow)?;
        let is_deep_enough = is_steady && conformance.depth >= Some(conformance.min_depth);
        Ok(Checked {
            warnings: [self.allowance.warnings(), &flow.summary().warnings].concat(),
            summary: flow.summary().clone(),
            conforms_if_full: conformance.conforms == Some(false)
                && is_deep_enough
                && self.is_start_unsaid,
            conformance,
            depth_curve: flow.depth_curve(),
        })
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct FitTrace {
    rows: Rows,
    slot: String,
    period: Option<u64>,
    token_bytes: Option<u64>,
}

impl FitTrace {
    pub fn is_asked(keys: impl Keys) -> bool {
        FIT.get(keys) || PERIOD.chosen(keys).is_some()
    }
}

impl FromLink for FitTrace {
    fn from_link(link: &Link) -> Result<Self, Failure> {
        Ok(Self {
            rows: Rows::from_link(link)?,
            slot: BIN.chosen(link).unwrap_or_default(),
            period: PERIOD.number(link)?,
            token_bytes: FIT_TOKEN_BYTES.number(link)?,
        })
    }
}

impl Task for FitTrace {
    type Answer = (Summary, Fit);

    fn run(self, context: &mut Context) -> Result<(Summary, Fit), Failure> {
        let flow = context.flow(&self.rows, &self.slot)?;
        let mut choices = Choices::default();
        (choices.period, choices.token_bytes) = (self.period, self.token_bytes);
        Ok((flow.summary().clone(), flow.fit(&choices)?))
    }
}
