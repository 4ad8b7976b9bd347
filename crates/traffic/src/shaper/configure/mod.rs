//! From a shaper's values to the device that they configure.
//!
//! Only a rate and a burst are needed. Any other value that cannot be read is left out, with a warning.

mod framing;
mod htb;
mod meter;
mod police;
mod tbf;

use super::bucket::{Kind, cisco_shape};
use super::draft::Draft;
use super::setting::{Key, Setting};
use super::sheet::Sheet;
use super::site::Attached;
use crate::device::{Bucket, BurstUnit, Device, Mechanism, Queue};
use crate::error::Result;

/// The device of `draft`, whose values are on `sheet`. It may lean on the `others` in its text.
pub(super) fn device(draft: &Draft, sheet: &mut Sheet, others: &[Draft]) -> Result<Device> {
    let has = |keys: &[Key]| keys.iter().any(|&key| sheet.name(key).is_some());
    let is_meter =
        sheet.name(Key::Rate) == Some("CIR") || has(&[Key::ExcessRate, Key::ExcessBurst]);
    let is_tbf = has(&[Key::Limit, Key::Latency, Key::PeakRate, Key::Overhead, Key::Mpu]);
    let mut device = match draft.kind {
        Kind::Simple if is_meter => meter::of_rfc(sheet)?,
        Kind::Simple if !is_tbf => ideal(sheet)?,
        Kind::Simple | Kind::Tbf => tbf::device(sheet, &draft.site, others)?,
        Kind::Police(excess) => police::device(sheet, &draft.site, excess)?,
        Kind::Htb(place) => htb::device(sheet, &draft.site, place, others)?,
        Kind::CiscoPolice(actions) => meter::of_cisco(sheet, &draft.site, actions)?,
        Kind::CiscoShape { peak } => shape(sheet, draft.site.queue, peak)?,
    };
    let is_name =
        |name: &String| name.chars().all(|it| it.is_ascii_alphanumeric() || "._-".contains(it));
    device.interface = draft.site.interface.clone().filter(is_name);
    device.burst_unit = burst_unit(sheet);
    sheet.warn_of_the_unused();
    Ok(device)
}

fn ideal(sheet: &mut Sheet) -> Result<Device> {
    let bucket = sheet.take_bucket(Key::Rate, Key::Burst)?;
    sheet.warn_if_under_a_frame(Key::Burst);
    sheet.notes.push(
        "This is one bucket, with no word of a queue. Packets that find too few tokens were \
         taken to wait, in a queue with no limit."
            .into(),
    );
    let burst_name = sheet.name(Key::Burst).unwrap_or("burst").into();
    Ok(Device { burst_name, ..Device::new(Mechanism::Ideal(bucket)) })
}

fn shape(sheet: &mut Sheet, attached: Attached, peak: bool) -> Result<Device> {
    const IN_STEPS: &str = "Cisco's shaper gets its tokens in steps, once in each interval, and \
        platforms differ. It was taken to get them evenly, so a real wait may differ by an interval.";
    const NO_LIMIT: &str = "No queue-limit in packets or bytes follows, so the queue was taken to have none. \
        A real one often holds 64 packets: add a line such as \"queue-limit 64 packets\".";
    let bucket = Bucket::of_bits(cisco_shape(sheet, peak)?);
    let (queue, doubt) = match attached {
        Attached::Fifo(queue) => (queue, None),
        _ => (Queue::Endless, Some(NO_LIMIT)),
    };
    let device =
        Device::new(Mechanism::Shape { bucket, queue }).doubting([IN_STEPS]).doubting(doubt);
    Ok(Device { burst_name: "sum of Bc and Be".into(), ..device })
}

/// What a bare number would count, if it were given for the burst.
fn burst_unit(sheet: &Sheet) -> BurstUnit {
    let one = Setting::new((sheet.name(Key::Burst).unwrap_or("burst"), Key::Burst), "1");
    match (sheet.notation.size)(&one, None).map(|amount| amount.bits.floor_times(1)) {
        Ok(1) => BurstUnit::Bits,
        Ok(1000) => BurstUnit::Kilobits,
        _ => BurstUnit::Bytes,
    }
}
