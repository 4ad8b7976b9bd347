//! What tc's `overhead`, `mpu` and `linklayer` make a packet cost.

use crate::device::Framing;
use crate::shaper::setting::Key;
use crate::shaper::sheet::Sheet;
use crate::shaper::site::Site;

pub(super) fn framing(sheet: &mut Sheet, site: &Site) -> Framing {
    if site.is_printed && sheet.name(Key::Mpu).is_none() {
        sheet.warnings.push(
            "Without -d, tc leaves out any mpu, the least that a packet costs. None was assumed. \
             If one is set, paste the output of tc -d -r."
                .into(),
        );
    }
    // The kernel keeps both in 16 bits.
    let mut bytes = |key| sheet.take_bytes(key).unwrap_or(0).min(u16::MAX.into());
    let (overhead, mpu) = (bytes(Key::Overhead), bytes(Key::Mpu));
    Framing { overhead, mpu, is_atm: sheet.take_if_readable(Key::LinkLayer) == Some(1) }
}
