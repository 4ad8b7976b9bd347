//! The views, and how they are grouped.

mod calculator;
mod message;
mod optimize;
mod packets;
mod recursion;
mod ridge;
mod tour;
mod traffic;
mod watch;

use gtbr_core::Regulator;
use gtbr_input::Link;
use leptos::prelude::*;

use crate::setting::Choice;
use crate::state::App;
use crate::ui::Go;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum View {
    Calculator,
    Tour,
    Watch,
    Recursion,
    Message,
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
        (View::Optimum, "optimize", "Optimum"),
        (View::Curves, "curves", "Curves"),
        (View::Paper, "paper", "Paper"),
        (View::Shaper, "shaper", "Shaper"),
        (View::Trace, "trace", "Trace"),
    ],
};

pub(crate) const SECTIONS: [(&str, &[View]); 4] = [
    ("Calculator", &[View::Calculator]),
    ("Learn", &[View::Tour, View::Watch, View::Recursion, View::Message]),
    ("Optimize", &[View::Optimum, View::Curves, View::Paper]),
    ("Real traffic", &[View::Shaper, View::Trace]),
];

impl View {
    pub(crate) fn label(self) -> &'static str {
        VIEW.options[self as usize].2
    }

    pub(crate) fn has_panel(self) -> bool {
        !matches!(self, Self::Tour | Self::Shaper | Self::Trace)
    }

    /// `from`, showing this view.
    pub(crate) fn link(self, from: &Link) -> Link {
        let mut link = from.clone();
        match self {
            Self::Calculator => link.remove(VIEW.key),
            _ => link.set(VIEW.key, VIEW.options[self as usize].1),
        }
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
            Self::Tour => view! { <tour::Tour /> }.into_any(),
            Self::Watch => view! { <watch::Watch /> }.into_any(),
            Self::Recursion => view! { <recursion::Recursion /> }.into_any(),
            Self::Message => view! { <message::Message /> }.into_any(),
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
