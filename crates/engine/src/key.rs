//! The kinds of key that a link has beside its scenario.
//!
//! Each key is declared once, with its label, its default and its range, beside the task that
//! reads it. A field of the page and a flag of the command only set its text.

use gtbr_core::limits::Grouped;
use gtbr_input::{Link, whole_number};

/// Where keys are looked up: a link, or the page, which then follows their changes.
pub trait Keys: Copy {
    fn text(self, key: &str) -> Option<String>;

    /// The whole number of `key`, if it is there. `label` names it in the message.
    fn number(self, key: &str, label: &str) -> Result<Option<u64>, String> {
        let number = self.text(key).as_deref().map(whole_number).transpose();
        number.map_err(|error| format!("{label}: {error}"))
    }
}

impl Keys for &Link {
    fn text(self, key: &str) -> Option<String> {
        self.get(key).map(str::to_owned)
    }
}

/// A key with a few values. Each option is its value, its text in the link and its label.
/// The first is the default.
pub struct Choice<T: 'static> {
    pub key: &'static str,
    pub label: &'static str,
    pub options: &'static [(T, &'static str, &'static str)],
}

impl<T: Copy> Choice<T> {
    pub fn get(&self, keys: impl Keys) -> Result<T, String> {
        position(self.key, keys.text(self.key), &self.texts()).map(|index| self.options[index].0)
    }

    pub fn texts(&self) -> Vec<&'static str> {
        self.options.iter().map(|&(_, text, _)| text).collect()
    }

    pub fn set(&self, link: &mut Link, value: T)
    where
        T: PartialEq,
    {
        if let Some(&(_, text, _)) = self.options.iter().find(|option| option.0 == value) {
            link.set(self.key, text);
        }
    }
}

fn position(key: &str, found: Option<String>, texts: &[&str]) -> Result<usize, String> {
    let Some(found) = found else { return Ok(0) };
    texts.iter().position(|&text| text == found).ok_or_else(|| {
        format!("The link has {key}={found:.30}, but {key} can only be {}.", texts.join(", "))
    })
}

/// A key with a whole number.
#[derive(Clone, Copy)]
pub struct Number {
    pub key: &'static str,
    pub label: &'static str,
    pub default: u64,
    pub least: u64,
    pub most: u64,
}

impl Number {
    pub const fn new(key: &'static str, label: &'static str, default: u64) -> Self {
        Self { key, label, default, least: 0, most: u64::MAX }
    }

    pub const fn between(self, least: u64, most: u64) -> Self {
        Self { least, most, ..self }
    }

    pub fn get(self, keys: impl Keys) -> Result<u64, String> {
        self.within_range(keys.number(self.key, self.label)?.unwrap_or(self.default))
    }

    fn within_range(self, number: u64) -> Result<u64, String> {
        let Self { label, least, most, .. } = self;
        match (least..=most).contains(&number) {
            true => Ok(number),
            false => Err(format!("{label}: Choose a number from {least} to {}.", Grouped(most))),
        }
    }
}

/// A key with free text.
#[derive(Clone, Copy)]
pub struct Text {
    pub key: &'static str,
    pub label: &'static str,
    pub default: &'static str,
    /// What an empty field stands for, if it may be empty.
    pub placeholder: Option<&'static str>,
}

impl Text {
    pub const fn new(key: &'static str, label: &'static str, default: &'static str) -> Self {
        Self { key, label, default, placeholder: None }
    }

    pub const fn optional(
        key: &'static str,
        label: &'static str,
        placeholder: &'static str,
    ) -> Self {
        Self { key, label, default: "", placeholder: Some(placeholder) }
    }

    pub fn get(self, keys: impl Keys) -> String {
        keys.text(self.key).unwrap_or_else(|| self.default.to_owned())
    }

    /// The text of an optional key, unless it is empty or leaves the choice to us.
    pub fn chosen(self, keys: impl Keys) -> Option<String> {
        let is_left_open =
            |text: &str| matches!(text, "" | "auto") || Some(text) == self.placeholder;
        keys.text(self.key).filter(|text| !is_left_open(text.trim()))
    }

    /// The chosen text as a whole number.
    pub fn number(self, keys: impl Keys) -> Result<Option<u64>, String> {
        self.chosen(keys).map_or(Ok(None), |_| keys.number(self.key, self.label))
    }
}

/// A key that is on when it is 1.
#[derive(Clone, Copy)]
pub struct Flag {
    pub key: &'static str,
    pub label: &'static str,
}

impl Flag {
    pub fn get(self, keys: impl Keys) -> bool {
        keys.text(self.key).as_deref() == Some("1")
    }
}
