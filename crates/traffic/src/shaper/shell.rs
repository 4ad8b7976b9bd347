//! Cuts pasted text into commands and words.
//!
//! This is looser than a shell. Quotes only part words, so that a command is also found inside
//! `ssh host "…"`, a program's source or a sentence.

use std::mem::take;

pub(super) type Command = Vec<String>;

/// The commands in `text`, without comments and redirects.
pub(super) fn commands(text: &str) -> Vec<Command> {
    Splitter::default().split(text)
}

/// The same, where a line's first `#` is the prompt of a root shell and starts no comment.
pub(super) fn commands_after_prompts(text: &str) -> Vec<Command> {
    commands(&text.lines().map(|line| line.replacen('#', " ", 1) + "\n").collect::<String>())
}

/// Whether `word` is one of `known`, in any letter case.
pub(super) fn is_any(word: &str, known: &[&str]) -> bool {
    known.iter().any(|known| known.eq_ignore_ascii_case(word))
}

pub(super) fn has_any(words: &[String], known: &[&str]) -> bool {
    words.iter().any(|word| is_any(word, known))
}

/// The word after the first of `names`.
pub(super) fn after<'a>(words: &'a [String], names: &[&str]) -> Option<&'a str> {
    words.windows(2).find(|pair| is_any(&pair[0], names)).map(|pair| &*pair[1])
}

#[derive(Default)]
struct Splitter {
    commands: Vec<Command>,
    command: Command,
    word: String,
    /// Whether the word being read is where a redirect leads.
    is_target: bool,
}

impl Splitter {
    fn split(mut self, text: &str) -> Vec<Command> {
        for line in text.replace("\r\n", "\n").replace("\\n", "\n").split(['\n', '\r']) {
            // A leading > is a shell's second prompt, or quotes a mail.
            let line = without_comment(line).trim_start_matches(['>', ' ', '\t']).trim_end();
            self.read(line);
            self.end_word();
            if !line.ends_with('\\') {
                self.end_command();
            }
        }
        self.end_command();
        self.commands
    }

    fn read(&mut self, mut rest: &str) {
        while let Some(letter) = rest.chars().next() {
            if let Some(length) = placeholder_length(rest) {
                self.word.push_str(&rest[..length]);
                rest = &rest[length..];
                continue;
            }
            rest = &rest[letter.len_utf8()..];
            let is_digit = |letter: char| letter.is_ascii_digit();
            match letter {
                '>' | '<' => {
                    if self.word.len() == 1 && self.word.starts_with(is_digit) {
                        self.word.clear();
                    }
                    self.end_word();
                    (rest, self.is_target) = (rest.trim_start_matches('&'), true);
                }
                ';' | '|' | '&' => self.end_command(),
                ',' if self.word.ends_with(is_digit) && rest.starts_with(is_digit) => {
                    self.word.push(letter);
                }
                ':' if self.word.starts_with(is_digit) || self.is_at_handle() => {
                    self.word.push(':');
                }
                _ if letter.is_whitespace() || "=:,()\"“”`\\#\u{feff}".contains(letter) => {
                    self.end_word();
                }
                _ => self.word.push(letter),
            }
        }
    }

    /// Whether tc expects a handle such as `ffff:` here.
    fn is_at_handle(&self) -> bool {
        let before = ["parent", "classid", "flowid", "handle", "leaf", "htb"];
        self.command.last().is_some_and(|word| before.contains(&&**word))
    }

    fn end_word(&mut self) {
        let word = take(&mut self.word);
        let word = word.trim_matches(['\'', '‘', '’']);
        // A full stop is dropped, and three dots after a number are kept.
        let word = word.strip_suffix('.').filter(|rest| !rest.ends_with('.')).unwrap_or(word);
        let says_something = |letter: char| letter.is_alphanumeric() || letter == '%';
        let is_variable = word.len() > 1 && word.starts_with('$');
        if !word.is_empty()
            && !take(&mut self.is_target)
            && (is_variable || word.contains(says_something))
        {
            self.command.push(word.into());
        }
    }

    fn end_command(&mut self) {
        self.end_word();
        self.is_target = false;
        self.commands.extend(Some(take(&mut self.command)).filter(|words| !words.is_empty()));
    }
}

fn without_comment(line: &str) -> &str {
    let starts_word = |&at: &usize| at == 0 || line[..at].ends_with([' ', '\t', ';']);
    &line[..line.match_indices('#').map(|(at, _)| at).find(starts_word).unwrap_or(line.len())]
}

/// The length of the `${…}`, `$(…)`, `{{…}}` or `<name>` with which `text` starts.
fn placeholder_length(text: &str) -> Option<usize> {
    const LONGEST: usize = 200;
    let pairs = [("$((", "))"), ("$(", ")"), ("${", "}"), ("{{", "}}"), ("<", ">")];
    let (open, close) = pairs.into_iter().find(|(open, _)| text.starts_with(open))?;
    let mut places = text.char_indices().take(LONGEST).map(|(at, _)| at);
    let end = places.find(|&at| text[at..].starts_with(close))?;
    let inside = &text[..end];
    let is_command = open == "$(" && inside.contains("tc ");
    (!is_command && (open != "<" || !inside.contains(' '))).then_some(end + close.len())
}
