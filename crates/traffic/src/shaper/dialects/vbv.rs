//! A video encoder's buffer (VBV), which is a token bucket: ffmpeg's options and x264's.

use crate::error::{Error, ErrorKind, Result};
use crate::phrase::Quoted;
use crate::quantity::Amount;
use crate::shaper::bucket::Kind;
use crate::shaper::draft::Draft;
use crate::shaper::notation::{Notation, multiple, quantity};
use crate::shaper::setting::{Key, Keyword, Setting, keyword};

pub(super) const NOTATION: Notation = Notation {
    name: "vbv",
    label: "VBV settings",
    rate: |setting| amount(setting, "/s"),
    size: |setting, _| amount(setting, ""),
    examples: ["-maxrate 2400k", "-bufsize 4800k"],
    ..Notation::PLAIN
};

const FFMPEG: [Keyword; 2] = [("-maxrate", Key::Rate), ("-bufsize", Key::Burst)];
const X264: [Keyword; 2] = [("vbv-maxrate", Key::Rate), ("vbv-bufsize", Key::Burst)];

pub(super) fn find(text: &str, _is_stated: bool) -> Result<Vec<Draft>> {
    let words = words(text);
    let mut found: Vec<(&str, Draft)> = Vec::new();
    for (stream, setting) in (0..words.len()).flat_map(|at| settings(&words[at..])) {
        // An option that comes again for the same stream belongs to the next output.
        let is_open =
            |(own, draft): &(&str, Draft)| *own == stream && draft.setting(setting.key).is_none();
        let at = found.iter().rposition(is_open).unwrap_or_else(|| {
            let title =
                if stream.is_empty() { "VBV".into() } else { format!("VBV of stream {stream}") };
            found.push((stream, Draft::new(title, Kind::Simple, &NOTATION)));
            found.len() - 1
        });
        found[at].1.settings.push(setting);
    }
    let sets_start =
        ["vbv-init", "vbv_init", "rc_init_occupancy"].iter().any(|it| text.contains(it));
    for (_, draft) in &mut found {
        let remarks = if sets_start { &mut draft.warnings } else { &mut draft.notes };
        remarks.push(
            "The buffer is taken to start full. An encoder starts it partly full, x264 at 90% \
             unless told otherwise, so its first frames have less room than they have here."
                .into(),
        );
    }
    Ok(found.into_iter().map(|(_, draft)| draft).collect())
}

/// The options of a command, or those that x264 records in its first-pass file.
fn words(text: &str) -> Vec<&str> {
    let is_comment =
        |line: &str| line.trim_start().starts_with('#') && !line.starts_with("#options");
    let separates = |letter: char| letter.is_whitespace() || "\"',;\\^`[]".contains(letter);
    let lines = text.lines().filter(|line| !is_comment(line));
    lines.flat_map(|line| line.split(separates)).filter(|word| !word.is_empty()).collect()
}

/// What the first of `words` sets, and for which of the video streams.
fn settings<'a>(words: &[&'a str]) -> Vec<(&'a str, Setting)> {
    let next = words.get(1).copied().unwrap_or("");
    let (option, stream) = words[0].split_once(':').unwrap_or((words[0], ""));
    if let Some(found) = keyword(&FFMPEG, option).filter(|_| !stream.starts_with('a')) {
        return vec![(stream.trim_start_matches(['v', ':']), Setting::new(found, next))];
    }
    // ffmpeg passes x264's own options on as a list: vbv-maxrate=1600:vbv-bufsize=800.
    let of_x264 = |option: &str| {
        let (name, value) = option.split_once('=').unwrap_or((option, next));
        let found = keyword(&X264, &name.trim_start_matches('-').replace('_', "-"))?;
        Some(("", Setting::new(found, value)))
    };
    words[0].split(':').filter_map(of_x264).collect()
}

/// x264 counts in kilobits. ffmpeg counts in bits, and takes k, M and G, an i for 1,024s, and a B.
fn amount(setting: &Setting, per: &str) -> Result<Amount> {
    let quantity = quantity(setting)?;
    let is_x264s = keyword(&X264, setting.name).is_some();
    let (prefix, bits) = quantity.unit.strip_suffix('B').map_or((quantity.unit, 1), |it| (it, 8));
    let (prefix, base) = prefix.strip_suffix('i').map_or((prefix, 1000), |it| (it, 1024));
    match multiple(if prefix == "k" { "K" } else { prefix }, base) {
        Some(factor) if !is_x264s => quantity.amount(factor, bits, per),
        _ if quantity.unit.is_empty() => {
            let unit_meaning = format!("a bare number is in kbit{per}");
            Ok(Amount { unit_meaning, ..quantity.amount(1000, 1, per)? })
        }
        _ => {
            let wanted = match is_x264s {
                true => "a bare number of kilobits, as in 2400",
                false => "a number of bits, bare or with k, M or G, as in 2400k",
            };
            let (name, found) = (setting.name, Quoted(&setting.value));
            Err(Error::new(ErrorKind::Shaper, format!("{name} takes {wanted}, not {found}.")))
        }
    }
}
