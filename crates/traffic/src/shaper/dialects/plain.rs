//! A rate and a burst with nothing around them that says whose they are.

use super::{cisco, tc};
use crate::error::{Error, ErrorKind, Result};
use crate::phrase::Quoted;
use crate::quantity::Spelling;
use crate::shaper::bucket::{Actions, Kind};
use crate::shaper::cause::ShaperCause;
use crate::shaper::draft::Draft;
use crate::shaper::foreign::GIVE_BOTH;
use crate::shaper::notation::{Notation, quantity};
use crate::shaper::scan::{is_counter, scan, value_length};
use crate::shaper::setting::{Key, Keyword, Setting, keyword, starts_number};
use crate::shaper::shell::{self, Command, has_any};

pub(super) const NOTATION: Notation = Notation::PLAIN;

/// For a text whose rate shows that a small b is a bit.
const SMALL_B_IS_A_BIT: Notation = Notation {
    size: |setting, _| {
        let quantity = quantity(setting)?;
        match quantity.unit.strip_suffix('b') {
            Some(prefix) => {
                let unit = format!("{prefix}bit");
                quantity.with_unit(&unit).size(Spelling::Plain)
            }
            None => quantity.size(Spelling::Plain),
        }
    },
    ..NOTATION
};

/// The terms of RFC 2697 and RFC 2698, and Cisco's for the same.
const METER: [Keyword; 7] = [
    ("CIR", Key::Rate),
    ("CBS", Key::Burst),
    ("Bc", Key::Burst),
    ("PIR", Key::ExcessRate),
    ("EBS", Key::ExcessBurst),
    ("PBS", Key::ExcessBurst),
    ("Be", Key::ExcessBurst),
];

pub(in crate::shaper) fn of_fields(rate: &str, burst: &str) -> Draft {
    let mut draft = of_values(rate, burst);
    settle_small_b(&mut draft, false);
    draft
}

fn of_values(rate: &str, burst: &str) -> Draft {
    let mut draft = Draft::new("shaper", Kind::Simple, &NOTATION);
    for (keyword, value) in [(("rate", Key::Rate), rate), (("burst", Key::Burst), burst)] {
        let value = Some(value.trim()).filter(|value| !value.is_empty());
        draft.settings.extend(value.map(|value| Setting::new(keyword, value)));
    }
    draft
}

/// Plain words have none of their own that would mark a shaper.
pub(super) fn find(_text: &str, _is_stated: bool) -> Result<Vec<Draft>> {
    Ok(Vec::new())
}

/// One shaper for each line, if several lines each give a whole one, or else one for the text.
pub(in crate::shaper) fn unmarked(
    text: &str,
    stated: Option<&'static Notation>,
) -> Result<Vec<Draft>> {
    let drafts = whole_lines(text, stated);
    if drafts.len() > 1 {
        return drafts.into_iter().map(|draft| unless_a_vendors(draft, stated)).collect();
    }
    let text = &end_json_values(text);
    let words = |commands: Vec<Command>| -> Command {
        commands.into_iter().filter(|words| !is_counter(words)).flatten().collect()
    };
    let draft = read(&words(shell::commands(text)), stated)
        .or_else(|| read(&words(shell::commands_after_prompts(text)), stated));
    Ok(vec![unless_a_vendors(draft.ok_or(ShaperCause::NoShaper)?, stated)?])
}

/// The shaper of each line that has both a rate and a burst.
pub(in crate::shaper) fn whole_lines(text: &str, stated: Option<&'static Notation>) -> Vec<Draft> {
    let is_whole =
        |draft: &Draft| draft.setting(Key::Rate).and(draft.setting(Key::Burst)).is_some();
    let lines = text.lines().map(|line| shell::commands(line).concat());
    lines
        .filter(|words| !is_counter(words))
        .filter_map(|words| read(&words, stated))
        .filter(is_whole)
        .collect()
}

/// Puts a word before each quoted key, which would else be taken for the unit of the value before.
fn end_json_values(text: &str) -> String {
    let joint = |part: &str| if part.trim_start().starts_with('"') { " and " } else { "," };
    let mut parts = text.split(',');
    let first = parts.next();
    first.into_iter().chain(parts.flat_map(|part| [joint(part), part])).collect()
}

/// Vendors count a bare CIR in bits, kilobits, bytes or packets, so among their words it is no guess.
fn unless_a_vendors(draft: Draft, stated: Option<&Notation>) -> Result<Draft> {
    const OF_THE_RFCS: [&str; 8] =
        ["rfc", "rfc2697", "rfc2698", "srtcm", "trtcm", "sr_tcm", "tr_tcm", "bytes"];
    let is_bare =
        |rate: &&Setting| rate.name == "CIR" && quantity(rate).is_ok_and(|it| it.unit.is_empty());
    let is_unknown = has_any(&draft.ignored, &["packets"])
        || draft.ignored.len() > 1 && !has_any(&draft.ignored, &OF_THE_RFCS);
    let has_ciscos_terms = draft.settings.iter().any(|setting| setting.name == "Bc");
    match draft.setting(Key::Rate).filter(is_bare) {
        Some(rate) if is_unknown && stated.is_none() && !has_ciscos_terms => {
            let message = format!(
                "{} is in a notation that is not read, so its CIR of {} could count bits, \
                 kilobits, bytes or packets. {GIVE_BOTH}",
                Quoted(&draft.ignored.join(" ")),
                Quoted(&rate.value),
            );
            Err(Error::new(ErrorKind::Shaper, message))
        }
        _ => Ok(draft),
    }
}

fn read(words: &[String], stated: Option<&'static Notation>) -> Option<Draft> {
    let keywords = [&[("mtu", Key::Mtu)], &METER[..], &tc::KEYWORDS].concat();
    let mut draft = of_values("", "");
    scan(words, &keywords, &mut draft);
    if draft.settings.is_empty() {
        // As in "10 Mbps, 15 kB".
        let (rate, burst) = words.split_at(value_length(words, &[]));
        if !(starts_number(rate.first()?) && starts_number(burst.first()?)) {
            return None;
        }
        draft = of_values(&rate.join(" "), &burst.join(" "));
    } else {
        name_the_other(&mut draft);
        if stated.is_none() {
            guess(&mut draft);
        }
    }
    draft.notation = stated.unwrap_or(draft.notation);
    let is_ciscos = |notation: &Notation| notation.name == cisco::NOTATION.name;
    settle_small_b(&mut draft, stated.is_some());
    if draft.setting(Key::Ceil).or(draft.setting(Key::CeilBurst)).is_some() {
        draft.kind = Kind::Htb(tc::place(words));
    } else if stated.is_some_and(is_ciscos) {
        draft.kind = Kind::CiscoPolice(Actions::default());
    }
    if is_ciscos(draft.notation) {
        let note = "A bare Bc was read in bytes, as a policer counts it. \
                    A shaper counts it in bits: for one, start with \"shape average\".";
        draft.notes.push(note.into());
    }
    Some(draft)
}

/// In "rate 10 Mbit/s, 15 kB", the one value with no keyword is the one that is missing.
fn name_the_other(draft: &mut Draft) {
    let missing = match [Key::Rate, Key::Burst].map(|key| draft.setting(key).is_some()) {
        [true, false] => ("burst", Key::Burst),
        [false, true] => ("rate", Key::Rate),
        _ => return,
    };
    let words = &draft.ignored;
    if words.first().is_some_and(|word| starts_number(word))
        && value_length(words, &[]) == words.len()
    {
        draft.settings.push(Setting::new(missing, std::mem::take(&mut draft.ignored).join(" ")));
    }
}

/// Alone, a burst in kb counts bytes, as in tc. Beside a rate in which b is a bit, that is in doubt.
fn settle_small_b(draft: &mut Draft, is_stated: bool) {
    let unit = |key| Some(quantity(draft.setting(key)?).ok()?.unit);
    let (Some(rate), Some(burst)) = (unit(Key::Rate), unit(Key::Burst)) else { return };
    if draft.notation.name != NOTATION.name || !burst.ends_with('b') {
        return;
    }
    // Those who write kbps and kb often mean bytes by the second.
    let is_bits = rate.contains("b/s")
        || rate.strip_suffix("ps") == Some(burst) && burst.starts_with(['M', 'G']);
    let (burst, rate_has_small_b) = (Quoted(burst), rate.ends_with("bps"));
    let warning = match is_bits {
        true => {
            format!("The burst's {burst} was read as bits, like the rate's. For bytes, write B.")
        }
        false if rate_has_small_b && !is_stated && draft.rival.is_none() => {
            format!(
                "The burst's {burst} was read as bytes, though the rate's b is a bit. Write B or bit to say which."
            )
        }
        false => return,
    };
    draft.warnings.push(warning);
    if is_bits {
        draft.notation = &SMALL_B_IS_A_BIT;
    }
}

/// Sets the likelier notation, and any other that the text could well be in.
fn guess(draft: &mut Draft) {
    let has = |names: &[&str]| draft.settings.iter().any(|it| names.contains(&it.name));
    let rate = draft.setting(Key::Rate).map_or("", |rate| &rate.value);
    let is_bare = rate.ends_with(|last: char| last.is_ascii_digit());

    let (rival, is_likelier) = if draft.settings.iter().any(|it| keyword(&METER, it.name).is_some())
    {
        (is_bare.then_some(&cisco::NOTATION), has(&["Bc", "Be"]))
    } else {
        let only_tc = has(&["lat", "maxburst", "minburst", "peakrate", "mpu", "ceil", "cburst"]);
        let hints_at_tc = only_tc || has(&["latency", "buffer"]);
        // Prose speaks of latency too, but hardly of a rate in "mbit".
        let is_tc_like = draft.is_terse() && (only_tc || rate.ends_with("bit"));
        // With no hint, a bare rate is refused: it could be in bits or in bytes.
        let could_be_tc = if is_bare { hints_at_tc } else { only_tc || draft.is_terse() };
        (could_be_tc.then_some(&tc::NOTATION), hints_at_tc && is_tc_like)
    };
    draft.rival = rival;
    if let Some(rival) = rival.filter(|_| is_likelier) {
        (draft.notation, draft.rival) = (rival, Some(&NOTATION));
    }
}
