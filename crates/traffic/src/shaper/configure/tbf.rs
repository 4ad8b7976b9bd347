//! Linux's tbf.

use super::framing::framing;
use crate::device::{Bucket, Device, Mechanism, Queue};
use crate::error::Result;
use crate::phrase::{Count, excerpt};
use crate::shaper::draft::Draft;
use crate::shaper::setting::Key;
use crate::shaper::sheet::Sheet;
use crate::shaper::site::{Attached, Site};

const NO_LIMIT: &str = "A tbf needs a limit or a latency, and tc refuses a line with neither. \
    The queue was taken to have no limit, so a real one may drop what waits here.";
const ROUNDED_LATENCY: &str = "tc prints a rounded lat in place of the queue's limit, so the \
    drops may be a few off. The output of tc -r has the limit itself.";
const OTHER_QUEUE: &str = "Another qdisc takes the place of this tbf's queue, and is not \
    modelled. The tbf's own limit was used, so the real drops and waits will differ.";

pub(super) fn device(sheet: &mut Sheet, site: &Site, others: &[Draft]) -> Result<Device> {
    let written = sheet.take_bucket(Key::Rate, Key::Burst)?;
    let (framing, written_peak) = (framing(sheet, site), peak(sheet, site));
    let (own_queue, doubt) = queue(sheet, site, [written].into_iter().chain(written_peak));
    let (queue, doubt) = match site.queue {
        Attached::Nothing => (own_queue, doubt),
        Attached::Fifo(queue) => (queue, None),
        Attached::Unknown => (own_queue, Some(OTHER_QUEUE)),
    };
    for key in [Key::Burst, Key::MinBurst, Key::Limit] {
        sheet.warn_if_under_a_frame(key);
    }
    let holds = |other: &&Draft| site.parent.is_some_and(|it| other.site.is_named(it, site));
    sheet.warnings.extend(others.iter().find(holds).map(|holder| {
        format!("This tbf hangs under {}, whose own limits are left out.", excerpt(&holder.title))
    }));

    // tc prints what a bucket holds, which is the cost of the size that it was given.
    let as_given = |bucket: Bucket| match site.is_printed {
        true => Bucket { burst: framing.size_costing(bucket.burst), ..bucket },
        false => bucket,
    };
    let (bucket, peak) = (as_given(written), written_peak.map(as_given));
    Ok(Device { framing, ..Device::new(Mechanism::Tbf { bucket, peak, queue }) }.doubting(doubt))
}

fn peak(sheet: &mut Sheet, site: &Site) -> Option<Bucket> {
    let rate = sheet.take_bytes(Key::PeakRate).filter(|&rate| rate > 0);
    if rate.is_none() && !site.is_printed {
        return None;
    }
    let mtu = sheet.take_bytes(Key::MinBurst).or_else(|| sheet.take_bytes(Key::Mtu));
    let warning = match (rate, mtu) {
        (Some(rate), Some(burst)) => return Some(Bucket { rate, burst }),
        (None, None) => return None,
        (Some(_), None) => {
            "A peak rate needs an mtu, and tc refuses a line without one. The peak rate was left \
             out: add \"mtu 1600\" or the like."
        }
        (None, Some(_)) => {
            "This tbf has a peakrate, which tc -j leaves out. Without it, the drops and the waits \
             here may be far off. Paste the output of tc -d -r, without -j."
        }
    };
    sheet.warnings.push(warning.into());
    mtu.map(|burst| Bucket { rate: Bucket::FASTEST, burst })
}

/// The tbf's own queue, and any doubt about it.
fn queue(
    sheet: &mut Sheet,
    site: &Site,
    buckets: impl Iterator<Item = Bucket>,
) -> (Queue, Option<&'static str>) {
    if let Some(limit) = sheet.take_bytes(Key::Limit) {
        // With -r, tc prints the limit again as a latency.
        sheet.take_if_readable(Key::Latency);
        return (Queue::Bytes(limit), None);
    }
    let Some(microseconds) = sheet.take_if_readable(Key::Latency) else {
        return (Queue::Endless, Some(NO_LIMIT));
    };
    let limit = |Bucket { rate, burst }| {
        u128::from(rate) * u128::from(microseconds) / 1_000_000 + u128::from(burst)
    };
    let limit = buckets.map(limit).min().and_then(|it| it.try_into().ok()).unwrap_or(u64::MAX);
    sheet.notes.push(format!(
        "The latency is not the longest wait. tc turns it into a queue of {}, which includes \
         a burst, so a packet can wait longer.",
        Count(limit, "byte")
    ));
    (Queue::Bytes(limit), site.is_printed.then_some(ROUNDED_LATENCY))
}
