//! Keys of the link other than the scenario, each declared once with its name and its values.

use gtbr_core::limits::Grouped;

use crate::history::Pace;
use crate::state::App;

/// A key with a few values. Each option is its value, its text in the link and its label.
/// The first is the default.
pub(crate) struct Choice<T: 'static> {
    pub(crate) key: &'static str,
    pub(crate) label: &'static str,
    pub(crate) options: &'static [(T, &'static str, &'static str)],
}

impl<T: Copy> Choice<T> {
    pub(crate) fn get(&self, app: App) -> Result<T, String> {
        let texts: Vec<_> = self.options.iter().map(|&(_, text, _)| text).collect();
        position(app, self.key, &texts).map(|index| self.options[index].0)
    }
}

fn position(app: App, key: &str, texts: &[&str]) -> Result<usize, String> {
    let Some(found) = app.text(key) else { return Ok(0) };
    texts.iter().position(|&text| text == found).ok_or_else(|| {
        format!("The link has {key}={found:.30}, but {key} can only be {}.", texts.join(", "))
    })
}

/// A key with a whole number.
#[derive(Clone, Copy)]
pub(crate) struct Number {
    pub(crate) key: &'static str,
    pub(crate) label: &'static str,
    pub(crate) default: u64,
    pub(crate) least: u64,
    pub(crate) most: u64,
}

impl Number {
    pub(crate) const fn new(key: &'static str, label: &'static str, default: u64) -> Self {
        Self { key, label, default, least: 0, most: u64::MAX }
    }

    pub(crate) const fn between(self, least: u64, most: u64) -> Self {
        Self { least, most, ..self }
    }

    pub(crate) fn get(self, app: App) -> Result<u64, String> {
        let Self { key, label, default, least, most } = self;
        match app.number(key, label)?.unwrap_or(default) {
            number if (least..=most).contains(&number) => Ok(number),
            _ => Err(format!("{label}: Choose a number from {least} to {}.", Grouped(most))),
        }
    }
}

/// A key with free text.
#[derive(Clone, Copy)]
pub(crate) struct Text {
    pub(crate) key: &'static str,
    pub(crate) label: &'static str,
    pub(crate) default: &'static str,
    /// What an empty field stands for, if it may be empty.
    pub(crate) placeholder: Option<&'static str>,
}

impl Text {
    pub(crate) const fn new(key: &'static str, label: &'static str, default: &'static str) -> Self {
        Self { key, label, default, placeholder: None }
    }

    pub(crate) const fn optional(
        key: &'static str,
        label: &'static str,
        placeholder: &'static str,
    ) -> Self {
        Self { key, label, default: "", placeholder: Some(placeholder) }
    }

    pub(crate) fn get(self, app: App) -> String {
        app.text(self.key).unwrap_or_else(|| self.default.to_owned())
    }

    pub(crate) fn set(self, app: App, text: String) {
        let is_left_out = text.is_empty() && self.placeholder.is_some();
        app.set_or_remove(Pace::Gradual, self.key, (!is_left_out).then_some(&text));
    }
}

/// A key that is on when it is 1.
#[derive(Clone, Copy)]
pub(crate) struct Flag {
    pub(crate) key: &'static str,
    pub(crate) label: &'static str,
}

impl Flag {
    pub(crate) fn get(self, app: App) -> bool {
        app.text(self.key).as_deref() == Some("1")
    }
}
