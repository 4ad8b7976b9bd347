//! What hiding costs: one sender between the paper's and the best picture, and the curve of them all.

use gtbr_distortion::{Distortion, Hiding};
use gtbr_input::Link;
use serde::{Deserialize, Serialize};

use super::frames::Frames;
use super::gaussian::Loss;
use crate::bins::spread;
use crate::calculator::{LengthPmf, Overview};
use crate::key::{Number, Text};
use crate::{Bins, Context, Failure, FromLink, Task};

/// The share of the way from the paper's sender to the best picture, in percent of the decibels.
pub const PICTURE: Number =
    Number::new("picture", "From the paper's sender to the best picture", 50).between(0, 100);
/// It overrides [`PICTURE`].
pub const ALLOW: Text = Text::optional("allow", "Mean distortion allowed", "from the slider");

const CURVE_POINTS: usize = 60;
const DRAWN_SLOTS: u64 = 200;
const LENGTH_BINS: u64 = 64;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Hide {
    frames: Frames,
    allowed: Allowed,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
enum Allowed {
    Mean(f64),
    Percent(u64),
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Hidden {
    pub bits: f64,
    pub mean: Loss,
    /// How much worse that is than the best picture.
    pub cost_decibels: f64,
    /// Where the sender stands on the scale of [`PICTURE`].
    pub percent: u64,
    /// The pmfs of its lengths, and nothing else.
    pub overview: Overview,
}

impl FromLink for Hide {
    fn from_link(link: &Link) -> Result<Self, Failure> {
        let allowed = match ALLOW.chosen(link) {
            None => Allowed::Percent(PICTURE.get(link)?),
            Some(text) => Allowed::Mean(
                text.trim().parse().ok().filter(|&mean| mean > 0.0).ok_or_else(|| {
                    format!(
                        "{}: Give a number above zero, such as 12.5. It is not in dB.",
                        ALLOW.label
                    )
                })?,
            ),
        };
        Ok(Self { frames: Frames::from_link(link)?, allowed })
    }
}

impl Task for Hide {
    type Answer = Hidden;

    fn run(self, context: &mut Context) -> Result<Hidden, Failure> {
        let hiding = Hiding::new(&self.frames.gaussian()?, &self.frames.regulator)?;
        let ends = hiding.range();
        let [best, papers] = ends.map(Distortion::decibels);
        let allowed = match self.allowed {
            Allowed::Mean(mean) => Distortion::new(mean),
            Allowed::Percent(0) => ends[1],
            Allowed::Percent(100) => ends[0],
            Allowed::Percent(percent) => {
                Distortion::from_decibels(papers + (best - papers) * percent as f64 / 100.0)
            }
        };
        let sender = hiding.allowing(allowed, &mut |share| context.progress(share))?;
        let mean = Loss::from(sender.mean);
        Ok(Hidden {
            bits: sender.hidden_bits,
            mean,
            cost_decibels: mean.decibels - best,
            percent: (100.0 * (papers - mean.decibels) / (papers - best)).round() as u64,
            overview: overview(&sender.pmfs),
        })
    }
}

fn overview(pmfs: &[Vec<f64>]) -> Overview {
    let lengths = pmfs.iter().map(Vec::len).max().unwrap_or(1);
    let length_bins = Bins::nested(lengths as u64 - 1, LENGTH_BINS);
    let binned = |slot| {
        let stage = slot as usize;
        let bins = pmfs[stage].chunks(length_bins.width as usize);
        LengthPmf { stage, probabilities: bins.map(|bin| bin.iter().sum()).collect() }
    };
    let lengths = spread(0..=pmfs.len() as u64 - 1, DRAWN_SLOTS).map(binned).collect();
    Overview { length_bins, lengths, curves: Vec::new(), stretches: Vec::new() }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct SweepHiding(Frames);

impl FromLink for SweepHiding {
    fn from_link(link: &Link) -> Result<Self, Failure> {
        Frames::from_link(link).map(Self)
    }
}

impl Task for SweepHiding {
    /// The mean distortion in decibels, and the hidden bits.
    type Answer = Vec<(f64, f64)>;

    fn run(self, context: &mut Context) -> Result<Self::Answer, Failure> {
        let hiding = Hiding::new(&self.0.gaussian()?, &self.0.regulator)?;
        let curve = hiding.curve(CURVE_POINTS, &mut |share| context.progress(share));
        Ok(curve.into_iter().map(|(mean, bits)| (mean.decibels(), bits)).collect())
    }
}
