//! Pieces of the sentences in errors, warnings and notes.

use std::fmt;

/// The user's text, cut short and on one line.
pub(crate) fn excerpt(text: &str) -> String {
    const LONGEST: usize = 60;
    let visible = |letter: char| if letter.is_control() { ' ' } else { letter };
    let mut excerpt: String = text.chars().take(LONGEST).map(visible).collect();
    excerpt.extend(text.chars().nth(LONGEST).map(|_| '…'));
    excerpt
}

/// Displays an [`excerpt`] in quotes.
pub(crate) struct Quoted<'a>(pub(crate) &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\"{}\"", excerpt(self.0))
    }
}

/// Displays a number with its noun: "1 row", "1,000 rows".
pub(crate) struct Count(pub(crate) u64, pub(crate) &'static str);

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let plural = if self.0 == 1 { "" } else { "s" };
        write!(f, "{} {}{plural}", gtbr_core::limits::Grouped(self.0), self.1)
    }
}

/// "a, b or c".
pub(crate) fn alternatives(names: &[&str]) -> String {
    match names {
        [others @ .., last] if !others.is_empty() => format!("{} or {last}", others.join(", ")),
        _ => names.concat(),
    }
}
