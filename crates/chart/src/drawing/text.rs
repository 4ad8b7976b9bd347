//! Text that stays text, and fits. Sizes are estimated, as measuring takes as long as drawing.

/// Plotly reads tags and entities in any label.
pub(super) fn plain(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// The width of `text` in ems, on the generous side for the widest of the usual fonts.
pub(super) fn ems(text: &str) -> f64 {
    text.chars().map(char_ems).sum()
}

fn char_ems(letter: char) -> f64 {
    match letter {
        ' ' | ',' | '.' | ':' | '/' | 'f' | 'i' | 'j' | 'l' | 'r' | 't' => 0.42,
        'm' | 'w' | 'M' | 'W' | '%' | '@' => 1.0,
        'a'..='z' | '0'..='9' => 0.64,
        ..='\u{7f}' => 0.84,
        ..='\u{24ff}' => 1.0,
        _ => 1.3,
    }
}

/// Cuts `text` into lines of at most `width` ems, after a space where a line has one.
pub(super) fn lines(mut text: &str, width: f64) -> Vec<&str> {
    let mut lines = Vec::new();
    while !text.is_empty() {
        let mut used = 0.0;
        let overflowing = text.char_indices().find(|&(at, letter)| {
            used += char_ems(letter);
            at > 0 && used > width
        });
        let cut = overflowing
            .map_or(text.len(), |(at, _)| text[..at].rfind(' ').map_or(at, |space| space + 1));
        let (line, rest) = text.split_at(cut);
        lines.push(line);
        text = rest;
    }
    lines
}
