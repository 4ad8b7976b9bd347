//! The values and the actions of `police`, `shape` and their older forms.

use super::units::{NOTATION, SHAPE, is_unit};
use crate::device::Queue;
use crate::shaper::bucket::{Actions, Kind};
use crate::shaper::draft::Draft;
use crate::shaper::setting::{Key, Keyword, Setting, is_variable, keyword, starts_number};
use crate::shaper::shell::{self, Command, is_any};
use crate::shaper::site::Attached;

const KEYWORDS: [Keyword; 12] = [
    ("CIR", Key::Rate),
    ("Bc", Key::Burst),
    ("Be", Key::ExcessBurst),
    ("PIR", Key::ExcessRate),
    ("rate", Key::Rate),
    ("burst", Key::Burst),
    ("burst-size", Key::Burst),
    ("peak-rate", Key::ExcessRate),
    ("peak-burst", Key::ExcessBurst),
    ("CBS", Key::Burst),
    ("EBS", Key::ExcessBurst),
    ("PBS", Key::ExcessBurst),
];

/// Words among the values that change none of them.
const FLAGS: [&str; 11] =
    ["input", "output", "limit", "extended", "a", "and", "at", "of", "with", "size", "to"];

pub(super) fn policer_or_shaper(block: &[Command]) -> Option<Draft> {
    let (mut draft, rest) = start(&block[0])?;
    // The values may go on in the next lines.
    let goes_on = |words: &&Command| {
        keyword(&KEYWORDS, &words[0]).is_some() || rest.is_empty() && starts_number(&words[0])
    };
    let more = block[1..].iter().take_while(goes_on).flatten();
    let values = rest.iter().chain(more).take_while(|word| colour(word).is_none());
    read_values(&values.map(|word| &**word).collect::<Vec<_>>(), &mut draft);
    if let Kind::CiscoPolice(actions) = &mut draft.kind {
        *actions = read_actions(block.iter().flatten());
    }
    draft.site.queue = block.iter().find_map(|words| queue_limit(words)).unwrap_or_default();
    draft.site.lends = shell::has_any(&block[0], &["rate-limit"]);
    prefer_worked_out(&mut draft.settings);
    let is_bare = |rate: &Setting| rate.value.ends_with(|last: char| last.is_ascii_digit());
    if has_burst_size(&draft) && draft.setting(Key::Rate).is_some_and(is_bare) {
        let warning = "The rate has no unit, and was read in bit/s. Arista's switches may count \
                       it in kbit/s, so write bps, kbps or mbps after it.";
        draft.warnings.push(warning.into());
    }
    (!draft.settings.is_empty()).then_some(draft)
}

/// `queue-limit 64`, which counts packets unless it says bytes.
fn queue_limit(words: &[String]) -> Option<Attached> {
    let words: Vec<&str> = words.iter().map(String::as_str).collect();
    let (["queue-limit", number, unit @ ..] | ["queue", "limit", number, unit @ ..]) = &words[..]
    else {
        return None;
    };
    let queue = match unit {
        [] | ["packets"] => Queue::Packets(number.parse().ok()?),
        ["bytes"] => Queue::Bytes(number.parse().ok()?),
        _ => return None,
    };
    Some(Attached::Fifo(queue))
}

/// After a rate in percent, `show policy-map` repeats each value as it comes out on this link.
fn prefer_worked_out(settings: &mut Vec<Setting>) {
    if settings.iter().any(|it| it.value.ends_with('%') || it.value.ends_with("percent")) {
        let mut worked_out: Vec<Setting> = Vec::new();
        for setting in settings.drain(..) {
            worked_out.retain(|earlier| earlier.key != setting.key);
            worked_out.push(setting);
        }
        *settings = worked_out;
    }
}

/// The empty draft of the shaper that `words` start, and the words after its name.
pub(super) fn start(words: &[String]) -> Option<(Draft, &[String])> {
    let lower: Vec<String> = words.iter().map(|word| word.to_lowercase()).collect();
    let lower: Vec<&str> = lower.iter().map(|word| &**word).collect();
    let is_value = |word: &str| {
        starts_number(word)
            || is_variable(word)
            || keyword(&KEYWORDS, word).is_some()
            || ["percent", "input", "output"].contains(&word)
    };
    let police = (Kind::CiscoPolice(Actions::default()), &NOTATION);
    let shape = |mode| (Kind::CiscoShape { peak: mode == "peak" }, &SHAPE);
    for at in 0..lower.len() {
        let (title, (kind, notation), length) = match lower[at..] {
            ["no" | "description" | "remark", ..] => return None,
            ["police"] if at == 0 => ("police", police, 1),
            ["police", next, ..] if is_value(next) => ("police", police, 1),
            // These numbers say which packets are meant.
            ["rate-limit", "input" | "output", "access-group", "rate-limit", _, ..] => {
                ("rate-limit", police, 5)
            }
            ["rate-limit", "input" | "output", "access-group" | "dscp" | "qos-group", _, ..] => {
                ("rate-limit", police, 4)
            }
            ["traffic-shape", "group", _, ..] => ("traffic-shape", shape(""), 3),
            ["rate-limit", "input" | "output", ..] => ("rate-limit", police, 2),
            ["shape", mode @ ("average" | "peak"), ..] => ("shape", shape(mode), 2),
            ["shape", next, ..] if starts_number(next) => ("shape", shape(""), 1),
            ["traffic-shape", "rate", ..] => ("traffic-shape", shape(""), 2),
            [mode @ ("average" | "peak"), "rate", "traffic", "shaping", ..] => {
                ("shape", shape(mode), 4)
            }
            _ => continue,
        };
        return Some((Draft::new(title, kind, notation), &words[at + length..]));
    }
    None
}

/// A value without a keyword is the next of CIR, Bc and Be.
fn read_values(mut words: &[&str], draft: &mut Draft) {
    let is_value = |word: &str| starts_number(word) || is_variable(word);
    let mut named = None;
    while let [word, rest @ ..] = words {
        words = rest;
        let value = match rest {
            [number, rest @ ..] if *word == "percent" => {
                words = rest;
                format!("{number} percent")
            }
            [unit, rest @ ..] if is_value(word) && is_unit(unit) => {
                words = rest;
                format!("{word} {unit}")
            }
            _ if is_value(word) => (*word).into(),
            _ => {
                match keyword(&KEYWORDS, word) {
                    None if is_any(word, &FLAGS) => {}
                    None => draft.ignored.push((*word).into()),
                    found => named = found,
                }
                continue;
            }
        };
        let next = KEYWORDS[..3].iter().copied().find(|&(_, key)| draft.setting(key).is_none());
        // A number after an unknown word belongs to that word.
        match named.take().or(next.filter(|_| draft.ignored.is_empty())) {
            // Arista gives a peak rate by saying both words again.
            Some((name @ "rate", _))
                if has_burst_size(draft) && draft.setting(Key::Rate).is_some() =>
            {
                draft.settings.push(Setting::new((name, Key::ExcessRate), value));
            }
            Some((name @ "burst-size", _)) if has_burst_size(draft) => {
                draft.settings.push(Setting::new((name, Key::ExcessBurst), value));
            }
            Some(keyword) => draft.settings.push(Setting::new(keyword, value)),
            None => draft.ignored.push(value),
        }
    }
}

fn has_burst_size(draft: &Draft) -> bool {
    draft.settings.iter().any(|setting| setting.name == "burst-size")
}

/// Which of conform, exceed and violate `word` speaks of.
fn colour(word: &str) -> Option<usize> {
    ["conform", "exceed", "violate"].iter().position(|colour| word.starts_with(colour))
}

fn read_actions<'a>(words: impl Iterator<Item = &'a String>) -> Actions {
    let (mut passes, mut current) = ([None; 3], None);
    for word in words {
        current = colour(word).or(current);
        let marks = word.starts_with("set") || word.ends_with("transmit") || word == "continue";
        if let Some(colour) = current.filter(|_| marks || word == "drop") {
            passes[colour].get_or_insert(marks);
        }
    }
    let [conform, exceed, violate] = passes;
    Actions { conform, exceed, violate }
}
