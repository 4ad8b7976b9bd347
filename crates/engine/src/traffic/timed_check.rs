//! Timed packets against a real shaper, with no slots.

use std::rc::Rc;

use gtbr_input::Link;
use gtbr_traffic::{Shaper, ShaperCheck, Timeline, TimelineSummary};
use serde::{Deserialize, Serialize};

use super::padded::PaddingUse;
use super::rows::Rows;
use super::shaper::ShaperText;
use crate::{Context, Failure, FromLink, Task};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct CheckPackets {
    rows: Rows,
    shaper: ShaperText,
    padding: PaddingUse,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct PacketsChecked {
    pub shaper: Shaper,
    pub summary: TimelineSummary,
    pub check: ShaperCheck,
    padding: PaddingUse,
}

impl PacketsChecked {
    pub fn warnings(&self) -> Vec<String> {
        [
            &self.shaper.warnings[..],
            &self.summary.warnings,
            &self.check.warnings,
            self.padding.warning().as_slice(),
        ]
        .concat()
    }

    pub fn notes(&self) -> Vec<String> {
        [&self.summary.notes[..], self.padding.note().as_slice(), &self.check.notes].concat()
    }
}

impl FromLink for CheckPackets {
    fn from_link(link: &Link) -> Result<Self, Failure> {
        Ok(Self {
            rows: Rows::from_link(link)?,
            shaper: ShaperText::from_link(link)?,
            padding: PaddingUse::for_packets(link),
        })
    }
}

impl CheckPackets {
    /// The shaper, and the packets that reach it.
    pub(super) fn read(&self, context: &mut Context) -> Result<(Shaper, Rc<Timeline>), Failure> {
        let shaper = self.shaper.read()?.into_configured();
        Ok((shaper, self.padding.apply(context.timeline(&self.rows)?)?))
    }
}

impl Task for CheckPackets {
    type Answer = PacketsChecked;

    fn run(self, context: &mut Context) -> Result<PacketsChecked, Failure> {
        let (shaper, timeline) = self.read(context)?;
        Ok(PacketsChecked {
            summary: timeline.summary().clone(),
            check: timeline.check(&shaper)?,
            shaper,
            padding: self.padding,
        })
    }
}
