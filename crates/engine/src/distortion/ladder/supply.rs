//! The bucket that a link gives a video, in any of its four forms.

use gtbr_input::Link;
use serde::{Deserialize, Serialize};

use crate::key::{Choice, Number, Text};
use crate::traffic::allowance::Allowance;
use crate::traffic::{START, ShaperText};
use crate::{Failure, FromLink};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum BucketKind {
    Bytes,
    Vbv,
    /// The Leak view's.
    Shaper,
    /// The calculator's, as `gtbr check` reads it.
    Regulator,
}

pub static BUCKET: Choice<BucketKind> = Choice {
    key: "bucket",
    label: "Give the bucket as",
    options: &[
        (BucketKind::Bytes, "bytes", "Bytes"),
        (BucketKind::Vbv, "vbv", "VBV"),
        (BucketKind::Shaper, "shaper", "Shaper"),
        (BucketKind::Regulator, "regulator", "Regulator"),
    ],
};
pub const VIDEO_RATE: Text = Text::optional("vrate", "Rate", "auto");
pub const VIDEO_DEPTH: Text = Text::optional("vdepth", "Depth", "auto");
pub const VIDEO_START: Text = Text { key: "vstart", ..START };
pub const VBV_RATE: Number = Number::new("maxrate", "Max rate (kbit/s)", 300).between(1, MOST_KBIT);
pub const VBV_BUFFER: Number = Number::new("bufsize", "Buffer (kbit)", 600).between(1, MOST_KBIT);
pub const VBV_START: Text = Text::new("vbvinit", "Share full at the start", "0.9");

const MOST_KBIT: u64 = 1_000_000_000;
const BYTES_IN_A_KBIT: u64 = 125;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) enum Supply {
    /// The rate and the depth may have units. Without a `start` the bucket starts full.
    Bytes {
        rate: Option<String>,
        depth: Option<String>,
        start: Option<u64>,
    },
    Timed(Timed),
    Shaper(ShaperText),
    Regulator(Allowance),
}

/// A bucket that fills all the time, and holds at most its burst when a frame leaves. In bytes.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) struct Timed {
    pub(super) per_second: u64,
    pub(super) burst: u64,
    pub(super) start: u64,
}

impl FromLink for Supply {
    fn from_link(link: &Link) -> Result<Self, Failure> {
        Ok(match BUCKET.get(link)? {
            BucketKind::Bytes => Self::Bytes {
                rate: VIDEO_RATE.chosen(link),
                depth: VIDEO_DEPTH.chosen(link),
                start: VIDEO_START.number(link)?,
            },
            BucketKind::Vbv => {
                let share = VBV_START
                    .get(link)
                    .trim()
                    .parse::<f64>()
                    .ok()
                    .filter(|it| (0.0..=1.0).contains(it));
                let share =
                    share.ok_or(format!("{}: Give a number from 0 to 1.", VBV_START.label))?;
                let burst = VBV_BUFFER.get(link)? * BYTES_IN_A_KBIT;
                let per_second = VBV_RATE.get(link)? * BYTES_IN_A_KBIT;
                Self::Timed(Timed {
                    per_second,
                    burst,
                    start: (burst as f64 * share).round() as u64,
                })
            }
            BucketKind::Shaper => Self::Shaper(ShaperText::from_link(link)?),
            BucketKind::Regulator => Self::Regulator(Allowance::of_scenario(link)?),
        })
    }
}
