//! Cisco's `police`, `shape` and `priority`, from a configuration or from `show policy-map`.
//! Arista's `police` is written much the same.

mod police;
mod priority;
mod units;

use self::police::{policer_or_shaper, start};
use self::priority::priority_class;
pub(super) use self::units::NOTATION;
use crate::error::Result;
use crate::shaper::draft::Draft;
use crate::shaper::scan::is_counter;
use crate::shaper::shell::{self, Command, after, is_any};

pub(super) fn find(text: &str, _is_stated: bool) -> Result<Vec<Draft>> {
    let drafts = in_blocks(text, |block, _| policer_or_shaper(block));
    Ok(if drafts.is_empty() { in_blocks(text, priority_class) } else { drafts })
}

/// Priority classes are limited only on a full link, so [`find`] leaves them out beside a policer.
pub(in crate::shaper) fn classes_passed_over(text: &str) -> Vec<Draft> {
    let has_others = !in_blocks(text, |block, _| policer_or_shaper(block)).is_empty();
    if has_others { in_blocks(text, priority_class) } else { Vec::new() }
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

fn starts_block(words: &Command) -> bool {
    let starts = ["policy-map", "class", "class-map", "interface", "service-policy"];
    words.iter().take(3).any(|word| is_any(word, &starts)) || start(words).is_some()
}
