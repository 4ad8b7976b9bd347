//! What a number and its unit mean in a dialect.

use super::cause::ShaperCause;
use super::setting::{Setting, is_variable, starts_number};
use crate::error::Result;
use crate::quantity::{Amount, Quantity, Ratio, Spelling};

/// How a dialect reads its values. One that gives a bare number two meanings has two of these.
#[derive(Debug)]
pub(super) struct Notation {
    /// The dialect's name in flags and links.
    pub(super) name: &'static str,
    /// Its name in a sentence.
    pub(super) label: &'static str,
    pub(super) rate: fn(&Setting) -> Result<Amount>,
    /// It is also given the bits a second of the size's bucket, since Cisco may state a time.
    pub(super) size: fn(&Setting, Option<u64>) -> Result<Amount>,
    /// The unit of a time that has none.
    pub(super) bare_time: &'static str,
    /// How a rate and a burst are written, for a message that asks for one.
    pub(super) examples: [&'static str; 2],
}

impl Notation {
    /// Everyday units, which the others start from.
    pub(super) const PLAIN: Self = Self {
        name: "plain",
        label: "plain words",
        rate: plain_rate,
        size: |setting, _| quantity(setting)?.size(Spelling::Plain),
        bare_time: "",
        examples: ["rate 10mbit", "burst 32kb"],
    };

    pub(super) fn seconds(&self, setting: &Setting) -> Result<Ratio> {
        let mut quantity = quantity(setting)?;
        if quantity.unit.is_empty() {
            quantity.unit = self.bare_time;
        }
        quantity.seconds(setting.name)
    }
}

fn plain_rate(setting: &Setting) -> Result<Amount> {
    let quantity = quantity(setting)?;
    if !quantity.unit.is_empty() || !matches!(setting.name, "CIR" | "PIR") {
        return quantity.rate(Spelling::Plain);
    }
    let caution = format!(
        "A bare {} is in bytes a second, as in RFC 2697. Many routers mean bits: \
         if yours does, add bit/s.",
        setting.name
    );
    Ok(Amount { caution: Some(caution), ..quantity.amount(1, 8, "/s")? })
}

/// Reads the value of `setting`, unless it is of a kind that gives no bytes.
pub(super) fn quantity(setting: &Setting) -> Result<Quantity<'_>> {
    let (name, text, value) = (setting.name, &*setting.value, setting.value.clone());
    let ends_with = |ends: &[&str]| ends.iter().any(|end| text.to_lowercase().ends_with(end));
    let cause = match text {
        "" => ShaperCause::NoValue(name),
        _ if is_variable(text) => ShaperCause::Variable { name, variable: value },
        _ if !starts_number(text) => ShaperCause::NoNumber { name, found: value },
        _ if ends_with(&["%", "percent"]) => ShaperCause::Percentage { name, value },
        _ if ends_with(&["pps", "packets", "packets/s", "pkts"]) => {
            ShaperCause::Packets { name, value }
        }
        _ => return Quantity::parse(text, name),
    };
    Err(cause.into())
}

/// What `K`, `M`, `G`, `T` or nothing multiplies by.
pub(super) fn multiple(suffix: &str, base: u64) -> Option<u64> {
    let power = ["", "K", "M", "G", "T"].iter().position(|&known| known == suffix)?;
    Some(base.pow(power as u32))
}
