//! Linux's police action.

use super::framing::framing;
use crate::device::{Action, Device, Mechanism};
use crate::error::Result;
use crate::shaper::setting::Key;
use crate::shaper::sheet::Sheet;
use crate::shaper::site::Site;

/// What the kernel makes of the rate table that tc sends when it is given no mtu.
const USUAL_MTU: u64 = 2040;
const DIRECTION: &str = "The text does not say whether this policer is on ingress, where Linux \
    counts a packet without its link header. Whole frames were counted: add \"ingress\" if it is.";

pub(super) fn device(sheet: &mut Sheet, site: &Site, excess: Action) -> Result<Device> {
    let bucket = sheet.take_bucket(Key::Rate, Key::Burst)?;
    let peak_rate = sheet.take_bytes(Key::PeakRate).filter(|&rate| rate > 0);
    let mtu = sheet.take_bytes(Key::MinBurst).filter(|&mtu| mtu > 0).unwrap_or_else(|| {
        let note = "No mtu is given, so any packet above 2,040 bytes counts as in excess.";
        sheet.notes.push(note.into());
        USUAL_MTU
    });
    sheet.warn_if_under_a_frame(Key::Burst);
    sheet.warn_if_under_a_frame(Key::MinBurst);
    // tc never prints a policer's mpu, so there is no better output to ask for.
    let framing = framing(sheet, &Site::default());
    let counts_ip = site.is_ingress == Some(true);
    let device = Device::new(Mechanism::Police { bucket, peak_rate, mtu, excess });
    Ok(Device { framing, counts_ip, ..device }
        .doubting(site.is_ingress.is_none().then_some(DIRECTION)))
}
