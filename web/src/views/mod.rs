//! The views, and how they are grouped.

mod calculator;
mod challenge;
mod lesson;
mod message;
mod optimize;
mod packets;
mod recursion;
mod ridge;
mod traffic;
mod watch;

use gtbr_core::Regulator;
use gtbr_engine::FromLink;
use gtbr_engine::calculator::Inspect;
use gtbr_engine::classroom::Unfold;
use gtbr_engine::lesson::GUESS;
use gtbr_engine::search::TIME_LIMIT;
use gtbr_input::Link;
use leptos::prelude::*;

pub(crate) use self::lesson::{AddStep, DraftBar};
use crate::setting::Choice;
use crate::state::{App, STAGE};
use crate::ui::Go;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum View {
    Calculator,
    Tour,
    Watch,
    Recursion,
    Message,
    Challenge,
    Lesson,
    Optimum,
    Curves,
    Paper,
    Shaper,
    Trace,
}

/// In the order of [`View`].
pub(crate) static VIEW: Choice<View> = Choice {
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
        (View::Paper, "paper", "Paper"),
        (View::Shaper, "shaper", "Shaper"),
        (View::Trace, "trace", "Trace"),
    ],
};

pub(crate) const SECTIONS: [(&str, &[View]); 4] = [
    ("Calculator", &[View::Calculator]),
    (
        "Learn",
        &[View::Tour, View::Watch, View::Recursion, View::Message, View::Challenge, View::Lesson],
    ),
    ("Optimize", &[View::Optimum, View::Curves, View::Paper]),
    ("Real traffic", &[View::Shaper, View::Trace]),
];

impl View {
    pub(crate) fn label(self) -> &'static str {
        VIEW.options[self as usize].2
    }

    pub(crate) fn has_panel(self) -> bool {
        !matches!(self, Self::Tour | Self::Challenge | Self::Lesson | Self::Shaper | Self::Trace)
    }

    /// `from`, showing this view.
    pub(crate) fn link(self, from: &Link) -> Link {
        let mut link = from.clone();
        link.remove(GUESS);
        match self {
            Self::Calculator => link.remove(VIEW.key),
            _ => link.set(VIEW.key, VIEW.options[self as usize].1),
        }
        link
    }

    /// `link` with the keys written out for which the command has another default than the page.
    pub(crate) fn spelled_out(link: &Link) -> Link {
        let slot = |slot: usize| (STAGE, slot.to_string());
        let spelled = match VIEW.get(link) {
            Ok(Self::Calculator) => Inspect::from_link(link).ok().map(|task| slot(task.stage)),
            Ok(Self::Recursion) => Unfold::from_link(link).ok().map(|task| slot(task.stage)),
            Ok(Self::Optimum) => Some((TIME_LIMIT.key, TIME_LIMIT.get(link))),
            _ => None,
        };
        let mut link = link.clone();
        spelled.into_iter().for_each(|(key, text)| link.set(key, text));
        link
    }

    /// `from`, showing `regulator` in this view.
    fn link_with(self, from: &Link, regulator: &Regulator) -> Link {
        let mut link = self.link(from);
        link.set_regulator(regulator);
        link
    }

    /// A link that opens `regulator` in this view.
    fn opener(self, regulator: Regulator, class: &'static str, text: impl ToString) -> AnyView {
        let (app, text) = (App::get(), text.to_string());
        let to = Signal::derive(move || self.link_with(&app.link.read(), &regulator));
        view! { <Go to class>{text}</Go> }.into_any()
    }

    pub(crate) fn show(self) -> AnyView {
        let content = match self {
            Self::Calculator => view! { <calculator::Calculator /> }.into_any(),
            Self::Tour => view! { <lesson::Tour /> }.into_any(),
            Self::Watch => view! { <watch::Watch /> }.into_any(),
            Self::Recursion => view! { <recursion::Recursion /> }.into_any(),
            Self::Message => view! { <message::Message /> }.into_any(),
            Self::Challenge => view! { <challenge::ChallengeView /> }.into_any(),
            Self::Lesson => view! { <lesson::OwnLesson /> }.into_any(),
            Self::Optimum => view! { <optimize::Optimum /> }.into_any(),
            Self::Curves => view! { <optimize::Curves /> }.into_any(),
            Self::Paper => view! { <optimize::Paper /> }.into_any(),
            // These two bring a panel of their own.
            Self::Shaper => return view! { <traffic::ShaperView /> }.into_any(),
            Self::Trace => return view! { <traffic::TraceView /> }.into_any(),
        };
        view! { <div class="view">{content}</div> }.into_any()
    }
}
