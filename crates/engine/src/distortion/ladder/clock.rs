//! The time from one frame to the next.

use gtbr_input::Link;
use gtbr_traffic::SlotLength;
use serde::{Deserialize, Serialize};

use super::video::Video;
use crate::key::Text;
use crate::{Failure, FromLink};

pub const VIDEO_FPS: Text = Text::optional("vfps", "Frames a second", "auto");
/// It stands in for [`VIDEO_FPS`], and suits a ladder whose rows are whole chunks.
pub const VIDEO_SLOT: Text = Text::optional("vslot", "Time from row to row", "from the frame rate");

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) enum Clock {
    Rate(String),
    Slot(String),
    FromTheFiles,
}

impl FromLink for Clock {
    fn from_link(link: &Link) -> Result<Self, Failure> {
        let (rate, slot) = (VIDEO_FPS.chosen(link), VIDEO_SLOT.chosen(link));
        Ok(rate.map(Self::Rate).or(slot.map(Self::Slot)).unwrap_or(Self::FromTheFiles))
    }
}

impl Clock {
    /// The seconds as a fraction, if they are known.
    pub(super) fn frame_time(&self, video: &Video) -> Result<Option<(u64, u64)>, Failure> {
        Ok(match self {
            Self::Rate(text) => Some(SlotLength::of_frame_rate(text)?.seconds()),
            Self::Slot(text) => Some(SlotLength::parse(text)?.seconds()),
            Self::FromTheFiles => {
                video.seconds.and_then(|it| usual_time(it / (video.frames() - 1) as f64))
            }
        })
    }
}

/// Times in files are rounded. This is the usual frame time that the `measured` one stands for.
fn usual_time(measured: f64) -> Option<(u64, u64)> {
    const TOLERANCE: f64 = 1e-3;
    let [rate, seconds] = [1.0 / measured, measured].map(|it| it.round().clamp(1.0, 1e6) as u64);
    let error = |&(over, under): &(u64, u64)| (over as f64 / under as f64 / measured - 1.0).abs();
    let usual = [(1, rate), (1001, 1000 * rate), (seconds, 1)].into_iter();
    usual.filter(|it| error(it) < TOLERANCE).min_by(|a, b| error(a).total_cmp(&error(b)))
}
