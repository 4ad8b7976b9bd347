//! The ways of showing the page.

use gtbr_input::Link;

use crate::setting::Choice;
use crate::state::App;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Mode {
    Full,
    Present,
    Embed,
}

/// In the order of [`Mode`].
pub(crate) static MODE: Choice<Mode> = Choice {
    key: "mode",
    label: "Mode",
    options: &[
        (Mode::Full, "full", ""),
        (Mode::Present, "present", ""),
        (Mode::Embed, "embed", ""),
    ],
};

impl Mode {
    pub(crate) fn of(app: App) -> Self {
        MODE.get(app).unwrap_or(Self::Full)
    }

    pub(crate) fn name(self) -> &'static str {
        MODE.options[self as usize].1
    }

    /// `from`, shown in this mode.
    pub(crate) fn link(self, from: &Link) -> Link {
        let mut link = from.clone();
        match self {
            Self::Full => link.remove(MODE.key),
            _ => link.set(MODE.key, self.name()),
        }
        link
    }
}
