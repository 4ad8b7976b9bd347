//! Cisco's `police`, `shape` and `priority`, from a configuration or from `show policy-map`.
//! Arista's `police` is written much the same.

use crate::device::Queue;
use crate::error::Result;
use crate::phrase::Quoted;
use crate::quantity::{Amount, Ratio, Spelling, duration, out_of_range};
use crate::shaper::bucket::{Actions, Kind};
use crate::shaper::draft::Draft;
use crate::shaper::notation::{Notation, multiple, quantity};
use crate::shaper::scan::is_counter;
use crate::shaper::setting::{Key, Keyword, Setting, is_variable, keyword, starts_number};
use crate::shaper::shell;
use crate::shaper::shell::{Command, after, is_any};
use crate::shaper::site::Attached;

/// A policer counts a bare size in bytes.
pub(super) const NOTATION: Notation = Notation {
    name: "cisco",
    label: "Cisco",
    rate,
    size: |setting, rate| size(setting, 8, rate),
    examples: ["cir 8000000", "burst 32kb"],
    ..Notation::PLAIN
};

/// A shaper counts it in bits.
const SHAPE: Notation = Notation { size: |setting, rate| size(setting, 1, rate), ..NOTATION };

/// A priority class counts a bare rate in kbit/s.
const PRIORITY: Notation = Notation {
    rate: |setting| match quantity(setting)? {
        bare if bare.unit.is_empty() => {
            let unit_meaning = "a bare number is in kbit/s".into();
            Ok(Amount { unit_meaning, ..bare.amount(1000, 1, "/s")? })
        }
        _ => rate(setting),
    },
    ..NOTATION
};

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

pub(super) fn find(text: &str, _is_stated: bool) -> Result<Vec<Draft>> {
    let drafts = in_blocks(text, |block, _| policer_or_shaper(block));
    Ok(if drafts.is_empty() { priority_classes(text) } else { drafts })
}

/// Priority classes are limited only on a full link, so [`find`] leaves them out beside a policer.
pub(in crate::shaper) fn classes_passed_over(text: &str) -> Vec<Draft> {
    let has_others = !in_blocks(text, |block, _| policer_or_shaper(block)).is_empty();
    if has_others { priority_classes(text) } else { Vec::new() }
}

fn priority_classes(text: &str) -> Vec<Draft> {
    in_blocks(text, |block, is_in_class| {
        let is_strict = block.iter().any(|words| words[..] == ["Strict", "Priority"]);
        block.iter().find_map(|words| match &words[0][..] {
            // Older routers show "Bandwidth 128 (kbps) Burst 3200 (Bytes)" some lines further on.
            "Bandwidth" if is_strict => priority_values(&words[1..], true),
            _ => priority(words, is_in_class),
        })
    })
}

/// What `read` finds in each run of lines, named after its class and its policy.
fn in_blocks(text: &str, read: fn(&[Command], bool) -> Option<Draft>) -> Vec<Draft> {
    let lines = text.lines().filter(|line| !line.trim_start().starts_with('!'));
    let mut commands = shell::commands(&lines.collect::<Vec<_>>().join("\n"));
    commands.retain(|words| !is_counter(words));
    let (mut drafts, mut policy, mut class) = (Vec::new(), None, None);
    for block in commands.chunk_by(|_, next| !starts_block(next)) {
        if let Some(name) = name_after(&block[0], &["policy-map"]) {
            (policy, class) = (Some(name), None);
        }
        class = name_after(&block[0], &["class", "class-map"]).or(class);
        let Some(mut draft) = read(block, class.is_some()) else { continue };
        for (joint, name) in [("in class", class), ("of", policy)] {
            draft.title.extend(name.map(|name| format!(" {joint} {name}")));
        }
        drafts.push(draft);
    }
    drafts
}

/// The name may follow a type, as in `policy-map type qos EDGE`.
fn name_after<'a>(words: &'a [String], keywords: &[&str]) -> Option<&'a str> {
    match after(words, keywords)? {
        "type" => words.last().map(String::as_str),
        name => Some(name),
    }
}

fn policer_or_shaper(block: &[Command]) -> Option<Draft> {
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

/// `priority 4000 100000`, or `Priority: 10% (4000 kbps), burst bytes 100000` as it is shown.
fn priority(words: &[String], is_in_class: bool) -> Option<Draft> {
    let at = words.iter().position(|word| is_any(word, &["priority"]))?;
    let is_prompted = at > 0 && words[at - 1] == "config-pmap-c";
    priority_values(&words[at + 1..], is_in_class || is_prompted).filter(|_| at == 0 || is_prompted)
}

/// Many other things have a priority, so a bare number counts only where it `may_be_bare`.
fn priority_values(words: &[String], may_be_bare: bool) -> Option<Draft> {
    let words: Vec<&str> = words.iter().map(String::as_str).collect();
    let values = match &words[..] {
        [level, _, values @ ..] if is_any(level, &["level"]) => values,
        [share, values @ ..] if share.ends_with('%') && values.contains(&"kbps") => values,
        values => values,
    };
    let (rate, rest) = match values {
        [number, unit, rest @ ..] if starts_number(number) && is_unit(unit) => {
            (format!("{number} {unit}"), rest)
        }
        _ if !may_be_bare => return None,
        ["percent", number, rest @ ..] => (format!("{number} percent"), rest),
        [number, rest @ ..] if starts_number(number) => (number.to_string(), rest),
        _ => return None,
    };
    let mut draft = Draft::new("priority", Kind::CiscoPolice(Actions::default()), &PRIORITY);
    let burst = match rest {
        ["burst", "bytes", bytes, ..] | ["Burst", bytes, "Bytes", ..] => bytes.to_string(),
        [number, unit, ..] if starts_number(number) && is_unit(unit) => format!("{number} {unit}"),
        [bytes, ..] if starts_number(bytes) => bytes.to_string(),
        _ => {
            let warning = "No burst is given, so it was taken as 200 ms at the rate, \
                           which is the usual default in IOS.";
            draft.warnings.push(warning.into());
            "200 ms".into()
        }
    };
    draft.settings =
        vec![Setting::new(("rate", Key::Rate), rate), Setting::new(("burst", Key::Burst), burst)];
    let warning = "A priority class is held to its rate only while the link is full. \
                   At other times more passes than the figures here say.";
    draft.warnings.push(warning.into());
    Some(draft)
}

fn starts_block(words: &Command) -> bool {
    let starts = ["policy-map", "class", "class-map", "interface", "service-policy"];
    words.iter().take(3).any(|word| is_any(word, &starts)) || start(words).is_some()
}

/// The empty draft of the shaper that `words` start, and the words after its name.
fn start(words: &[String]) -> Option<(Draft, &[String])> {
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
                draft.settings.push(Setting::new((name, Key::ExcessRate), value))
            }
            Some((name @ "burst-size", _)) if has_burst_size(draft) => {
                draft.settings.push(Setting::new((name, Key::ExcessBurst), value))
            }
            Some(keyword) => draft.settings.push(Setting::new(keyword, value)),
            None => draft.ignored.push(value),
        }
    }
}

fn has_burst_size(draft: &Draft) -> bool {
    draft.settings.iter().any(|setting| setting.name == "burst-size")
}

fn is_unit(word: &str) -> bool {
    let word = word.to_lowercase();
    let endings = ["bps", "pps", "bit", "bits", "byte", "bytes", "/s", "packets", "cells", "sec"];
    endings.iter().any(|ending| word.ends_with(ending))
        || is_any(&word, &["%", "ms", "us", "b", "kb", "mb", "gb", "kib", "mib", "k", "m", "g"])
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
