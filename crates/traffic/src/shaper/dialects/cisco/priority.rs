//! A priority class, which is policed to its rate while the link is full.

use super::units::{PRIORITY, is_unit};
use crate::shaper::bucket::{Actions, Kind};
use crate::shaper::draft::Draft;
use crate::shaper::setting::{Key, Setting, starts_number};
use crate::shaper::shell::{Command, is_any};

pub(super) fn priority_class(block: &[Command], is_in_class: bool) -> Option<Draft> {
    let is_strict = block.iter().any(|words| words[..] == ["Strict", "Priority"]);
    block.iter().find_map(|words| match &words[0][..] {
        // Older routers show "Bandwidth 128 (kbps) Burst 3200 (Bytes)" some lines further on.
        "Bandwidth" if is_strict => priority_values(&words[1..], true),
        _ => priority(words, is_in_class),
    })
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
