//! The views, and how they are grouped.

mod calculator;
mod challenge;
mod distortion;
mod lesson;
mod message;
mod optimize;
mod packets;
mod pmfs;
mod recursion;
mod traffic;
mod watch;

use gtbr_core::Regulator;
pub(crate) use gtbr_engine::{VIEW, View};
use leptos::prelude::*;

pub(crate) use self::lesson::{AddStep, WayBack, handout_of};
pub(crate) use self::optimize::objection;
use crate::state::App;
use crate::ui::Go;

pub(crate) const SECTIONS: [(&str, &[View]); 4] = [
    ("Calculator", &[View::Calculator]),
    (
        "Learn",
        &[View::Tour, View::Watch, View::Recursion, View::Message, View::Challenge, View::Lesson],
    ),
    ("Optimize", &[View::Optimum, View::Curves, View::Distortion, View::Paper]),
    ("Real traffic", &[View::Leak, View::Trace]),
];

/// What the page can do with a [`View`].
pub(crate) trait ShowView {
    fn show(self) -> AnyView;

    /// A link that opens `regulator` in this view.
    fn opener(self, regulator: Regulator, class: &'static str, text: impl ToString) -> AnyView;
}

impl ShowView for View {
    fn opener(self, regulator: Regulator, class: &'static str, text: impl ToString) -> AnyView {
        let (app, text) = (App::get(), text.to_string());
        let to = Signal::derive(move || self.link_with(&app.link.read(), &regulator));
        view! { <Go to class>{text}</Go> }.into_any()
    }

    fn show(self) -> AnyView {
        let content = match self {
            Self::Calculator => view! { <calculator::Calculator /> }.into_any(),
            Self::Watch => view! { <watch::Watch /> }.into_any(),
            Self::Recursion => view! { <recursion::Recursion /> }.into_any(),
            Self::Message => view! { <message::Message /> }.into_any(),
            Self::Challenge => view! { <challenge::ChallengeView /> }.into_any(),
            Self::Optimum => view! { <optimize::Optimum /> }.into_any(),
            Self::Curves => view! { <optimize::Curves /> }.into_any(),
            // These bring a panel of their own.
            Self::Paper => return view! { <optimize::Paper /> }.into_any(),
            Self::Distortion => return view! { <distortion::DistortionView /> }.into_any(),
            Self::Tour => return view! { <lesson::Tour /> }.into_any(),
            Self::Lesson => return view! { <lesson::OwnLesson /> }.into_any(),
            Self::Leak => return view! { <traffic::ShaperView /> }.into_any(),
            Self::Trace => return view! { <traffic::TraceView /> }.into_any(),
        };
        view! { <div class="view">{content}</div> }.into_any()
    }
}
