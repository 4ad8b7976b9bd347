//! Pairs keywords with their values, as in `rate 1mbit` or `a burst size of 15 kB`.

use super::draft::Draft;
use super::setting::{Key, Keyword, Setting, keyword, starts_number};
use super::shell::is_any;

/// Words that only join a sentence.
const FILLERS: [&str; 9] = ["a", "an", "and", "at", "is", "of", "size", "the", "with"];

/// Whether a line reports traffic that has passed, so that a rate in it is no setting.
pub(super) fn is_counter(words: &[String]) -> bool {
    let words: Vec<&str> = words.iter().map(String::as_str).collect();
    match words[..] {
        [count, "packets", _, "bytes", ..] => starts_number(count),
        [count, "minute" | "second" | "sec", ..] => starts_number(count) && words.contains(&"rate"),
        _ => words.windows(2).any(|pair| matches!(pair, ["offered" | "drop", "rate"])),
    }
}

/// Adds the settings in `words` to `draft`.
pub(super) fn scan(mut words: &[String], keywords: &[Keyword], draft: &mut Draft) {
    while let [word, rest @ ..] = words {
        words = rest;
        let found = match rest {
            [next, rest @ ..] if is_any(word, &["peak"]) && is_any(next, &["rate"]) => {
                words = rest;
                Some(("peak rate", Key::PeakRate))
            }
            _ => keyword(keywords, word),
        };
        let Some(found) = found else {
            draft.ignored.extend((!is_any(word, &FILLERS)).then(|| word.clone()));
            continue;
        };
        let is_filler = |word: &&String| is_any(word, &FILLERS) || *word == "limit";
        let fillers = words.iter().take_while(is_filler).count();
        if words.get(fillers).is_some_and(|word| starts_number(word)) {
            words = &words[fillers..];
        }
        let value;
        (value, words) = words.split_at(value_length(words, keywords));
        draft.settings.push(Setting::new(found, value.join(" ")));
    }
}

/// How many of `words` make one value: a number, perhaps in groups, and then its unit.
pub(super) fn value_length(words: &[String], keywords: &[Keyword]) -> usize {
    let word = |at: usize| words.get(at).map_or("", |word| &**word);
    let is_open = |at| !word(at).is_empty() && keyword(keywords, word(at)).is_none();
    if !starts_number(word(0)) {
        return is_open(0).into();
    }
    let is_bare =
        |at| word(at).ends_with(|last: char| last.is_ascii_digit() || ".…".contains(last));
    let is_group = |at| word(at).bytes().take_while(u8::is_ascii_digit).count() == 3;
    let mut length = 1;
    while is_bare(length - 1) && is_group(length) {
        length += 1;
    }
    let is_unit = |at| is_open(at) && !starts_number(word(at)) && !is_any(word(at), &FILLERS);
    length += usize::from(is_bare(length - 1) && is_unit(length));
    let is_each_second = is_any(word(length), &["per", "a"]) && word(length + 1) == "second";
    length + 2 * usize::from(is_each_second)
}
