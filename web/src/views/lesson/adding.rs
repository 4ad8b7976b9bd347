//! How a view becomes a step.

use gtbr_engine::lesson::{Lesson, LessonStep, step_view};
use leptos::prelude::*;

use super::{open_step, store};
use crate::history::Pace;
use crate::state::App;
use crate::ui::alert;
use crate::views::{VIEW, View};

/// The open view, if it can be a step.
pub(super) fn addable(app: App) -> Option<View> {
    VIEW.get(app).ok().filter(|view| !matches!(view, View::Tour | View::Lesson))
}

/// A button that changes the link's lesson. `change` returns the index of the step to open.
fn change_button(
    label: Signal<String>,
    change: fn(App, &mut Lesson) -> usize,
    then: Option<Callback<()>>,
) -> AnyView {
    let app = App::get();
    let refusal = RwSignal::new(None);
    let apply = move || {
        let mut lesson = Lesson::from_link(&app.link.read()).map_err(|error| error.to_string())?;
        let index = change(app, &mut lesson);
        store(app, Pace::Single, &lesson, index)
    };
    let click = move |_| match apply() {
        Ok(()) => _ = then.map(|then| then.run(())),
        Err(cause) => refusal.set(Some(cause)),
    };
    view! {
        <button hidden=move || addable(app).is_none() on:click=click>{label}</button>
        {move || refusal.get().map(alert)}
    }
    .into_any()
}

#[component]
pub(crate) fn AddStep(#[prop(optional, into)] then: Option<Callback<()>>) -> impl IntoView {
    let add = |app: App, lesson: &mut Lesson| {
        let title = addable(app).map_or("", View::label).to_owned();
        let view = Some(step_view(&app.link.read()));
        lesson.steps.push(LessonStep { title, view, ..LessonStep::default() });
        lesson.steps.len() - 1
    };
    change_button(Signal::stored("Add this view as a step".to_owned()), add, then)
}

/// Makes the open view that of the open step, if the lesson has one.
pub(super) fn replace_button(app: App) -> Option<AnyView> {
    let replace = |app: App, lesson: &mut Lesson| {
        let index = open_step(app, lesson);
        if let Some(step) = lesson.steps.get_mut(index) {
            // The teacher chose what is on the screen, which a picture would hide.
            (step.view, step.exhibit) = (Some(step_view(&app.link.read())), None);
        }
        index
    };
    let lesson =
        Lesson::from_link(&app.link.read_untracked()).ok().filter(|it| !it.steps.is_empty())?;
    let label = move || format!("Use it for step {}", open_step(app, &lesson) + 1);
    Some(change_button(Signal::derive(label), replace, None))
}
