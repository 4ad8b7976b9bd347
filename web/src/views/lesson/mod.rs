//! The guided tour and a teacher's own lesson, which run on one player.

mod adding;
mod clicker;
mod editor;
mod exhibits;
mod homework;
mod notebook;
mod player;
mod question;
mod reply;
mod stage;
mod step;
mod tour;
mod way_back;

use gtbr_engine::key::Keys;
use gtbr_engine::lesson::{CAME_FROM, DESK, EDIT, LESSON, LESSON_STEP, Lesson};
use gtbr_input::Link;
use leptos::prelude::*;

pub(crate) use self::adding::AddStep;
use self::editor::{DESKS, Desk, Editor};
use self::homework::Homework;
use self::player::{LessonPlayer, Paging};
pub(super) use self::tour::Tour;
pub(crate) use self::way_back::WayBack;
use super::{VIEW, View};
use crate::history::Pace;
use crate::mode::Mode;
use crate::setting::{Number, Text};
use crate::state::App;
use crate::ui::{Go, TextArea, alert};

const PAGING: Paging = Paging {
    open: |app, steps| Number::new(LESSON_STEP, "Step", 1).between(1, steps).get(app),
    turn: |link, step| link.set(LESSON_STEP, step.to_string()),
};

#[component]
pub(super) fn OwnLesson() -> impl IntoView {
    let app = App::get();
    let text = Memo::new(move |_| app.text(LESSON));
    let lesson =
        Memo::new(move |_| text.get().map_or_else(|| Ok(Lesson::default()), |text| read(&text)));
    let is_broken = Memo::new(move |_| lesson.read().is_err());
    let played = Memo::new(move |_| {
        lesson.get().ok().filter(|lesson| !lesson.steps.is_empty() && !is_editing(app))
    });
    let screen = Memo::new(move |_| (is_broken.get(), played.get()));
    move || {
        match screen.get() {
        (true, _) => view! {
            <section class="card lesson">
                <h2>"This lesson cannot be opened"</h2>
                {move || lesson.get().err().map(alert)}
                <TextArea setting=Text::optional(LESSON, "Correct it here, or delete it to start anew", "") class="code" />
            </section>
        }
        .into_any(),
        (_, Some(lesson)) if lesson.homework.is_some() => view! { <Homework lesson /> }.into_any(),
        (_, Some(lesson)) => view! {
            <LessonPlayer lesson paging=PAGING><Go to=editor_link(app)>"Edit this lesson"</Go></LessonPlayer>
        }
        .into_any(),
        (_, None) => view! { <Editor stored=lesson /> }.into_any(),
    }
    }
}

fn read(text: &str) -> Result<Lesson, String> {
    text.parse::<Lesson>().map_err(|error| error.to_string())
}

/// On a projector and in a frame, a lesson is always played.
fn is_editing(app: App) -> bool {
    app.text(EDIT).is_some() && Mode::of(app) == Mode::Full
}

fn editor_link(app: App) -> Signal<Link> {
    Signal::derive(move || in_the_editor(&app.link.read()))
}

/// The handout of the lesson that `page` shows, if it shows one.
pub(crate) fn handout_of(page: &Link) -> Option<Link> {
    let mut link = in_the_editor(page);
    DESKS.set(&mut link, Desk::Handout);
    (VIEW.get(page) == Ok(View::Lesson) && page.get(LESSON).is_some()).then_some(link)
}

fn in_the_editor(page: &Link) -> Link {
    let mut link = Mode::Full.link(&View::Lesson.link(page));
    link.remove(CAME_FROM);
    link.remove(DESK);
    link.set(EDIT, "1");
    link
}

/// The index of the step that the link has open, or of the nearest one that `lesson` has.
fn open_step(app: App, lesson: &Lesson) -> usize {
    let number = app.number(LESSON_STEP, "Step").ok().flatten().unwrap_or(1);
    number.min(lesson.steps.len() as u64).saturating_sub(1) as usize
}

/// Puts `lesson` in the link and opens its step `index` in the editor, unless it is past a limit.
fn store(app: App, pace: Pace, lesson: &Lesson, index: usize) -> Result<(), String> {
    let text = lesson.to_string();
    read(&text).map_err(|cause| format!("This change is not saved. {cause}"))?;
    let mut link = in_the_editor(&app.link.read_untracked());
    link.set(LESSON_STEP, (index + 1).min(lesson.steps.len()).max(1).to_string());
    link.set(LESSON, text);
    app.replace(pace, link);
    Ok(())
}
