//! A shaper's values as numbers, from which its bucket is taken.

use gtbr_core::limits::{self, Grouped};

use super::cause::ShaperCause;
use super::notation::Notation;
use super::reading::Reading;
use super::setting::{Key, Keyword, Setting};
use crate::device::{Bucket, FULL_FRAME};
use crate::error::Result;
use crate::phrase::{Count, Quoted, excerpt};
use crate::quantity::{Amount, Ratio, duration};

/// A bucket's rate in bits a second, and its size in bits.
pub(super) type RateAndBurst = (u64, u64);

#[derive(Debug)]
struct Entry {
    setting: Setting,
    /// The bits and what they mean. A latency is in microseconds, and a link layer is 1 for ATM.
    /// A value that cannot be read matters only once it is needed.
    value: Result<(u64, String)>,
    modelled: bool,
}

#[derive(Debug)]
pub(super) struct Sheet {
    pub(super) notation: &'static Notation,
    pub(super) rate_bytes: u64,
    pub(super) burst_bytes: u64,
    /// A warning that the text could well be in another notation.
    pub(super) guess: Option<String>,
    pub(super) notes: Vec<String>,
    pub(super) warnings: Vec<String>,
    entries: Vec<Entry>,
}

impl Sheet {
    pub(super) fn new(settings: &[Setting], notation: &'static Notation) -> Self {
        let (guess, notes, warnings, entries) = Default::default();
        let mut sheet =
            Self { notation, rate_bytes: 0, burst_bytes: 0, guess, notes, warnings, entries };
        let rate_of = |key| {
            let setting = settings.iter().find(|setting| setting.key == key)?;
            Some((notation.rate)(setting).ok()?.bits.floor_times(1) as u64)
        };
        let (rate, excess_rate) = (rate_of(Key::Rate), rate_of(Key::ExcessRate));
        for setting in settings {
            let own_rate = excess_rate.filter(|_| setting.key == Key::ExcessBurst).or(rate);
            let value = sheet.read(setting, own_rate);
            sheet.entries.push(Entry { setting: setting.clone(), value, modelled: false });
        }
        sheet
    }

    fn read(&mut self, setting: &Setting, rate: Option<u64>) -> Result<(u64, String)> {
        let Amount { bits, unit_meaning, caution } = match setting.key {
            Key::LinkLayer => {
                let is_atm =
                    ["atm", "adsl"].iter().any(|it| it.eq_ignore_ascii_case(&setting.value));
                return Ok((is_atm.into(), "the link's framing".into()));
            }
            Key::Latency => {
                let seconds = self.notation.seconds(setting)?;
                let microseconds = seconds.floor_times(1_000_000).try_into().unwrap_or(u64::MAX);
                let meaning = format!(
                    "{}, which sizes the queue but is not the longest wait",
                    duration(seconds)
                );
                return Ok((microseconds, meaning));
            }
            key if key.is_rate() => (self.notation.rate)(setting)?,
            _ => (self.notation.size)(setting, rate)?,
        };
        let whole = bits.floor_times(1) as u64;
        self.notes.extend(caution.filter(|caution| !self.notes.contains(caution)));
        if bits != Ratio::whole(whole / 8 * 8) {
            self.notes.push(format!("The {} was rounded down to whole bytes.", setting.name));
        }
        Ok((whole, format!("{} ({unit_meaning})", describe(setting.key, whole))))
    }

    /// The keyword that set `key`, if any did.
    pub(super) fn name(&self, key: Key) -> Option<&'static str> {
        self.entry(key).map(|entry| entry.setting.name)
    }

    fn entry(&self, key: Key) -> Option<&Entry> {
        self.entries.iter().rfind(|entry| entry.setting.key == key)
    }

    /// The bits of `key`, if it was given.
    pub(super) fn get(&self, key: Key) -> Result<Option<u64>> {
        let mut entries = self.entries.iter().filter(|entry| entry.setting.key == key);
        match (entries.next(), entries.next()) {
            (None, _) => Ok(None),
            (Some(entry), None) => entry.value.clone().map(|(bits, _)| Some(bits)),
            (Some(entry), Some(_)) => Err(ShaperCause::Repeated(entry.setting.name).into()),
        }
    }

    /// The bits of `key`, which the model is to use.
    pub(super) fn take(&mut self, key: Key) -> Result<u64> {
        let bits = self.get(key)?.ok_or_else(|| self.missing(key))?;
        for entry in &mut self.entries {
            entry.modelled |= entry.setting.key == key;
        }
        Ok(bits)
    }

    /// The value of `key`, if it was given and can be read.
    pub(super) fn take_if_readable(&mut self, key: Key) -> Option<u64> {
        let first = self.entries.iter().find(|entry| entry.setting.key == key)?;
        let value = first.value.as_ref().ok()?.0;
        // tc prints some values once for each bucket.
        for entry in self.entries.iter_mut().filter(|entry| entry.setting.key == key) {
            entry.modelled |= matches!(entry.value, Ok((same, _)) if same == value);
        }
        Some(value)
    }

    pub(super) fn take_bytes(&mut self, key: Key) -> Option<u64> {
        Some(self.take_if_readable(key)? / 8)
    }

    pub(super) fn take_bucket(&mut self, rate: Key, burst: Key) -> Result<Bucket> {
        Ok(Bucket::of_bits((self.take(rate)?, self.take(burst)?)))
    }

    pub(super) fn warn_if_under_a_frame(&mut self, key: Key) {
        if let Some(Entry { setting, value: Ok((bits, _)), modelled: true }) = self.entry(key) {
            self.warnings.extend(under_a_frame(setting.name, *bits, NEVER_PASSES));
        }
    }

    /// Warns of each value that a device would heed, but that was not taken.
    pub(super) fn warn_of_the_unused(&mut self) {
        for Entry { setting, value, .. } in self.entries.iter().filter(|entry| !entry.modelled) {
            self.warnings.extend(match value {
                Err(error) => Some(format!("{error} The {} was left out.", setting.name)),
                Ok(_) if setting.key == Key::AverageRate => {
                    Some("The avrate is not modelled, so the real drops may be more.".into())
                }
                Ok(_) => None,
            });
        }
    }

    /// Takes `bits` for a value that was left to its default, and warns of it with the `reason`.
    pub(super) fn assume(&mut self, (name, key): Keyword, bits: u64, reason: &str) -> u64 {
        let meaning = describe(key, bits);
        self.warnings.push(format!("No {name} is given, so it was taken as {meaning}: {reason}"));
        let setting = Setting::new((name, key), "(default)");
        self.entries.push(Entry { setting, value: Ok((bits, meaning)), modelled: true });
        bits
    }

    fn missing(&self, key: Key) -> ShaperCause {
        let [rate, burst] = self.notation.examples;
        let (name, example) = if key.is_rate() { ("rate", rate) } else { ("burst", burst) };
        ShaperCause::Missing { name, example }
    }

    /// Makes this the bucket that is modelled. With `debt`, a packet may overdraw it.
    pub(super) fn settle(&mut self, (rate, burst): RateAndBurst, debt: bool) -> Result<()> {
        (self.rate_bytes, self.burst_bytes) = (rate / 8, burst / 8);
        let written = |is_rate| {
            let mut modelled = self.entries.iter().filter(|entry| entry.modelled);
            let entry = modelled.find(|entry| entry.setting.key.is_rate() == is_rate);
            entry.map(|entry| entry.setting.value.clone()).unwrap_or_default()
        };
        if self.rate_bytes == 0 {
            return Err(ShaperCause::RateUnderAByte(written(true)).into());
        }
        if self.burst_bytes == 0 {
            return Err(ShaperCause::EmptyBurst(written(false)).into());
        }
        limits::BURST_BYTES.check(self.burst_bytes)?;
        let effect = match debt {
            true => "This shaper still sends one, on credit, which the model leaves out.",
            false => NEVER_PASSES,
        };
        self.warnings.extend(under_a_frame("burst", burst, effect));
        for entry in self.entries.iter().filter(|entry| !entry.modelled) {
            self.warnings.extend(entry.warning());
        }
        Ok(())
    }

    pub(super) fn readings(&self) -> Vec<Reading> {
        let reading = |Entry { setting, value, modelled }: &Entry| Reading {
            name: setting.name.into(),
            written: excerpt(&setting.value),
            meaning: value.as_ref().map_or("unknown", |(_, meaning)| meaning).into(),
            modelled: *modelled,
        };
        self.entries.iter().map(reading).collect()
    }
}

impl Entry {
    /// What a value that the model leaves out may still do to real packets.
    fn warning(&self) -> Option<String> {
        let Setting { name, key, value } = &self.setting;
        let costs_more = || {
            format!(
                "{} changes what each packet costs in tokens, which is not modelled. \
                 Where packets cost more, the real shaper carries less than the figures here.",
                Quoted(&format!("{name} {value}"))
            )
        };
        let is_ethernet = || ["ethernet", "unspec"].contains(&&*value.to_lowercase());
        match (key, &self.value) {
            (_, Err(error)) => Some(format!("{error} The model does not need this value.")),
            (Key::MinBurst | Key::Limit, Ok((bits, _))) => under_a_frame(name, *bits, NEVER_PASSES),
            (Key::Overhead | Key::Mpu, Ok((1.., _))) => Some(costs_more()),
            (Key::LinkLayer, _) if !is_ethernet() => Some(costs_more()),
            _ => None,
        }
    }
}

const NEVER_PASSES: &str = "A full-size packet may never pass.";

fn under_a_frame(name: &str, bits: u64, effect: &str) -> Option<String> {
    (bits / 8 < FULL_FRAME).then(|| {
        format!(
            "A {name} of {} is below a usual MTU with its Ethernet header, {}. {effect}",
            Count(bits / 8, "byte"),
            Count(FULL_FRAME, "byte"),
        )
    })
}

/// `bits` in whole bytes, as a rate or a size.
fn describe(key: Key, bits: u64) -> String {
    let bytes = Count(bits / 8, "byte");
    match key.is_rate() {
        true => format!("{bytes}/s, or {} bit/s", Grouped(bits / 8 * 8)),
        false => bytes.to_string(),
    }
}
