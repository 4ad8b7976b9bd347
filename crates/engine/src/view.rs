//! The views of the page, by which a link says what it asks.

use gtbr_core::Regulator;
use gtbr_input::Link;

use crate::calculator::Inspect;
use crate::classroom::{Unfold, leave_small_case, open_on_small_case};
use crate::key::Choice;
use crate::lesson::GUESS;
use crate::scenario::SLOT;
use crate::search::TIME_LIMIT;
use crate::{FromLink, traffic};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum View {
    Calculator,
    Tour,
    Watch,
    Recursion,
    Message,
    Challenge,
    Lesson,
    Optimum,
    Curves,
    Distortion,
    Paper,
    Leak,
    Trace,
}

pub static VIEW: Choice<View> = Choice {
    key: "view",
    label: "View",
    options: &[
        (View::Calculator, "calculator", "Calculator"),
        (View::Tour, "tour", "Guided tour"),
        (View::Watch, "watch", "Watch it run"),
        (View::Recursion, "recursion", "The recursion"),
        (View::Message, "message", "Send a message"),
        (View::Challenge, "challenge", "Challenge"),
        (View::Lesson, "lesson", "Your lesson"),
        (View::Optimum, "optimize", "Optimum"),
        (View::Curves, "curves", "Curves"),
        (View::Distortion, "distortion", "Distortion"),
        (View::Paper, "paper", "Paper"),
        (View::Leak, "shaper", "Leak"),
        (View::Trace, "trace", "Trace"),
    ],
};

impl View {
    pub fn label(self) -> &'static str {
        VIEW.options.iter().find(|option| option.0 == self).map_or("", |option| option.2)
    }

    /// Whether it stands beside the panel that edits the link's regulator.
    pub fn has_panel(self) -> bool {
        !matches!(
            self,
            Self::Tour
                | Self::Challenge
                | Self::Lesson
                | Self::Distortion
                | Self::Paper
                | Self::Leak
                | Self::Trace
        )
    }

    /// `from`, showing this view.
    pub fn link(self, from: &Link) -> Link {
        let mut link = from.clone();
        link.remove(GUESS);
        match self {
            Self::Calculator => link.remove(VIEW.key),
            _ => VIEW.set(&mut link, self),
        }
        if self == Self::Trace && VIEW.get(from) != Ok(self) {
            traffic::open_on_shaper(&mut link);
        }
        match (VIEW.get(from) == Ok(Self::Recursion), self == Self::Recursion) {
            (false, true) => open_on_small_case(&mut link),
            (true, false) => leave_small_case(&mut link),
            _ => {}
        }
        link
    }

    /// `from`, showing `regulator` in this view.
    pub fn link_with(self, from: &Link, regulator: &Regulator) -> Link {
        let mut link = self.link(from);
        link.set_regulator(regulator);
        link
    }

    /// `link` with the keys written out for which the command has another default than the page.
    pub fn spelled_out(link: &Link) -> Link {
        let slot = |slot: usize| (SLOT.key, slot.to_string());
        let spelled = match VIEW.get(link) {
            Ok(Self::Calculator) if Inspect::is_asked(link) => {
                Inspect::from_link(link).ok().map(|task| slot(task.stage))
            }
            Ok(Self::Recursion) => Unfold::from_link(link).ok().map(|task| slot(task.stage)),
            Ok(Self::Optimum) => Some((TIME_LIMIT.key, TIME_LIMIT.get(link))),
            _ => None,
        };
        let mut link = link.clone();
        spelled.into_iter().for_each(|(key, text)| link.set(key, text));
        link
    }
}
