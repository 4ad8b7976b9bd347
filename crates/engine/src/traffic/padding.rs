//! The padding that adds the fewest bytes to a trace.

use std::ops::ControlFlow;

use gtbr_input::Link;
use gtbr_traffic::{BestPadding, LeakBudget, PaddingFrontier};
use serde::{Deserialize, Serialize};

use super::leak::Channel;
use super::rows::Rows;
use crate::key::Text;
use crate::{Context, Failure, FromLink, Task};

pub const BUDGET: Text = Text::new("budget", "The most that sizes may leak", "500bit/s");

/// The fewest bytes added for every leak, and what the usual rules add.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct WeighPaddings {
    channel: Channel,
    rows: Rows,
}

impl FromLink for WeighPaddings {
    fn from_link(link: &Link) -> Result<Self, Failure> {
        Ok(Self { channel: Channel::from_link(link)?, rows: Rows::from_link(link)? })
    }
}

impl Task for WeighPaddings {
    type Answer = PaddingFrontier;

    fn run(self, context: &mut Context) -> Result<PaddingFrontier, Failure> {
        let (shaper, sizes) = self.channel.read()?;
        let flow = context.flow(&self.rows, None)?;
        let (packets, observer) = (flow.size_counts()?, &mut |share| searched(context, share));
        let mut frontier = shaper.padding_frontier_observed(sizes, &packets, observer)?;
        frontier.warnings.extend_from_slice(&flow.summary().warnings);
        Ok(frontier)
    }
}

/// The fewest bytes added for one budget.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct FindPadding {
    channel: Channel,
    rows: Rows,
    budget: String,
}

impl FindPadding {
    /// Without a budget, a link asks only for the paddings to be weighed.
    pub fn is_asked(link: &Link) -> bool {
        link.get(BUDGET.key).is_some()
    }
}

impl FromLink for FindPadding {
    fn from_link(link: &Link) -> Result<Self, Failure> {
        let WeighPaddings { channel, rows } = WeighPaddings::from_link(link)?;
        Ok(Self { channel, rows, budget: BUDGET.get(link) })
    }
}

impl Task for FindPadding {
    type Answer = BestPadding;

    fn run(self, context: &mut Context) -> Result<BestPadding, Failure> {
        let ((shaper, sizes), budget) = (self.channel.read()?, LeakBudget::parse(&self.budget)?);
        let flow = context.flow(&self.rows, None)?;
        let (packets, observer) = (flow.size_counts()?, &mut |share| searched(context, share));
        let mut best = shaper.best_padding_observed(sizes, &packets, budget, observer)?;
        best.warnings.extend_from_slice(&flow.summary().warnings);
        Ok(best)
    }
}

fn searched(context: &mut Context, share: f64) -> ControlFlow<()> {
    context.progress(share);
    context.go_on()
}
