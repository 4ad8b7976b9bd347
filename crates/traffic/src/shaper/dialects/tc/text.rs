//! `tc` commands, and what `tc … show` prints.

use super::surroundings;
use crate::device::Action;
use crate::quantity::Spelling;
use crate::shaper::bucket::{Kind, Place};
use crate::shaper::draft::Draft;
use crate::shaper::notation::{Notation, quantity};
use crate::shaper::scan::scan;
use crate::shaper::setting::{Key, Keyword, Setting, is_variable, keyword};
use crate::shaper::shell;
use crate::shaper::shell::{Command, after, has_any, is_any};
use crate::shaper::site::Handle;

pub(in crate::shaper) const NOTATION: Notation = Notation {
    name: "tc",
    label: "tc",
    rate: |setting| quantity(setting)?.rate(Spelling::Tc),
    size: |setting, _| {
        // After a slash, tc takes the cell size of its rate table.
        let value = match setting.value.split_once('/') {
            Some((size, _)) if !is_variable(size) => size,
            _ => &setting.value,
        };
        quantity(&Setting { value: value.into(), ..*setting })?.size(Spelling::Tc)
    },
    bare_time: "us",
    ..Notation::PLAIN
};

pub(in crate::shaper) const KEYWORDS: [Keyword; 18] = [
    ("rate", Key::Rate),
    ("burst", Key::Burst),
    ("buffer", Key::Burst),
    ("maxburst", Key::Burst),
    ("ceil", Key::Ceil),
    ("cburst", Key::CeilBurst),
    ("cbuffer", Key::CeilBurst),
    ("cmaxburst", Key::CeilBurst),
    ("peakrate", Key::PeakRate),
    ("avrate", Key::AverageRate),
    ("minburst", Key::MinBurst),
    ("mtu", Key::MinBurst),
    ("limit", Key::Limit),
    ("latency", Key::Latency),
    ("lat", Key::Latency),
    ("overhead", Key::Overhead),
    ("mpu", Key::Mpu),
    ("linklayer", Key::LinkLayer),
];

/// Words whose next word says where a shaper is, or how it shares, and nothing of its bucket.
const BOOKKEEPING: [&str; 15] = [
    "dev", "parent", "handle", "classid", "flowid", "refcnt", "leaf", "prio", "quantum", "level",
    "index", "ref", "bind", "chain", "cookie",
];
const FLAGS: [&str; 7] =
    ["root", "offloaded", "action", "conform-exceed", "goto", "skip_hw", "skip_sw"];
const VERDICTS: [&str; 7] = ["drop", "shot", "reclassify", "continue", "pipe", "pass", "ok"];

pub(super) const ROUNDED: &str = "tc rounds the burst that it prints: at 10 Gbit/s, one set as \
    100kb shows as 101250b. For exact figures, give the command that set it.";

pub(super) fn find(text: &str, is_stated: bool) -> Vec<Draft> {
    let commands = shell::commands(text);
    let is_ours = is_stated || !commands.iter().any(|words| words.iter().any(|it| is_ciscos(it)));
    let mut drafts = of_commands(&commands, is_ours);
    if drafts.is_empty() {
        drafts = of_commands(&shell::commands_after_prompts(text), is_ours);
        let is_script = text.contains("#!") || commands.iter().any(|words| has_any(words, &["tc"]));
        for draft in &mut drafts {
            let remarks = if is_script { &mut draft.warnings } else { &mut draft.notes };
            remarks.push("The # before this shaper was taken as a prompt, not a comment.".into());
        }
    }
    let is_size_table = |words: &Command| has_any(words, &["stab", "tsize"]);
    for draft in &mut drafts {
        draft.rival = (!is_stated && !draft.is_terse()).then_some(&Notation::PLAIN);
    }
    if commands.iter().any(is_size_table) {
        let warning = "A size table (stab) sets an overhead or a linklayer, which changes what \
                       each packet costs in tokens. That is not modelled.";
        drafts.iter_mut().for_each(|draft| draft.warnings.push(warning.into()));
    }
    drafts
}

fn is_ciscos(word: &str) -> bool {
    is_any(word, &["policy-map", "cir", "bc", "conform-action", "exceed-action", "conformed"])
}

/// With `is_ours`, a `police` that has no `tc` before it may still be tc's.
fn of_commands(commands: &[Command], is_ours: bool) -> Vec<Draft> {
    let (mut live, mut idle) = (Vec::new(), Vec::new());
    for words in unwrapped(commands) {
        let starts = words.iter().position(|word| is_any(word, &["tbf", "htb", "police"]));
        let Some((head, rest)) = starts.map(|at| words.split_at(at)) else { continue };
        let drafts =
            if has_any(head, &["echo", "printf", "del", "delete"]) { &mut idle } else { &mut live };
        let is_filter = has_any(head, &["tc", "filter", "action", "actions"]);
        // One filter may chain several policers.
        for body in rest.chunk_by(|_, next| next != "police") {
            let draft = read(head, body);
            let is_tcs = !is_any(&body[0], &["police"]) || is_filter || is_ours && draft.is_terse();
            let has_rate = draft.settings.iter().any(|it| it.key.is_rate() || it.key == Key::Burst);
            let may_hide_one = body.get(1).is_some_and(|word| is_variable(word));
            drafts.extend((is_tcs && (has_rate || may_hide_one)).then_some(draft));
        }
    }
    let mut drafts = if live.is_empty() { idle } else { live };
    surroundings::add_to(&mut drafts, commands);
    drafts
}

/// Joins again the commands that a terminal or a mail wrapped.
fn unwrapped(commands: &[Command]) -> Vec<Command> {
    let mut joined: Vec<Command> = Vec::new();
    for words in commands {
        let is_keyword = |word: &String| keyword(&KEYWORDS, word).is_some();
        let is_statistic = words.iter().any(|word| word.ends_with("pps"));
        match joined.last_mut() {
            Some(last)
                if last.last().is_some_and(is_keyword)
                    || is_keyword(&words[0]) && !is_statistic && !last.contains(&words[0]) =>
            {
                last.extend_from_slice(words);
            }
            _ => joined.push(words.clone()),
        }
    }
    joined
}

/// Where the htb class that `words` describe stands.
pub(in crate::shaper) fn place(words: &[String]) -> Place {
    match after(words, &["parent"]) {
        Some(parent) => Place::under(parent),
        None if has_any(words, &["root"]) => Place::Root,
        None => Place::Unknown,
    }
}

/// Reads `body`, which starts with the kind of shaper. `head` is the command up to there.
fn read(head: &[String], body: &[String]) -> Draft {
    let (name, mut rest) = (body[0].to_lowercase(), &body[1..]);
    // What tc prints starts with the shaper's handle.
    let is_handle = |word: &&String| {
        word.contains(':')
            || word.starts_with("0x")
            || word.bytes().all(|it| it.is_ascii_hexdigit())
    };
    let handle = rest.first().filter(is_handle).filter(|it| name != "police" || it.contains('x'));
    rest = &rest[handle.iter().len()..];
    let around = [head, rest].concat();

    let id = handle.map(|it| &**it).or_else(|| after(&around, &["classid", "handle"]));
    let title = title(&name, id, after(&around, &["dev"]));
    let mut verdicts = rest.iter().filter_map(|word| word.split('/').next());
    let verdict = verdicts.find(|word| VERDICTS.contains(word)).unwrap_or("reclassify");
    let kind = match &*name {
        "htb" => Kind::Htb(place(&around)),
        "police" => Kind::Police(excess(verdict)),
        _ => Kind::Tbf,
    };
    let mut draft = Draft::new(title, kind, &NOTATION);
    draft.site = surroundings::site(&around);
    scan(&options(rest), &keywords(kind), &mut draft);

    if let Some(handle) = handle {
        (draft.site.handle, draft.site.is_printed) = (Handle::parse(handle), true);
        draft.warnings.push(ROUNDED.into());
    }
    if name == "police" {
        remark_on_excess(verdict, &mut draft);
    }
    draft
}

/// "htb class 1:10 on eth0".
pub(super) fn title(name: &str, id: Option<&str>, device: Option<&str>) -> String {
    let class = (name == "htb").then_some("class");
    let words = [Some(name), class, id, device.map(|_| "on"), device];
    words.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

/// In htb, `mtu` only sizes the default bursts.
pub(super) fn keywords(kind: Kind) -> Vec<Keyword> {
    let mtu = matches!(kind, Kind::Htb(_)).then_some(("mtu", Key::Mtu));
    mtu.into_iter().chain(KEYWORDS).collect()
}

/// `words` without those that say nothing of the bucket.
fn options(words: &[String]) -> Vec<String> {
    let is_verdict = |word: &str| word.split('/').all(|part| VERDICTS.contains(&part));
    // With -r, tc adds each size in ticks: "[000004ff]", or "buffer [000004ff]".
    let is_ticks = |word: &str| word.len() == 10 && word.starts_with('[') && word.ends_with(']');
    let (mut kept, mut words) = (Vec::new(), words.iter().peekable());
    while let Some(word) = words.next() {
        let next = words.peek().map_or("", |next| next.as_str());
        match &**word {
            // Another action follows the policer.
            "action" if !is_verdict(next) && next != "goto" => break,
            "buffer" | "cbuffer" if is_ticks(next) => {}
            word if BOOKKEEPING.contains(&word) => drop(words.next()),
            word if FLAGS.contains(&word) || is_verdict(word) || is_ticks(word) => {}
            _ => kept.push(word.clone()),
        }
    }
    kept
}

/// A packet that is reclassified meets the same policer again, until the kernel gives up on it.
fn excess(verdict: &str) -> Action {
    if matches!(verdict, "drop" | "shot" | "reclassify") { Action::Drop } else { Action::Mark }
}

/// Says so if a policer's `verdict` on the packets that exceed it is not to drop them.
fn remark_on_excess(verdict: &str, draft: &mut Draft) {
    let remarks = match verdict {
        "drop" | "shot" => return,
        "reclassify" => &mut draft.notes,
        _ => &mut draft.warnings,
    };
    remarks.push(format!(
        "Packets over the rate get the action \"{verdict}\", so they may still pass. \
         The figures are for the packets that conform."
    ));
}
