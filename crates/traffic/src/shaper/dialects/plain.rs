//! A rate and a burst with nothing around them that says whose they are.

use super::{cisco, tc};
use crate::error::Result;
use crate::shaper::bucket::{Actions, Kind};
use crate::shaper::cause::ShaperCause;
use crate::shaper::draft::Draft;
use crate::shaper::notation::Notation;
use crate::shaper::scan::{scan, value_length};
use crate::shaper::setting::{Key, Keyword, Setting, keyword, starts_number};
use crate::shaper::shell;

pub(super) const NOTATION: Notation = Notation::PLAIN;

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
    let is_whole =
        |draft: &Draft| draft.setting(Key::Rate).and(draft.setting(Key::Burst)).is_some();
    let lines = text.lines().filter_map(|line| read(&shell::commands(line).concat(), stated));
    let drafts: Vec<Draft> = lines.filter(is_whole).collect();
    if drafts.len() > 1 {
        return Ok(drafts);
    }
    let draft = read(&shell::commands(text).concat(), stated)
        .or_else(|| read(&shell::commands_after_prompts(text).concat(), stated));
    Ok(vec![draft.ok_or(ShaperCause::NoShaper)?])
}

fn read(words: &[String], stated: Option<&'static Notation>) -> Option<Draft> {
    let keywords = [&[("mtu", Key::Mtu)], &METER[..], &tc::KEYWORDS].concat();
    let mut draft = of_fields("", "");
    scan(words, &keywords, &mut draft);
    if draft.settings.is_empty() {
        // As in "10 Mbps, 15 kB".
        let (rate, burst) = words.split_at(value_length(words, &[]));
        if !(starts_number(rate.first()?) && starts_number(burst.first()?)) {
            return None;
        }
        draft = of_fields(&rate.join(" "), &burst.join(" "));
    } else if stated.is_none() {
        guess(&mut draft);
    }
    draft.notation = stated.unwrap_or(draft.notation);
    let is_ciscos = |notation: &Notation| notation.name == cisco::NOTATION.name;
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
