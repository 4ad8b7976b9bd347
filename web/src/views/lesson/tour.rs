//! The guided tour: the built-in lesson, and where to go after it.

use gtbr_engine::lesson::{
    CAME_FROM, Lesson, open_puzzle, open_tour_step, turn_to_puzzle, turn_tour_to,
};
use leptos::prelude::*;

use super::player::{LessonPlayer, Paging};
use crate::state::App;
use crate::ui::Go;
use crate::views::View;

const PAGING: Paging = Paging { open: open_tour_step, turn: turn_tour_to };

const PUZZLE_PAGING: Paging =
    Paging { open: |app, _| Ok(open_puzzle(app).unwrap_or(1)), turn: turn_to_puzzle };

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
    let is_puzzle = Memo::new(move |_| open_puzzle(app).is_some());
    move || {
        let (lesson, paging) = match is_puzzle.get() {
            true => (Lesson::puzzles(), PUZZLE_PAGING),
            false => (Lesson::tour(), PAGING),
        };
        view! { <LessonPlayer lesson paging ending=onward><Go to=leave>"Leave the tour"</Go></LessonPlayer> }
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
    let to_puzzles = Signal::derive(move || {
        let mut link = app.link.get();
        turn_to_puzzle(&mut link, 1);
        link
    });
    view! {
        <ul class="places" aria-label="Where to go next">
            {ONWARD.map(place)}
            <li hidden=move || open_puzzle(app).is_some()>
                <Go to=to_puzzles class="button">"Two more puzzles"</Go> "Does a deeper bucket always help, and do early tokens always win?"
            </li>
        </ul>
    }
    .into_any()
}
