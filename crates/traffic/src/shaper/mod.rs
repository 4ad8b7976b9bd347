//! A shaper's settings, and how each was read.

mod model;
mod syntax;

use gtbr_core::limits::{self, Grouped};
use serde::{Deserialize, Serialize};

pub use self::model::{Capacity, Model};
use self::syntax::{Key, Setting, Settings};
use crate::error::{Count, Quoted, Result, excerpt, fail};
use crate::ratio::Ratio;
use crate::units::{Amount, Quantity, Spelling, duration};

const USUAL_MTU: u64 = 1500;

/// A token bucket shaper or policer, such as Linux's tbf or the meter of RFC 2697.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Shaper {
    /// The rate, or CIR.
    pub rate_bytes_per_second: u64,
    /// The burst, or CBS.
    pub burst_bytes: u64,
    /// Every value that was found, in the order written.
    pub readings: Vec<Reading>,
    /// Sentences on what may have been meant otherwise, or is not modelled.
    pub notes: Vec<String>,
    /// Sentences on what is probably a mistake.
    pub warnings: Vec<String>,
}

/// How one value was read.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Reading {
    /// Its keyword: "burst".
    pub name: String,
    /// The value as written: "5kb".
    pub written: String,
    /// What that means: "5,120 bytes (kb is 1,024 bytes)".
    pub meaning: String,
    /// Whether the model uses it.
    pub modelled: bool,
}

impl Shaper {
    /// Reads a `tc … tbf` command, the output of `tc qdisc show`,
    /// or text such as `CIR 10 Mbps CBS 15 kB`.
    pub fn parse(text: &str) -> Result<Self> {
        limits::SHAPER_TEXT_BYTES.check(text.len())?;
        Self::read(Settings::parse(text)?)
    }

    /// Reads a rate such as `10 Mbps` and a burst such as `15 kB`.
    pub fn from_rate_and_burst(rate: &str, burst: &str) -> Result<Self> {
        limits::SHAPER_TEXT_BYTES.check(rate.len().max(burst.len()))?;
        Self::read(Settings::of_fields(rate, burst))
    }

    fn read(Settings { dialect, settings, ignored }: Settings) -> Result<Self> {
        for (key, name, example) in [(Key::Rate, "rate", "10mbit"), (Key::Burst, "burst", "32kb")] {
            match settings.iter().filter(|setting| setting.key == key).count() {
                0 => fail!("The {name} is missing. Add one, as in \"{name} {example}\"."),
                1 => {}
                _ => fail!("The {name} is given more than once. Keep one."),
            }
        }
        let mut shaper = Self {
            rate_bytes_per_second: 0,
            burst_bytes: 0,
            readings: Vec::new(),
            notes: Vec::new(),
            warnings: Vec::new(),
        };
        for setting in &settings {
            shaper.apply(setting, dialect)?;
        }
        if !ignored.is_empty() {
            shaper.warnings.push(format!("{} was not understood.", Quoted(&ignored.join(" "))));
        }
        Ok(shaper)
    }

    fn apply(&mut self, setting: &Setting, dialect: Spelling) -> Result<()> {
        let Setting { key, name, value } = setting;
        let meaning = match key {
            Key::Rate => self.set_rate(setting, dialect)?,
            Key::Burst => self.set_burst(value, dialect)?,
            Key::PeakRate => {
                self.notes.push(format!(
                    "The {name} is not modelled. It can only hold a sender back, \
                     so the real shaper carries no more than the figures here."
                ));
                let (bytes, unit) = self.whole_bytes(rate(setting, dialect)?, name);
                format!("{}/s ({unit})", Count(bytes, "byte"))
            }
            Key::OtherSize => {
                let (bytes, unit) = self.whole_bytes(size(value, name, dialect)?, name);
                format!("{} ({unit})", Count(bytes, "byte"))
            }
            Key::Latency => {
                let mut latency = Quantity::parse(value, name)?;
                if latency.unit.is_empty() {
                    latency.unit = "us";
                }
                format!("{} in the queue at most", duration(latency.seconds(name)?))
            }
        };
        let modelled = matches!(key, Key::Rate | Key::Burst);
        self.readings.push(Reading {
            name: name.clone(),
            written: excerpt(value),
            meaning,
            modelled,
        });
        Ok(())
    }

    fn set_rate(&mut self, setting: &Setting, dialect: Spelling) -> Result<String> {
        let (bytes, unit) = self.whole_bytes(rate(setting, dialect)?, "rate");
        if bytes == 0 {
            fail!(
                "The rate {} is under 8 bit/s, and a shaper counts whole bytes a second, \
                 so it would never earn a token. Use at least 8bit.",
                Quoted(&setting.value)
            );
        }
        self.rate_bytes_per_second = bytes;
        Ok(format!("{}/s, or {} bit/s ({unit})", Count(bytes, "byte"), Grouped(8 * bytes)))
    }

    fn set_burst(&mut self, value: &str, dialect: Spelling) -> Result<String> {
        let (bytes, unit) = self.whole_bytes(size(value, "burst", dialect)?, "burst");
        if bytes == 0 {
            fail!(
                "The burst {} holds no whole byte, so nothing could ever be sent. \
                 For one usual packet, use at least 1514.",
                Quoted(value)
            );
        }
        limits::BURST_BYTES.check(bytes)?;
        if bytes < USUAL_MTU {
            self.warnings.push(format!(
                "A burst of {} is below a usual MTU of 1,500 bytes, \
                 so a full-size packet would never pass.",
                Count(bytes, "byte")
            ));
        }
        self.burst_bytes = bytes;
        Ok(format!("{} ({unit})", Count(bytes, "byte")))
    }

    /// The bytes in `amount` and its unit's meaning, with notes on anything surprising.
    fn whole_bytes(&mut self, amount: Amount, name: &str) -> (u64, String) {
        let bytes = (amount.bits.floor_times(1) / 8) as u64;
        self.notes.extend(amount.caution);
        if amount.bits != Ratio::whole(8 * bytes) {
            self.notes.push(format!("The {name} was rounded down to whole bytes."));
        }
        (bytes, amount.unit_meaning)
    }
}

fn rate(Setting { name, value, .. }: &Setting, dialect: Spelling) -> Result<Amount> {
    let quantity = Quantity::parse(value, name)?;
    if quantity.unit == "%" {
        fail!("The {name} {} depends on the link. Write it out, as in 10mbit.", Quoted(value));
    }
    if quantity.unit.is_empty() && matches!(name.as_str(), "CIR" | "PIR") {
        let caution = format!(
            "A bare {name} is in bytes a second, as in RFC 2697. Many routers mean bits: \
             if yours does, add bit/s."
        );
        let mut in_bytes = quantity;
        in_bytes.unit = "B/s";
        let unit_meaning = "a bare number is in bytes/s".into();
        return Ok(Amount { caution: Some(caution), unit_meaning, ..in_bytes.rate(dialect)? });
    }
    quantity.rate(dialect)
}

fn size(value: &str, name: &str, dialect: Spelling) -> Result<Amount> {
    // After a slash, tc takes the cell size of its rate table.
    let without_cell = value.split_once('/').filter(|_| dialect == Spelling::Tc);
    Quantity::parse(without_cell.map_or(value, |(size, _)| size), name)?.size(dialect)
}
