//! Finds the keywords and their values in a tc line or in free text.

use crate::error::{Quoted, Result, fail};
use crate::units::Spelling;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Key {
    Rate,
    Burst,
    PeakRate,
    Latency,
    OtherSize,
}

/// Each keyword as it is shown, and whether it marks a text as tc's.
const KEYWORDS: [(&str, Key, bool); 19] = [
    ("rate", Key::Rate, false),
    ("CIR", Key::Rate, false),
    ("burst", Key::Burst, false),
    ("CBS", Key::Burst, false),
    ("Bc", Key::Burst, false),
    ("buffer", Key::Burst, true),
    ("maxburst", Key::Burst, true),
    ("peakrate", Key::PeakRate, true),
    ("PIR", Key::PeakRate, false),
    ("latency", Key::Latency, true),
    ("lat", Key::Latency, true),
    ("limit", Key::OtherSize, false),
    ("minburst", Key::OtherSize, true),
    ("mtu", Key::OtherSize, false),
    ("mpu", Key::OtherSize, true),
    ("overhead", Key::OtherSize, false),
    ("EBS", Key::OtherSize, false),
    ("PBS", Key::OtherSize, false),
    ("Be", Key::OtherSize, false),
];

#[derive(Debug)]
pub(super) struct Setting {
    pub(super) key: Key,
    pub(super) name: String,
    pub(super) value: String,
}

#[derive(Debug)]
pub(super) struct Settings {
    pub(super) dialect: Spelling,
    pub(super) settings: Vec<Setting>,
    pub(super) ignored: Vec<String>,
}

impl Settings {
    pub(super) fn parse(text: &str) -> Result<Self> {
        let text = text.replace("\\\r\n", " ").replace("\\\n", " ");
        let has = |line: &str, wanted| words(line).any(|word| word.eq_ignore_ascii_case(wanted));
        let tbf_lines: Vec<&str> = text.lines().filter(|line| has(line, "tbf")).collect();
        match tbf_lines[..] {
            [] if has(&text, "tc") || has(&text, "qdisc") => {
                fail!("This has no tbf qdisc. Paste a tbf line, or only its rate and burst.")
            }
            [] => Self::of_free_text(&text),
            [line] => Self::of_tbf_line(line),
            _ => fail!("This has {} tbf lines. Paste one at a time.", tbf_lines.len()),
        }
    }

    pub(super) fn of_fields(rate: &str, burst: &str) -> Self {
        let settings = [(Key::Rate, "rate", rate), (Key::Burst, "burst", burst)]
            .into_iter()
            .filter(|(.., value)| !value.trim().is_empty())
            .map(|(key, name, value)| Setting {
                key,
                name: name.into(),
                value: value.trim().into(),
            })
            .collect();
        Self { dialect: Spelling::Plain, settings, ignored: Vec::new() }
    }

    fn of_tbf_line(line: &str) -> Result<Self> {
        let mut words = words(line).skip_while(|word| !word.eq_ignore_ascii_case("tbf")).skip(1);
        let mut kept = Vec::new();
        while let Some(word) = words.next().filter(|word| !word.starts_with(['#', '&', '|'])) {
            match word {
                "dev" | "parent" | "refcnt" | "handle" | "linklayer" => drop(words.next()),
                "root" | "\\" => {}
                // `tc qdisc show` puts the handle first.
                _ if kept.is_empty() && word.bytes().all(|byte| byte.is_ascii_hexdigit()) => {}
                _ => kept.push(word),
            }
        }
        Self::of_words(&kept, Spelling::Tc)
    }

    fn of_free_text(text: &str) -> Result<Self> {
        let words: Vec<&str> = words(text).collect();
        let keywords: Vec<_> = words.iter().filter_map(|word| keyword(word)).collect();
        if keywords.is_empty() {
            // As in "10 Mbps, 15 kB".
            let (rate, burst) = words.split_at(value_length(&words));
            if rate.is_empty() || !burst.first().is_some_and(|word| starts_number(word)) {
                fail!(
                    "Expected a tbf line, or a rate and a burst as in \"CIR 10 Mbps CBS 15 kB\"."
                );
            }
            return Ok(Self::of_fields(&rate.join(" "), &burst.join(" ")));
        }
        let is_tc = keywords.iter().any(|&(.., only_tc)| only_tc)
            && keywords.iter().all(|&(name, ..)| name != "CIR");
        Self::of_words(&words, if is_tc { Spelling::Tc } else { Spelling::Plain })
    }

    fn of_words(mut words: &[&str], dialect: Spelling) -> Result<Self> {
        let (mut settings, mut ignored) = (Vec::new(), Vec::new());
        while let [word, rest @ ..] = words {
            words = rest;
            let Some((name, key, _)) = keyword(word) else {
                ignored.push((*word).to_owned());
                continue;
            };
            let value;
            (value, words) = rest.split_at(value_length(rest));
            if value.is_empty() {
                let found = rest.first().map_or("nothing".into(), |word| Quoted(word).to_string());
                fail!("Expected a number after {name}, but found {found}.");
            }
            settings.push(Setting { key, name: name.into(), value: value.join(" ") });
        }
        Ok(Self { dialect, settings, ignored })
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter: char| letter.is_whitespace() || "=:;()\"`\u{feff}".contains(letter))
        .map(|word| word.trim_end_matches([',', '.']).trim_matches('\''))
        .filter(|word| !word.is_empty() && !["and", "of", "with"].contains(word))
}

fn keyword(word: &str) -> Option<(&'static str, Key, bool)> {
    KEYWORDS.into_iter().find(|(name, ..)| name.eq_ignore_ascii_case(word))
}

fn starts_number(word: &str) -> bool {
    word.starts_with(|first: char| first.is_ascii_digit() || "+-−.".contains(first))
}

/// How many of `words` make one value: a number, perhaps in groups, and then its unit.
fn value_length(words: &[&str]) -> usize {
    let mut length = 0;
    while words.get(length).is_some_and(|word| starts_number(word)) {
        length += 1;
        if !words[length - 1].ends_with(|last: char| last.is_ascii_digit()) {
            return length;
        }
    }
    let has_unit = length > 0 && words.get(length).is_some_and(|word| keyword(word).is_none());
    length + usize::from(has_unit)
}
