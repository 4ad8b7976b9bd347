//! A shaper for the longest wait that the user accepts.

use gtbr_input::Link;
use gtbr_traffic::{MaxDelay, Sizing};
use serde::{Deserialize, Serialize};

use super::allowance::{AGAINST, Against};
use super::shaper::{DIALECT, IS_LINE, LINE, PICK};
use super::timed_check::CheckPackets;
use crate::key::{Flag, Text};
use crate::{Context, Failure, FromLink, Task};

pub const CHOOSE: Flag = Flag { key: "choose", label: "Choose a shaper for a longest wait" };
pub const MAX_DELAY: Text = Text::new("maxdelay", "The longest wait that you accept", "50ms");

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct ChooseShaper {
    check: CheckPackets,
    max_delay: String,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Chosen {
    pub sizing: Sizing,
    pub max_delay_seconds: f64,
    /// Whether the given shaper drops nothing and keeps the delay.
    pub is_kept: bool,
    /// The same as a sentence.
    pub verdict: String,
    /// The given shaper's.
    pub rate_bytes_per_second: u64,
    pub burst_bytes: u64,
}

impl ChooseShaper {
    /// Whether the page would show its answer for `link`.
    pub fn is_asked(link: &Link) -> bool {
        let is_open = match link.get(CHOOSE.key) {
            Some(_) => CHOOSE.get(link),
            None => link.get(MAX_DELAY.key).is_some(),
        };
        is_open && AGAINST.get(link) == Ok(Against::Shaper)
    }
}

impl Chosen {
    /// `link`, with the suggested line in place of its shaper.
    pub fn tried_in(&self, link: &Link) -> Link {
        let mut link = link.clone();
        link.set(LINE.key, &self.sizing.suggestion);
        [IS_LINE.key, DIALECT.key, PICK.key].into_iter().for_each(|key| link.remove(key));
        link
    }
}

impl FromLink for ChooseShaper {
    fn from_link(link: &Link) -> Result<Self, Failure> {
        Ok(Self { check: CheckPackets::from_link(link)?, max_delay: MAX_DELAY.get(link) })
    }
}

impl Task for ChooseShaper {
    type Answer = Chosen;

    fn run(self, context: &mut Context) -> Result<Chosen, Failure> {
        let delay = MaxDelay::parse(&self.max_delay)?;
        let (shaper, packets) = self.check.read(context)?;
        let outcome = packets.check(&shaper)?.outcome;
        let is_kept = delay.is_kept_by(&outcome);
        let verdict = match outcome.dropped_packets {
            0 if is_kept => "Your shaper is enough.",
            0 => "Your shaper makes some packets wait longer.",
            _ => "Your shaper drops packets.",
        };
        Ok(Chosen {
            sizing: packets.size_shaper(&shaper, delay)?,
            max_delay_seconds: delay.seconds(),
            is_kept,
            verdict: verdict.into(),
            rate_bytes_per_second: shaper.rate_bytes_per_second,
            burst_bytes: shaper.burst_bytes,
        })
    }
}
