//! The shapers in a `.network` file of systemd-networkd.

use crate::error::Result;
use crate::quantity::Amount;
use crate::shaper::bucket::{Kind, Place};
use crate::shaper::cause::ShaperCause;
use crate::shaper::draft::Draft;
use crate::shaper::notation::{Notation, multiple, quantity};
use crate::shaper::setting::{Key, Keyword, Setting};
use crate::shaper::site::{Attached, Handle};

pub(super) const NOTATION: Notation = Notation {
    name: "networkd",
    label: "systemd-networkd",
    rate: |setting| amount(setting, 1000, 1, "/s"),
    size: |setting, _| amount(setting, 1024, 8, ""),
    bare_time: "s",
    examples: ["Rate=10M", "BurstBytes=32K"],
};

const TBF: &str = "[TokenBucketFilter]";
const TBF_KEYS: [Keyword; 9] = [
    ("Rate", Key::Rate),
    ("BurstBytes", Key::Burst),
    ("Burst", Key::Burst),
    ("LatencySec", Key::Latency),
    ("LimitBytes", Key::Limit),
    ("LimitSize", Key::Limit),
    ("PeakRate", Key::PeakRate),
    ("MTUBytes", Key::MinBurst),
    ("MPUBytes", Key::Mpu),
];

const HTB: &str = "[HierarchyTokenBucketClass]";
const HTB_KEYS: [Keyword; 6] = [
    ("Rate", Key::Rate),
    ("CeilRate", Key::Ceil),
    ("BufferBytes", Key::Burst),
    ("CeilBufferBytes", Key::CeilBurst),
    ("MTUBytes", Key::Mtu),
    ("OverheadBytes", Key::Overhead),
];

pub(super) fn find(text: &str, is_stated: bool) -> Result<Vec<Draft>> {
    let entries = entries(text);
    let sections = entries.chunk_by(|_, (name, _)| !name.starts_with('['));
    let draft = |section: &[(&str, String)]| {
        let has = |names: &[&str]| section.iter().any(|(name, _)| names.contains(name));
        let is_our_rate = |(name, value): &(&str, String)| {
            *name == "Rate" && (is_stated || value.ends_with(['K', 'M', 'G']))
        };
        match section[0].0 {
            header @ (TBF | HTB) => Some(read(header, &section[1..])),
            header if header.starts_with('[') => None,
            // Lines that were cut from under their header.
            _ if has(&["CeilRate", "BufferBytes", "CeilBufferBytes"]) => Some(read(HTB, section)),
            _ if has(&["BurstBytes", "LatencySec", "LimitBytes"])
                || section.iter().any(is_our_rate) =>
            {
                Some(read(TBF, section))
            }
            _ => None,
        }
    };
    let mut drafts: Vec<Draft> = sections.clone().filter_map(draft).collect();
    let qdiscs = sections.filter(|section| section[0].0 != HTB).flatten();
    let parents = qdiscs.filter(|(name, _)| *name == "Parent");
    for parent in parents.filter_map(|(_, value)| Handle::parse(value.trim())) {
        let classes = drafts.iter_mut().filter(|draft| draft.site.handle == Some(parent));
        classes.for_each(|class| class.site.queue = Attached::Unknown);
    }
    Ok(drafts)
}

/// Each header or key, with its value. Several may share a line, if pasting lost the line ends.
fn entries(text: &str) -> Vec<(&str, String)> {
    let mut entries: Vec<(&str, String)> = Vec::new();
    let lines = text.split(['\n', '\r', '\u{feff}']).flat_map(|line| line.split("\\n"));
    for line in lines.map(str::trim).filter(|line| !line.starts_with(['#', ';'])) {
        let first = entries.len();
        let mut words = line.split_whitespace().peekable();
        while let Some(word) = words.next() {
            let assignment = word
                .split_once('=')
                .or_else(|| Some((word, &words.next_if(|next| next.starts_with('='))?[1..])));
            match (assignment, entries[first..].last_mut()) {
                (Some((name, value)), _) => entries.push((name, value.into())),
                _ if word.starts_with('[') => entries.push((word, String::new())),
                (None, Some((_, value))) => value.extend([" ", word]),
                (None, None) => {}
            }
        }
    }
    entries
}

fn read(header: &str, entries: &[(&str, String)]) -> Draft {
    let (kind, keys) = match header {
        HTB => (Kind::Htb(Place::Root), &HTB_KEYS[..]),
        _ => (Kind::Tbf, &TBF_KEYS[..]),
    };
    let mut draft = Draft::new(header, kind, &NOTATION);
    for (name, value) in entries {
        let value = value.trim();
        match (*name, keys.iter().find(|(known, _)| known == name)) {
            // The last assignment holds, and an empty one unsets.
            (_, Some(&keyword)) => {
                draft.settings.retain(|setting| setting.key != keyword.1);
                draft.settings.extend((!value.is_empty()).then(|| Setting::new(keyword, value)));
            }
            ("Parent", _) => {
                draft.site.parent = Handle::parse(value);
                if header == HTB {
                    draft.kind = Kind::Htb(Place::under(value));
                }
            }
            ("ClassId" | "Handle", _) => {
                draft.title = format!("{header} {value}");
                draft.site.handle = Handle::parse(value);
            }
            ("Priority" | "QuantumBytes", _) => {}
            _ => draft.ignored.push(format!("{name}={value}")),
        }
    }
    let queues = [Key::Latency, Key::Limit].map(|key| draft.setting(key).is_some());
    if header == TBF && queues[0] == queues[1] {
        let warning = "systemd-networkd ignores this section unless it has \
                       exactly one of LatencySec= and LimitBytes=.";
        draft.warnings.push(warning.into());
    }
    draft
}

/// A value whose K stands for `base`, and whose number counts so many `bits`.
fn amount(setting: &Setting, base: u64, bits: u64, per: &str) -> Result<Amount> {
    let quantity = quantity(setting)?;
    let suffix = if quantity.unit == "B" { "" } else { quantity.unit };
    let unknown = || ShaperCause::NetworkdUnit { name: setting.name, value: setting.value.clone() };
    quantity.amount(multiple(suffix, base).ok_or_else(unknown)?, bits, per)
}
