//! A trace in slots: against a bucket, and with regulators fitted to it.

use std::rc::Rc;

use gtbr_input::{Field, Link};
use gtbr_traffic::{Conformance, Fit, FitOptions, Flow, Series, SlotLength, Summary};
use serde::{Deserialize, Serialize};

use super::allowance::{AGAINST, Against, Allowance};
use super::padded::PaddingUse;
use super::rows::Rows;
use crate::key::{Flag, Keys, Text};
use crate::{Context, Failure, FromLink, Task};

pub const BIN: Text = Text::optional("bin", "Slot length", "one row");
pub const FIT: Flag = Flag { key: "fit", label: "Fit a regulator whose rate follows the trace" };
pub const PERIOD: Text = Text::optional("period", "Slots between rate changes", "auto");
pub const FIT_TOKEN_BYTES: Text = Text::optional("fittoken", "Bytes per token", "auto");

/// How a file's rows are put into slots. Without a length, each row is one.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
struct Slots {
    rows: Rows,
    length: Option<String>,
}

impl FromLink for Slots {
    fn from_link(link: &Link) -> Result<Self, Failure> {
        Ok(Self { rows: Rows::from_link(link)?, length: BIN.chosen(link) })
    }
}

impl Slots {
    fn flow(&self, context: &mut Context) -> Result<Rc<Flow>, Failure> {
        context.flow(&self.rows, self.length.as_deref().map(SlotLength::parse).transpose()?)
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct CheckTrace {
    slots: Slots,
    allowance: Allowance,
    padding: PaddingUse,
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
            slots: Slots::from_link(link)?,
            padding: PaddingUse::unused(link),
            allowance: Allowance::from_link(link)?,
            is_start_unsaid: AGAINST.get(link)? == Against::Regulator
                && link.get(Field::Initial.key()).is_none(),
        })
    }
}

impl Task for CheckTrace {
    type Answer = Checked;

    fn run(self, context: &mut Context) -> Result<Checked, Failure> {
        let flow = self.slots.flow(context)?;
        let is_steady = matches!(self.allowance, Allowance::Steady { .. });
        let conformance = self.allowance.check(&flow)?;
        let is_deep_enough = is_steady && conformance.depth >= Some(conformance.min_depth);
        Ok(Checked {
            warnings: [
                self.allowance.warnings(),
                &flow.summary().warnings,
                self.padding.warning().as_slice(),
            ]
            .concat(),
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
    slots: Slots,
    options: FitOptions,
}

impl FitTrace {
    pub fn is_asked(keys: impl Keys) -> bool {
        FIT.get(keys) || PERIOD.chosen(keys).is_some()
    }
}

impl FromLink for FitTrace {
    fn from_link(link: &Link) -> Result<Self, Failure> {
        let mut options = FitOptions::default();
        (options.period, options.token_bytes) =
            (PERIOD.number(link)?, FIT_TOKEN_BYTES.number(link)?);
        Ok(Self { slots: Slots::from_link(link)?, options })
    }
}

impl Task for FitTrace {
    type Answer = (Summary, Fit);

    fn run(self, context: &mut Context) -> Result<(Summary, Fit), Failure> {
        let flow = self.slots.flow(context)?;
        Ok((flow.summary().clone(), flow.fit_with(self.options)?))
    }
}
