//! The meters of RFC 2697 and RFC 2698, in their own terms or as Cisco's policers.

use crate::device::{Action, Bucket, Device, Mechanism, SecondBucket};
use crate::error::Result;
use crate::shaper::bucket::{Actions, cisco_bucket, cisco_burst};
use crate::shaper::setting::Key;
use crate::shaper::sheet::Sheet;
use crate::shaper::site::Site;

const HEADERS: &str = "Cisco's platforms differ in whether a policer counts the link's header. \
    The sizes were taken as they stand.";
const BORROWING: &str = "The third number of rate-limit lets a sender borrow beyond the second, \
    with some packets dropped on the way. That is not modelled, so the real drops may be fewer.";

pub(super) fn of_rfc(sheet: &mut Sheet) -> Result<Device> {
    let committed = sheet.take_bucket(Key::Rate, Key::Burst)?;
    let second = match (sheet.take_bytes(Key::ExcessRate), sheet.take_bytes(Key::ExcessBurst)) {
        (Some(rate), Some(burst)) => SecondBucket::Peak(Bucket { rate, burst }),
        (Some(rate), None) => {
            let warning = "A PIR needs a PBS. None is given, so it was taken to equal the CBS.";
            sheet.warnings.push(warning.into());
            SecondBucket::Peak(Bucket { rate, ..committed })
        }
        (None, excess) => SecondBucket::Excess(excess.unwrap_or(0)),
    };
    // With no committed burst, the yellow packets are all that the meter is for.
    let yellow = if committed.burst == 0 { Action::Pass } else { Action::Mark };
    if committed.burst > 0 {
        sheet.warn_if_under_a_frame(Key::Burst);
    }
    sheet.notes.push(
        "A meter only colours packets. Red ones were taken to be dropped, and yellow ones to pass."
            .into(),
    );
    let burst_name = sheet.name(Key::Burst).unwrap_or("CBS");
    let device = Device::new(Mechanism::Meter { committed, second, yellow, red: Action::Drop });
    // Bc is Cisco's word, and the RFCs' rule on headers need not hold there.
    Ok(Device { burst_name: burst_name.into(), counts_ip: burst_name != "Bc", ..device })
}

pub(super) fn of_cisco(sheet: &mut Sheet, site: &Site, actions: Actions) -> Result<Device> {
    let (rate, bc) = cisco_bucket(sheet, Key::Rate, Key::Burst)?;
    let has_two_rates = sheet.name(Key::ExcessRate).is_some();
    let second = if has_two_rates {
        SecondBucket::Peak(Bucket::of_bits(cisco_bucket(sheet, Key::ExcessRate, Key::ExcessBurst)?))
    } else if actions.exceed == Some(true) && actions.violate == Some(false) {
        SecondBucket::Excess(cisco_burst(sheet, Key::ExcessBurst, bc)? / 8)
    } else {
        // One action meets all that exceeds Bc, so a second bucket changes nothing.
        SecondBucket::Excess(0)
    };
    let (yellow, red) = match (actions.exceed, actions.violate.unwrap_or(!has_two_rates)) {
        (Some(true), true) => (Action::Mark, Action::Mark),
        (Some(true), false) => (Action::Pass, Action::Drop),
        _ => (Action::Drop, Action::Drop),
    };
    if actions.conform == Some(false) {
        let warning =
            "This policer drops even the packets that conform, which count as passing here.";
        sheet.warnings.push(warning.into());
    }
    sheet.warn_if_under_a_frame(Key::Burst);
    let borrows = site.lends && sheet.get(Key::ExcessBurst).ok().flatten() > Some(bc);
    sheet.warnings.extend(borrows.then(|| BORROWING.into()));
    let guess = "No exceed-action is given, so packets above the CIR were taken to be dropped.";
    let committed = Bucket::of_bits((rate, bc));
    let device = Device::new(Mechanism::Meter { committed, second, yellow, red });
    let device = device.doubting((actions.exceed.is_none() && has_two_rates).then_some(guess));
    sheet.notes.push(HEADERS.into());
    Ok(Device { burst_name: "Bc".into(), ..device })
}
