//! Whole numbers, and lists of them with `3x4` for repeats.

use std::fmt;
use std::str::FromStr;

use gtbr_core::limits::{self, TooLarge};

use crate::excerpt;

/// Why a text is not a whole number, or not a list of them.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its variant means")]
pub enum NumberError {
    #[error("It is empty. Enter a whole number, such as 3.")]
    Empty,
    #[error("“{0}” is negative. Use 0 or more.")]
    Negative(String),
    #[error("“{0}” is not a whole number. Round it, and write it in plain digits.")]
    Fractional(String),
    #[error("“{0}” is too large.")]
    Huge(String),
    #[error("“{0}” is not a number. Use digits, such as 3.")]
    NotANumber(String),
    #[error("“{0}” looks like part of a longer number. Write thousands without separators.")]
    Thousands(String),
    #[error("“{0}” is not a repeat. Write 3x4 for 3, 3, 3, 3.")]
    BadRepeat(String),
    #[error("A value is missing between two separators.")]
    Gap,
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
}

/// Reads a whole number, which may have commas between its thousands.
///
/// # Errors
///
/// Anything else is refused, with what is wrong with it.
pub fn whole_number(text: &str) -> Result<u64, NumberError> {
    let text = text.trim();
    if is_grouped(text) {
        return whole_number(&text.replace(',', ""));
    }
    let is_decimal = |text: &str| {
        text.starts_with(|first: char| first.is_ascii_digit() || first == '.')
            && text.chars().all(|c| c.is_ascii_digit() || ".eE+-/".contains(c))
    };
    text.parse().map_err(|_| match text.strip_prefix(['-', '−']) {
        _ if text.is_empty() => NumberError::Empty,
        Some(size) if is_decimal(size) => NumberError::Negative(excerpt(text)),
        _ if is_digits(text) => NumberError::Huge(excerpt(text)),
        _ if is_decimal(text) => NumberError::Fractional(excerpt(text)),
        _ => NumberError::NotANumber(excerpt(text)),
    })
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether `text` has the form of `1,200` or `53,036,000`.
pub(crate) fn is_grouped(text: &str) -> bool {
    text.trim().split_once(',').is_some_and(|(first, rest)| {
        let is_first_group = is_digits(first) && first.len() <= 3 && !first.starts_with('0');
        is_first_group && rest.split(',').all(|group| group.len() == 3 && is_digits(group))
    })
}

/// Whole numbers as people type or paste them. It displays in the form that links use.
///
/// ```
/// let list: gtbr_input::List = "(6 3 3 3; 0)".parse()?;
/// assert_eq!(list.to_string(), "6,3x3,0");
/// # Ok::<(), gtbr_input::NumberError>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct List(pub Vec<u64>);

const TIMES: [char; 4] = ['x', 'X', '×', '*'];
const MARKS: [char; 2] = [',', ';'];

impl List {
    /// Whether `text` is written as a list, and not as one number for every slot.
    pub(crate) fn is_written_in(text: &str) -> bool {
        text.contains(TIMES) || words(text).nth(1).is_some()
    }
}

fn is_space(c: char) -> bool {
    c.is_whitespace() || "()[]{}".contains(c)
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c| is_space(c) || MARKS.contains(&c)).filter(|word| !word.is_empty())
}

impl FromStr for List {
    type Err = NumberError;

    fn from_str(text: &str) -> Result<Self, NumberError> {
        let between_marks = text.trim_end_matches(is_space).split_terminator(MARKS);
        if between_marks.skip(1).any(|part| part.chars().all(is_space)) {
            return Err(NumberError::Gap);
        }
        let text = text.split(TIMES).map(str::trim).collect::<Vec<_>>().join("x");
        let mut values = Vec::new();
        for word in words(&text) {
            let (value, repeats) = run(word)?;
            limits::SLOTS.check(values.len() as u128 + u128::from(repeats))?;
            values.resize(values.len() + repeats as usize, value);
        }
        Ok(Self(values))
    }
}

/// A value and how often it stands.
fn run(word: &str) -> Result<(u64, u64), NumberError> {
    let is_number = |text: &str| text.contains(|c: char| c.is_ascii_digit());
    match word.split_once('x') {
        Some((value, repeats)) if is_number(value) || is_number(repeats) => {
            let bad_repeat = |error| match error {
                NumberError::Empty | NumberError::NotANumber(_) => {
                    NumberError::BadRepeat(excerpt(word))
                }
                other => other,
            };
            Ok((
                whole_number(value).map_err(bad_repeat)?,
                whole_number(repeats).map_err(bad_repeat)?,
            ))
        }
        // "1,000" would otherwise pass as the two values 1 and 0.
        _ if word.len() == 3 && word.starts_with('0') && whole_number(word).is_ok() => {
            Err(NumberError::Thousands(word.to_owned()))
        }
        _ => Ok((whole_number(word)?, 1)),
    }
}

impl fmt::Display for List {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, run) in self.0.chunk_by(u64::eq).enumerate() {
            f.write_str(if index == 0 { "" } else { "," })?;
            match run {
                [value] => write!(f, "{value}")?,
                [value, _] => write!(f, "{value},{value}")?,
                _ => write!(f, "{}x{}", run[0], run.len())?,
            }
        }
        Ok(())
    }
}
