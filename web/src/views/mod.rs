//! The views, and how they are grouped.

mod calculator;
mod challenge;
mod distortion;
mod later;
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
        match self {
            Self::Calculator => column(calculator::Calculator),
            Self::Watch => column(watch::Watch),
            Self::Recursion => column(recursion::Recursion),
            Self::Message => column(message::Message),
            Self::Challenge => column(|| view! { <challenge::ChallengeView /> }),
            Self::Tour => view! { <lesson::Tour /> }.into_any(),
            Self::Lesson => view! { <lesson::OwnLesson /> }.into_any(),
            Self::Optimum => later::show(|views| views.optimum),
            Self::Curves => later::show(|views| views.curves),
            Self::Paper => later::show(|views| views.paper),
            Self::Distortion => later::show(|views| views.distortion),
            Self::Leak => later::show(|views| views.leak),
            Self::Trace => later::show(|views| views.trace),
        }
    }
}

/// The page's main column, for a view that does not lay out the page itself.
fn column<V: IntoView + 'static>(content: impl FnOnce() -> V) -> AnyView {
    view! { <div class="view">{content()}</div> }.into_any()
}
