//! The guided tour: the built-in lesson, and where to go after it.

use gtbr_engine::lesson::{CAME_FROM, Lesson, open_tour_step, turn_tour_to};
use leptos::prelude::*;

use super::player::{LessonPlayer, Paging};
use crate::state::App;
use crate::ui::Go;
use crate::views::View;

const PAGING: Paging = Paging { open: open_tour_step, turn: turn_tour_to };

const ONWARD: [(View, &str); 4] = [
    (View::Calculator, "Try any regulator, and see how many bits can pass."),
    (View::Challenge, "Share out the tokens yourself, and get as near the best as you can."),
    (View::Message, "Hide your own words in the lengths of packets."),
    (View::Optimum, "Let the computer find the best regulator, and prove it."),
];

#[component]
pub(in crate::views) fn Tour() -> impl IntoView {
    let app = App::get();
    let leave = Signal::derive(move || View::Calculator.link(&app.link.read()));
    view! {
        <LessonPlayer lesson=Lesson::tour() paging=PAGING ending=onward>
            <Go to=leave>"Leave the tour"</Go>
        </LessonPlayer>
    }
}

fn onward() -> AnyView {
    let app = App::get();
    let place = |(view, what): (View, &'static str)| {
        let to = Signal::derive(move || {
            let mut link = view.link(&app.link.read());
            link.set(CAME_FROM, "tour");
            link
        });
        view! { <li><Go to class="button">{view.label()}</Go> {what}</li> }
    };
    view! { <ul class="places" aria-label="Where to go next">{ONWARD.map(place)}</ul> }.into_any()
}
