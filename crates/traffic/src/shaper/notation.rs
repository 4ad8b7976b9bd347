//! What a number and its unit mean in each dialect.

use super::cause::ShaperCause;
use super::dialect::Dialect;
use super::setting::{Setting, is_variable, starts_number};
use crate::error::Result;
use crate::phrase::Quoted;
use crate::ratio::Ratio;
use crate::units::{Amount, Quantity, Spelling, duration, out_of_range};

/// A [`Dialect`], split where it gives a bare number two meanings.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Notation {
    Tc,
    TcJson,
    CiscoPolice,
    CiscoShape,
    Networkd,
    Plain,
}

impl Notation {
    pub(super) fn dialect(self) -> Dialect {
        match self {
            Self::Tc | Self::TcJson => Dialect::Tc,
            Self::CiscoPolice | Self::CiscoShape => Dialect::Cisco,
            Self::Networkd => Dialect::Networkd,
            Self::Plain => Dialect::Plain,
        }
    }

    pub(super) fn rate(self, setting: &Setting) -> Result<Amount> {
        let quantity = quantity(setting, &setting.value)?;
        match (self, quantity.unit) {
            (Self::TcJson, "") => quantity.amount(1, 8, "/s"),
            (Self::Tc | Self::TcJson, _) => quantity.rate(Spelling::Tc),
            (Self::Networkd, unit) => quantity.amount(networkd(setting, unit, 1000)?, 1, "/s"),
            (Self::Plain, "") if matches!(setting.name, "CIR" | "PIR") => {
                let caution = format!(
                    "A bare {} is in bytes a second, as in RFC 2697. Many routers mean bits: \
                     if yours does, add bit/s.",
                    setting.name
                );
                Ok(Amount { caution: Some(caution), ..quantity.amount(1, 8, "/s")? })
            }
            (Self::Plain, _) => quantity.rate(Spelling::Plain),
            (Self::CiscoPolice | Self::CiscoShape, unit) => {
                match multiple(&unit.to_ascii_uppercase(), 1000) {
                    Some(factor) => quantity.amount(factor, 1, "/s"),
                    None => quantity.rate(Spelling::Plain),
                }
            }
        }
    }

    /// Cisco also gives a size as the time in which `bits_per_second` earns it.
    pub(super) fn size(self, setting: &Setting, bits_per_second: Option<u64>) -> Result<Amount> {
        let value = &*setting.value;
        if self.dialect() == Dialect::Tc {
            // After a slash, tc takes the cell size of its rate table.
            let size = value.split_once('/').map_or(value, |(size, _)| size);
            return quantity(setting, size)?.size(Spelling::Tc);
        }
        let quantity = quantity(setting, value)?;
        match (self, quantity.unit) {
            (Self::Networkd, unit) => quantity.amount(networkd(setting, unit, 1024)?, 8, ""),
            (Self::CiscoPolice, _) => cisco_size(setting, quantity, 8, bits_per_second),
            (Self::CiscoShape, _) => cisco_size(setting, quantity, 1, bits_per_second),
            _ => quantity.size(Spelling::Plain),
        }
    }

    pub(super) fn seconds(self, setting: &Setting) -> Result<Ratio> {
        let mut quantity = quantity(setting, &setting.value)?;
        match (self.dialect(), quantity.unit) {
            (Dialect::Tc, "") => quantity.unit = "us",
            (Dialect::Networkd, "") => quantity.unit = "s",
            _ => {}
        }
        quantity.seconds(setting.name)
    }
}

/// Reads `text`, the value of `setting`, unless it is of a kind that gives no bytes.
fn quantity<'a>(setting: &Setting, text: &'a str) -> Result<Quantity<'a>> {
    let (name, value) = (setting.name, setting.value.clone());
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
fn multiple(suffix: &str, base: u64) -> Option<u64> {
    let power = ["", "K", "M", "G", "T"].iter().position(|&known| known == suffix)?;
    Some(base.pow(power as u32))
}

fn networkd(setting: &Setting, suffix: &str, base: u64) -> Result<u64> {
    let unknown = || ShaperCause::NetworkdUnit { name: setting.name, value: setting.value.clone() };
    Ok(multiple(if suffix == "B" { "" } else { suffix }, base).ok_or_else(unknown)?)
}

fn cisco_size(
    setting: &Setting,
    quantity: Quantity,
    bare_bits: u64,
    bits_per_second: Option<u64>,
) -> Result<Amount> {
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
