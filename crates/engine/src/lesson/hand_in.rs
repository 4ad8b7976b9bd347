//! A student's name and answers as one code, and how to find such codes in a mail.
//!
//! Between `GTBR1-` and `-END` stand, in base 32: the name and the answers, a line each; the
//! lesson's fingerprint; and the CRC-32 of both. Version 1 is read by every later release.

use std::fmt;

use data_encoding::BASE32_NOPAD;

use super::{CHECKSUM, Exercise, Lesson, plain_name};
use crate::limits::NAME_LETTERS;

const START: &str = "GTBR";
const VERSION: char = '1';
const END: &str = "END";

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct HandIn {
    /// The [fingerprint](Lesson::fingerprint) of the lesson that it answers.
    pub lesson: u32,
    pub name: String,
    /// One for each [`Exercise`], which is empty if it was left out.
    pub answers: Vec<String>,
}

/// Why a code cannot be read.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum HandInError {
    #[error(
        "The code is damaged or was cut short.{} Ask for it again.",
        .name.as_ref().map(|name| format!(" It may be from “{name:.80}”.")).unwrap_or_default()
    )]
    Damaged { name: Option<String> },
    #[error("The code has version {0}, which is from a later release. Mark it with that one.")]
    LaterVersion(char),
}

/// `typed` on one line with single spaces, if it can pick a variant.
pub fn check_name(typed: &str) -> Result<String, String> {
    let words = typed.split(|it: char| it.is_whitespace() || it.is_control());
    let name = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
    NAME_LETTERS.check(name.chars().count()).map_err(|error| error.to_string())?;
    match plain_name(&name).is_empty() {
        true => Err("Type your name or your student number.".to_owned()),
        false => Ok(name),
    }
}

impl Lesson {
    /// Tells this homework's hand-ins from another's. It covers the title and all that decides
    /// what a student was asked. So a teacher can still correct the other words, a tolerance or
    /// the right choice, and mark again.
    pub fn fingerprint(&self) -> u32 {
        let mut digest = CHECKSUM.digest();
        let mut add = |text: &str| {
            // A word processor may change the spaces of a lesson's file.
            let words: Vec<_> = text.split_whitespace().collect();
            digest.update(format!("{}\n", words.join(" ")).as_bytes());
        };
        add(&self.title);
        for span in self.ranges().0 {
            add(&span.map(|span| span.to_string()).unwrap_or_default());
        }
        for (_, step, exercise) in self.exercises() {
            add(&step.question);
            add(&step.view.as_ref().map(ToString::to_string).unwrap_or_default());
            add(if step.is_fixed { "fixed" } else { "" });
            match exercise {
                Exercise::Choice { .. } => step.choices.iter().for_each(|choice| add(choice)),
                Exercise::Number(it, _) => add(&format!("{} {}", it.quantity.name(), it.length)),
                Exercise::Challenge(_) => add("challenge"),
            }
        }
        digest.finalize()
    }
}

impl fmt::Display for HandIn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines = std::iter::once(&self.name).chain(&self.answers);
        let lines: Vec<_> = lines.map(|line| line.trim().replace('\n', " ")).collect();
        let mut bytes = lines.join("\n").into_bytes();
        bytes.extend(self.lesson.to_be_bytes());
        bytes.extend(CHECKSUM.checksum(&bytes).to_be_bytes());
        write!(f, "{START}{VERSION}-{}-{END}", BASE32_NOPAD.encode(&bytes))
    }
}

impl HandIn {
    /// Every code in `text`, whole or not, with the line on which it starts.
    pub fn find_all(text: &str) -> Vec<(u32, Result<Self, HandInError>)> {
        // A mail program breaks lines anywhere, and marks them with > or =.
        let is_kept = |letter: &char| letter.is_ascii_graphic() && !matches!(letter, '>' | '=');
        let (mut joined, mut lines) = (String::new(), Vec::new());
        for (number, line) in (1..).zip(text.replace("\r\n", "\n").split(['\n', '\r'])) {
            joined.extend(line.chars().filter(is_kept));
            lines.push((joined.len(), number));
        }
        let line_of = |offset| lines[lines.partition_point(|&(end, _)| end <= offset)].1;

        let (mut found, mut offset, mut version) = (Vec::new(), 0, None);
        let mut parts = joined.split('-').peekable();
        while let Some(part) = parts.next() {
            let next = parts.peek().and_then(|next| next.get(..END.len()));
            let is_closed = next.is_some_and(|next| next.eq_ignore_ascii_case(END));
            let last_digits = part.len() - part.trim_end_matches(is_digit).len();
            match version {
                Some(version) => {
                    let start = offset - START.len() - 2;
                    found.push((line_of(start), Self::read(version, part, is_closed)));
                }
                // No word that stands before “-END” has so many capitals.
                None if is_closed && last_digits >= 16 => {
                    let start = offset + part.len() - last_digits;
                    found.push((line_of(start), Err(HandInError::Damaged { name: None })));
                }
                None => {}
            }
            (offset, version) = (offset + part.len() + 1, version_at_end_of(part));
        }
        found
    }

    fn read(version: char, digits: &str, is_closed: bool) -> Result<Self, HandInError> {
        if version > VERSION {
            return Err(HandInError::LaterVersion(version));
        }
        let digits = digits.to_ascii_uppercase();
        let whole = Self::decode(&digits).filter(|_| is_closed);
        whole.ok_or_else(|| HandInError::Damaged { name: name_at_start_of(&digits) })
    }

    fn decode(digits: &str) -> Option<Self> {
        let bytes = BASE32_NOPAD.decode(digits.as_bytes()).ok()?;
        let (checked, checksum) = bytes.split_last_chunk()?;
        let (text, lesson) = checked.split_last_chunk()?;
        (CHECKSUM.checksum(checked).to_be_bytes() == *checksum).then_some(())?;
        let mut lines = str::from_utf8(text).ok()?.split('\n');
        Some(Self {
            lesson: u32::from_be_bytes(*lesson),
            name: check_name(lines.next()?).ok()?,
            answers: lines.map(str::to_owned).collect(),
        })
    }
}

fn is_digit(letter: char) -> bool {
    matches!(letter, 'A'..='Z' | '2'..='7')
}

fn version_at_end_of(part: &str) -> Option<char> {
    let (start, version) =
        part.get(part.len().checked_sub(START.len() + 1)?..)?.split_at(START.len());
    version.chars().next().filter(|it| it.is_ascii_digit() && start.eq_ignore_ascii_case(START))
}

/// Whom to ask for a damaged code, if its start is still whole.
fn name_at_start_of(digits: &str) -> Option<String> {
    let whole = digits.find(|letter| !is_digit(letter)).unwrap_or(digits.len()) / 8 * 8;
    let bytes = BASE32_NOPAD.decode(&digits.as_bytes()[..whole]).ok()?;
    let end = bytes.iter().position(|&byte| byte == b'\n')?;
    check_name(str::from_utf8(&bytes[..end]).ok()?).ok()
}
