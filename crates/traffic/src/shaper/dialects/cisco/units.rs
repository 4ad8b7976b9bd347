//! What a number and its unit mean in each of Cisco's commands.

use crate::error::Result;
use crate::phrase::Quoted;
use crate::quantity::{Amount, Ratio, Spelling, duration, out_of_range};
use crate::shaper::notation::{Notation, multiple, quantity};
use crate::shaper::setting::Setting;
use crate::shaper::shell::is_any;

/// A policer counts a bare size in bytes.
pub(in crate::shaper) const NOTATION: Notation = Notation {
    name: "cisco",
    label: "Cisco",
    rate,
    size: |setting, rate| size(setting, 8, rate),
    examples: ["cir 8000000", "burst 32kb"],
    ..Notation::PLAIN
};

/// A shaper counts it in bits.
pub(super) const SHAPE: Notation =
    Notation { size: |setting, rate| size(setting, 1, rate), ..NOTATION };

/// A priority class counts a bare rate in kbit/s.
pub(super) const PRIORITY: Notation = Notation {
    rate: |setting| match quantity(setting)? {
        bare if bare.unit.is_empty() => {
            let unit_meaning = "a bare number is in kbit/s".into();
            Ok(Amount { unit_meaning, ..bare.amount(1000, 1, "/s")? })
        }
        _ => rate(setting),
    },
    ..NOTATION
};

fn rate(setting: &Setting) -> Result<Amount> {
    let quantity = quantity(setting)?;
    match multiple(&quantity.unit.to_ascii_uppercase(), 1000) {
        Some(factor) => quantity.amount(factor, 1, "/s"),
        None => quantity.rate(Spelling::Plain),
    }
}

/// A size may also be the time in which `bits_per_second` earns it.
fn size(setting: &Setting, bare_bits: u64, bits_per_second: Option<u64>) -> Result<Amount> {
    let quantity = quantity(setting)?;
    if let (Ok(seconds), Some(rate)) = (quantity.seconds(setting.name), bits_per_second) {
        let bits = seconds.times(Ratio::whole(rate)).ok_or_else(|| out_of_range(&setting.value))?;
        let unit_meaning = format!("what the rate earns in {}", duration(seconds));
        return Ok(Amount { bits, unit_meaning, caution: None });
    }
    let mut amount = match multiple(&quantity.unit.to_ascii_uppercase(), 1000) {
        Some(factor) => quantity.amount(factor, bare_bits, "")?,
        None => quantity.size(Spelling::Plain)?,
    };
    if amount.caution.is_none() && quantity.unit.starts_with(['k', 'm', 'g']) {
        amount.caution = Some(format!(
            "{} was counted in thousands. If your platform counts in 1,024s, write it out in full.",
            Quoted(&setting.value)
        ));
    }
    Ok(amount)
}

pub(super) fn is_unit(word: &str) -> bool {
    let word = word.to_lowercase();
    let endings = ["bps", "pps", "bit", "bits", "byte", "bytes", "/s", "packets", "cells", "sec"];
    endings.iter().any(|ending| word.ends_with(ending))
        || is_any(&word, &["%", "ms", "us", "b", "kb", "mb", "gb", "kib", "mib", "k", "m", "g"])
}
