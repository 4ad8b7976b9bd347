//! Asks each dialect for the shapers in a text.

use std::collections::HashMap;

use super::cause::ShaperCause;
use super::dialects::{Dialect, cisco, plain};
use super::draft::Draft;
use super::setting::{Key, Setting};
use super::{foreign, shell};
use crate::error::Result;

/// The dialects, in the order in which they are believed. Cisco's words are the most everyday.
fn dialects() -> impl Iterator<Item = Dialect> {
    let others = Dialect::ALL.iter().copied().filter(|&dialect| dialect != Dialect::Cisco);
    others.chain([Dialect::Cisco])
}

/// The shapers of the `stated` dialect, or else of the first that finds any. There is at least one.
pub(super) fn foremost(text: &str, stated: Option<Dialect>) -> Result<Vec<Draft>> {
    for dialect in stated.into_iter().chain(dialects()) {
        let drafts = dialect.find(text, stated == Some(dialect))?;
        match stated {
            _ if drafts.is_empty() => {}
            Some(stated) if stated != dialect => return overruled(text, stated, dialect),
            _ => return Ok(drafts),
        }
    }
    foreign::refuse(text)?;
    plain::unmarked(text, stated.map(Dialect::notation))
}

/// The values of a text that looks like the dialect `shown`, read as in the one `stated`.
fn overruled(text: &str, stated: Dialect, shown: Dialect) -> Result<Vec<Draft>> {
    let (wanted, found) = (stated.label(), shown.label());
    let readable = |drafts: &Vec<Draft>| drafts.iter().all(|draft| draft.read().is_ok());
    let drafts = plain::unmarked(text, Some(stated.notation())).ok().filter(readable);
    let mut drafts = drafts.ok_or(ShaperCause::WrongDialect { stated: wanted, found })?;
    for draft in &mut drafts {
        let warning = format!("The text looks like {found}, but the dialect is set to {wanted}.");
        draft.warnings.push(warning);
        // The other dialect's own words are no news.
        draft.ignored.clear();
    }
    Ok(drafts)
}

/// The shapers that `text` has besides those `known`, in the `stated` dialect or else in any.
///
/// Two dialects may read the same line, so a shaper is new only if no other has used its numbers.
pub(super) fn further(text: &str, stated: Option<Dialect>, known: &[Draft]) -> Vec<Draft> {
    let others = dialects().filter(|&dialect| dialect != Dialect::of(known[0].notation));
    let marked = others.flat_map(|dialect| dialect.find(text, false).unwrap_or_default());
    let unmarked = plain::whole_lines(text, None).into_iter();
    let unmarked = unmarked.filter(|draft| draft.ignored.is_empty() && draft.read().is_ok());
    let found = marked.chain(cisco::classes_passed_over(text)).chain(unmarked);

    let mut unused = Words::of(text);
    known.iter().for_each(|draft| unused.spend(draft));
    let is_wanted = |draft: &Draft| stated.is_none_or(|it| it == Dialect::of(draft.notation));
    let is_new = |draft: &Draft| {
        let is_new = unused.suffice_for(draft);
        if is_new {
            unused.spend(draft);
        }
        is_new
    };
    found.filter(is_wanted).filter(is_new).collect()
}

/// How often each word stands in a text.
struct Words(HashMap<String, u64>);

impl Words {
    fn of(text: &str) -> Self {
        let mut counts = HashMap::new();
        let commands = shell::commands(text);
        for word in commands.iter().flatten().flat_map(|word| word.split([':', '}', ']'])) {
            *counts.entry(word.into()).or_default() += 1;
        }
        Self(counts)
    }

    fn suffice_for(&self, draft: &Draft) -> bool {
        let left = |key| self.0.get(number(draft.setting(key)?));
        // A burst may be a default, which is not in the text at all.
        left(Key::Rate) > Some(&0) && left(Key::Burst) != Some(&0)
    }

    fn spend(&mut self, draft: &Draft) {
        for setting in &draft.settings {
            if let Some(left) = self.0.get_mut(number(setting)) {
                *left = left.saturating_sub(1);
            }
        }
    }
}

/// A value without a unit that stands apart from it.
fn number(setting: &Setting) -> &str {
    setting.value.split(' ').next().unwrap_or_default()
}
