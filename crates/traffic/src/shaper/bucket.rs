//! Which of a shaper's buckets bounds what can pass.

use super::setting::Key;
use super::sheet::{RateAndBurst, Sheet};
use crate::device::Action;
use crate::error::Result;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// One bucket that decides, where only its other values show what kind of device it is in.
    Simple,
    Tbf,
    /// tc's police, with what it does to packets in excess.
    Police(Action),
    Htb(Place),
    CiscoPolice(Actions),
    CiscoShape {
        peak: bool,
    },
}

/// Where an htb class stands in its tree.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Root,
    Child,
    Unknown,
}

impl Place {
    /// The place of a class under `parent`. A minor number of 0, or none, names the qdisc itself.
    pub(super) fn under(parent: &str) -> Self {
        match parent.split_once(':').map(|(_, minor)| minor.trim_start_matches('0')) {
            None if parent == "root" => Self::Root,
            Some("") => Self::Root,
            Some(minor) if minor.bytes().all(|byte| byte.is_ascii_hexdigit()) => Self::Child,
            _ => Self::Unknown,
        }
    }
}

/// Whether a Cisco policer passes packets of each colour, where the text says.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Actions {
    pub(super) conform: Option<bool>,
    pub(super) exceed: Option<bool>,
    pub(super) violate: Option<bool>,
}

impl Kind {
    pub(super) fn settle(self, sheet: &mut Sheet) -> Result<()> {
        let (bucket, debt) = match self {
            Self::Simple | Self::Tbf | Self::Police(_) => (simple(sheet)?, false),
            Self::Htb(place) => (htb(sheet, place)?, true),
            Self::CiscoPolice(actions) => (cisco_police(sheet, actions)?, false),
            Self::CiscoShape { peak } => (cisco_shape(sheet, peak)?, true),
        };
        sheet.settle(bucket, debt)
    }
}

fn simple(sheet: &mut Sheet) -> Result<RateAndBurst> {
    let (rate, mut burst) = (sheet.take(Key::Rate)?, sheet.take(Key::Burst)?);
    if let Some(name) = sheet.name(Key::PeakRate).or(sheet.name(Key::AverageRate)) {
        sheet.notes.push(format!(
            "The {name} is not modelled. It can only hold a sender back, \
             so the real shaper carries no more than the figures here."
        ));
    }
    match (sheet.name(Key::ExcessRate), sheet.name(Key::ExcessBurst)) {
        (Some(name), _) => sheet.warnings.push(format!(
            "The {name} is not modelled, so the figures are for green packets only. RFC 2698 \
             marks those above the CIR but within the PIR yellow. If they pass too, more is \
             carried: give the PIR and the PBS as the rate and the burst."
        )),
        (None, Some(name)) if burst == 0 => {
            burst = sheet.take(Key::ExcessBurst)?;
            sheet.notes.push(format!(
                "The committed burst is 0, so every token goes to the second bucket, \
                 as in RFC 2697. The model takes the {name} as the burst."
            ));
        }
        (None, Some(name)) if sheet.get(Key::ExcessBurst) != Ok(Some(0)) => {
            sheet.notes.push(format!(
                "The {name} is not modelled, so the figures are for green packets only. \
                 If yellow ones pass too, add it to the burst."
            ));
        }
        _ => {}
    }
    Ok((rate, burst))
}

fn htb(sheet: &mut Sheet, place: Place) -> Result<RateAndBurst> {
    let ceil_key = if sheet.name(Key::Ceil).is_some() { Key::Ceil } else { Key::Rate };
    let (rate_key, burst_key, reason) = if place != Place::Root {
        (ceil_key, Key::CeilBurst, "A class with a parent can borrow, up to its ceil and cburst")
    } else {
        let (rate, ceil) = (sheet.get(Key::Rate)?, sheet.get(ceil_key)?);
        if rate < ceil {
            (Key::Rate, Key::Burst, "A root class cannot borrow, so its rate and burst bind")
        } else if rate > ceil {
            (ceil_key, Key::CeilBurst, "The ceil is below the rate, so the ceil and cburst bind")
        } else {
            let default = htb_default(sheet, rate.unwrap_or(0))?;
            let size = |key| sheet.get(key).map(|bits| nonzero(bits).unwrap_or(default));
            let key = match size(Key::CeilBurst)? < size(Key::Burst)? {
                true => Key::CeilBurst,
                false => Key::Burst,
            };
            let reason = "This root class has one rate, so the smaller of burst and cburst binds";
            (Key::Rate, key, reason)
        }
    };
    sheet.notes.push(format!(
        "{reason}, and that bucket is modelled. Sharing between classes is not modelled."
    ));
    if place == Place::Unknown {
        sheet.warnings.push(
            "The text does not say whether this class has a parent, so it was taken to have one. \
             A root class would be held to its rate and burst: add \"root\" if it is one."
                .into(),
        );
    }
    let rate = sheet.take(rate_key)?;
    Ok((rate, htb_burst(sheet, burst_key, rate)?))
}

/// The value of an htb burst, or else its default at this `rate`.
pub(super) fn htb_burst(sheet: &mut Sheet, key: Key, rate: u64) -> Result<u64> {
    if nonzero(sheet.get(key)?).is_some() {
        return sheet.take(key);
    }
    let name = if key == Key::Burst { "burst" } else { "cburst" };
    let reason = "that is the default with a fine timer, and tc class show prints the real one.";
    Ok(sheet.assume((name, key), htb_default(sheet, rate)?, reason))
}

/// htb takes a burst of 0 as none given.
fn nonzero(bits: Option<u64>) -> Option<u64> {
    bits.filter(|&bits| bits > 0)
}

/// The bits in one packet and what `rate` earns in one tick of the timer, a nanosecond.
fn htb_default(sheet: &Sheet, rate: u64) -> Result<u64> {
    let packet = sheet.get(Key::Mtu)?.unwrap_or(8 * 1600);
    Ok(packet.saturating_add(rate / 1_000_000_000))
}

const PLATFORMS_DIFFER: &str = "that is the usual default in IOS, but platforms differ. \
                                The output of show policy-map interface has the real one.";

/// The value of a Cisco burst, or else its usual default.
pub(super) fn cisco_burst(sheet: &mut Sheet, key: Key, default: u64) -> Result<u64> {
    let name = if key == Key::Burst { "Bc" } else { "Be" };
    match sheet.name(key) {
        Some(_) => sheet.take(key),
        None => Ok(sheet.assume((name, key), default, PLATFORMS_DIFFER)),
    }
}

/// One of a Cisco policer's buckets. By default it holds a quarter of a second's tokens.
pub(super) fn cisco_bucket(sheet: &mut Sheet, rate: Key, burst: Key) -> Result<RateAndBurst> {
    let rate = sheet.take(rate)?;
    Ok((rate, cisco_burst(sheet, burst, (rate / 4).max(8 * 1500))?))
}

fn cisco_police(sheet: &mut Sheet, actions: Actions) -> Result<RateAndBurst> {
    let two_rates = sheet.name(Key::ExcessRate).is_some();
    if actions.conform == Some(false) {
        sheet.warnings.push("This policer drops even the packets that conform.".into());
    }
    match (actions.exceed, actions.violate, two_rates) {
        (Some(true), Some(true), _) | (Some(true), None, false) => sheet.warnings.push(
            "This policer drops nothing, so it bounds nothing. \
             The figures are for the packets that conform to its CIR and Bc."
                .into(),
        ),
        (Some(true), _, true) => {
            sheet.warnings.push(
                "Packets that exceed the CIR still pass, so the PIR and Be are modelled. \
                 For the conforming packets alone, give only the CIR and Bc."
                    .into(),
            );
            return cisco_bucket(sheet, Key::ExcessRate, Key::ExcessBurst);
        }
        (Some(true), Some(false), false) => {
            sheet.warnings.push(
                "Packets that exceed Bc still pass, so a bucket of Bc + Be is modelled. \
                 For the conforming packets alone, give only the CIR and Bc."
                    .into(),
            );
            let (rate, bc) = cisco_bucket(sheet, Key::Rate, Key::Burst)?;
            return Ok((rate, bc.saturating_add(cisco_burst(sheet, Key::ExcessBurst, bc)?)));
        }
        (None, _, true) => sheet.warnings.push(
            "No exceed-action is given, so packets above the CIR were taken to be dropped. \
             If they pass, add the actions, and the PIR and Be are modelled."
                .into(),
        ),
        _ => sheet.notes.push(
            "The policer drops packets that exceed its CIR and Bc, so that bucket is modelled."
                .into(),
        ),
    }
    cisco_bucket(sheet, Key::Rate, Key::Burst)
}

pub(super) fn cisco_shape(sheet: &mut Sheet, peak: bool) -> Result<RateAndBurst> {
    /// By default, Bc is what the rate earns in 4 ms.
    const INTERVALS_A_SECOND: u64 = 250;

    let mut rate = sheet.take(Key::Rate)?;
    let bc = cisco_burst(sheet, Key::Burst, rate / INTERVALS_A_SECOND)?;
    let burst = bc.saturating_add(cisco_burst(sheet, Key::ExcessBurst, bc)?);
    sheet.notes.push("Cisco's shaper holds Bc + Be, so that is the burst in the model.".into());
    if peak && bc > 0 {
        let faster = u128::from(rate) * u128::from(burst) / u128::from(bc);
        rate = faster.try_into().unwrap_or(u64::MAX);
        let note = "shape peak earns Bc + Be in each interval, so its rate is CIR × (1 + Be/Bc).";
        sheet.notes.push(note.into());
    }
    Ok((rate, burst))
}
