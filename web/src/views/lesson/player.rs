//! Plays a lesson, one step at a time.
//!
//! Its parts stand directly in `<main>`, so that a step's view is laid out as that view's own
//! page is, on every screen.

use gtbr_engine::lesson::{GUESS, Lesson, LessonStep};
use gtbr_input::Link;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;

use super::homework::Student;
use super::notebook::Notebook;
use super::reply::linked_guess;
use super::step::play;
use crate::mode::Mode;
use crate::state::App;
use crate::ui::{Go, alert};

/// How a link names a lesson's steps, which count from 1.
#[derive(Clone, Copy)]
pub(super) struct Paging {
    /// The open one of so many steps.
    pub(super) open: fn(App, u64) -> Result<u64, String>,
    pub(super) turn: fn(&mut Link, u64),
}

/// A step's place in its lesson.
#[derive(Clone, Copy)]
pub(super) struct Place {
    paging: Paging,
    pub(super) number: u64,
    pub(super) steps: u64,
    pub(super) notebook: Notebook,
}

impl Place {
    /// The link to step `number`, if the lesson has it.
    pub(super) fn link_to(self, app: App, number: u64) -> Option<Signal<Link>> {
        let link = move || {
            let mut link = app.link.get();
            (self.paging.turn)(&mut link, number);
            link.remove(GUESS);
            link
        };
        (1..=self.steps).contains(&number).then(|| Signal::derive(link))
    }
}

/// Its children are links that lead out of the lesson.
#[component]
pub(super) fn LessonPlayer(
    lesson: Lesson,
    paging: Paging,
    /// What the last step shows after its text.
    #[prop(optional)]
    ending: Option<fn() -> AnyView>,
    children: Children,
) -> impl IntoView {
    let (app, student) = (App::get(), use_context::<Student>());
    let notebook = student.map_or_else(|| Notebook::of(&lesson), |student| student.work);
    let Lesson { title, steps, .. } = lesson;
    let first = Place { paging, number: 1, steps: steps.len() as u64, notebook };
    let choices: Vec<_> = steps.iter().map(|step| step.choices.len()).collect();
    let number = Memo::new(move |_| {
        let number = (paging.open)(app, first.steps)?;
        linked_guess(app, choices[number as usize - 1]).and(Ok(number))
    });
    let stop = |(index, step): (u64, &LessonStep)| {
        let is_current = Signal::derive(move || number.get() == Ok(index));
        let name = if step.label.is_empty() { &step.title } else { &step.label }.clone();
        let to = first.link_to(app, index)?;
        Some(view! { <Go to is_current><b>{index}</b> " " <span>{name}</span></Go> })
    };
    let stops = (1..).zip(&steps).map(stop).collect_view();

    let fresh_start = Trigger::new();
    let start_again = move |_| {
        notebook.clear();
        fresh_start.notify();
    };
    let step = move || {
        fresh_start.track();
        number.get().map_or_else(alert, |number| {
            let ending = ending.filter(|_| number == first.steps);
            untrack(|| play(steps[number as usize - 1].clone(), Place { number, ..first }, ending))
        })
    };
    Effect::new(move |earlier: Option<()>| {
        number.track();
        fresh_start.track();
        earlier.inspect(|()| request_animation_frame(start_at_the_heading));
    });
    view! {
        <div class="lesson-head">
            <h2 hidden=title.is_empty()>{title.clone()}</h2>
            {student.map(Student::byline)}
            <nav class="stops" aria-label="Steps">{stops}</nav>
        </div>
        {step}
        <p class="note lesson-foot">
            <span hidden=move || Mode::of(app) != Mode::Full>{children()}</span>
            <button hidden=move || notebook.is_empty() || student.is_some() on:click=start_again>"Clear my answers"</button>
        </p>
    }
}

/// A new step is read from its top, by eye, keyboard and screen reader alike.
pub(super) fn start_at_the_heading() {
    let heading = document().query_selector(".story h2").ok().flatten();
    heading.map(|heading| heading.unchecked_into::<HtmlElement>().focus());
    window().scroll_to_with_x_and_y(0.0, 0.0);
}
