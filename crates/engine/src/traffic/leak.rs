//! What real packets can hide in their sizes and their times.

use gtbr_input::Link;
use gtbr_traffic::{Clock, Leak, LeakBracket, LeakEffort, Padding, Shaper, SizeRange, SizeShare};
use serde::{Deserialize, Serialize};

use super::shaper::ShaperText;
use crate::key::Text;
use crate::{Context, Failure, FromLink, Task};

pub const SIZES: Text = Text::new("sizes", "Packet sizes (bytes)", "60-1514");
pub const PAD: Text = Text::new("pad", "Padding", "none");
pub const CLOCK: Text = Text::new("clock", "The observer's clock", "1ms");

/// What stands beside every leak.
pub const CEILINGS: &str = "These figures are ceilings, for an observer who sees every size and \
    every tick without error. Through a network with jitter or loss, an attacker gets less.";

/// A shaper, and the sizes that packets have before they are padded.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Channel {
    shaper: ShaperText,
    sizes: String,
}

impl FromLink for Channel {
    fn from_link(link: &Link) -> Result<Self, Failure> {
        Ok(Self { shaper: ShaperText::from_link(link)?, sizes: SIZES.get(link) })
    }
}

impl Channel {
    pub(super) fn read(&self) -> Result<(Shaper, SizeRange), Failure> {
        Ok((self.shaper.read()?, SizeRange::parse(&self.sizes)?))
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct MeasureLeak {
    channel: Channel,
    pad: String,
    clock: String,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct LeakReport {
    pub shaper: Shaper,
    pub leak: Leak,
    /// What sizes alone can hide, and what sizes and times can hide together.
    pub sentences: [String; 2],
    /// The range and the padding, as they were read.
    pub sizes: String,
    pub padding: String,
    /// How often the sender who hides most picks each size, the smallest first.
    pub best_sender: Vec<SizeShare>,
    pub warnings: Vec<String>,
}

impl FromLink for MeasureLeak {
    fn from_link(link: &Link) -> Result<Self, Failure> {
        Ok(Self { channel: Channel::from_link(link)?, pad: PAD.get(link), clock: CLOCK.get(link) })
    }
}

impl Task for MeasureLeak {
    type Answer = LeakReport;

    fn run(self, _: &mut Context) -> Result<LeakReport, Failure> {
        let (shaper, sizes) = self.channel.read()?;
        let (padding, clock) = (Padding::parse(&self.pad)?, Clock::parse(&self.clock)?);
        let leak = shaper.leak(sizes, &padding, clock, LeakEffort::Thorough)?;
        Ok(LeakReport {
            sentences: [leak.sizes_sentence(), leak.timed_sentence()],
            sizes: sizes.to_string(),
            padding: padding.to_string(),
            best_sender: shaper.best_sender(sizes, &padding)?,
            warnings: [&shaper.warnings[..], &leak.warnings].concat(),
            shaper,
            leak,
        })
    }
}

/// The leak against the clock, for the usual padding rules and for the chosen one.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct SweepLeak {
    channel: Channel,
    pad: String,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct LeakCurve {
    pub label: String,
    pub is_chosen: bool,
    /// Each clock in seconds, with its leak.
    pub points: Vec<(f64, LeakBracket)>,
}

impl FromLink for SweepLeak {
    fn from_link(link: &Link) -> Result<Self, Failure> {
        Ok(Self { channel: Channel::from_link(link)?, pad: PAD.get(link) })
    }
}

impl Task for SweepLeak {
    type Answer = Vec<LeakCurve>;

    fn run(self, context: &mut Context) -> Result<Vec<LeakCurve>, Failure> {
        let (shaper, sizes) = self.channel.read()?;
        let chosen = Padding::parse(&self.pad)?;
        let others = Padding::usual().into_iter().filter(|rule| *rule != chosen);
        let rules: Vec<_> = [chosen.clone()].into_iter().chain(others).collect();

        let mut curves = Vec::new();
        for rule in &rules {
            // A rule whose sizes the burst cannot pass has no curve.
            let points = Clock::usual().into_iter().filter_map(|clock| {
                let leak = shaper.leak(sizes, rule, clock, LeakEffort::Quick).ok()?;
                Some((leak.clock_seconds, leak.timed_bits_per_second))
            });
            let (label, is_chosen) = (rule.label().to_string(), *rule == chosen);
            curves.push(LeakCurve { label, is_chosen, points: points.collect() });
            context.progress_with(curves.len() as f64 / rules.len() as f64, &curves);
        }
        Ok(curves)
    }
}
