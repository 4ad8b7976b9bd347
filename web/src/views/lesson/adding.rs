//! How a view becomes a step.

use gtbr_engine::lesson::{EDIT, Lesson, LessonStep, step_view};
use leptos::prelude::*;

use super::{editor_link, is_editing, open_step, store};
use crate::history::Pace;
use crate::state::App;
use crate::ui::{Go, alert};
use crate::views::{VIEW, View};

/// The open view, if it can be a step.
fn addable(app: App) -> Option<View> {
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
        let view = step_view(&app.link.read());
        lesson.steps.push(LessonStep { title, view, ..LessonStep::default() });
        lesson.steps.len() - 1
    };
    change_button(Signal::stored("Add this view as a step".to_owned()), add, then)
}

/// Stays above the other views while a lesson is being written.
#[component]
pub(crate) fn DraftBar() -> impl IntoView {
    let app = App::get();
    let replace = |app: App, lesson: &mut Lesson| {
        let (index, view) = (open_step(app, lesson), step_view(&app.link.read()));
        if let Some(step) = lesson.steps.get_mut(index) {
            // An exhibit is a picture from its view, and would hide another one.
            step.exhibit = step.exhibit.filter(|_| step.view.get(VIEW.key) == view.get(VIEW.key));
            step.view = view;
        }
        index
    };
    let is_shown = Memo::new(move |_| is_editing(app) && addable(app).is_some());
    let bar = move || {
        let lesson = Lesson::from_link(&app.link.read_untracked()).unwrap_or_default();
        let has_steps = !lesson.steps.is_empty();
        let label =
            Signal::derive(move || format!("Use it for step {}", open_step(app, &lesson) + 1));
        view! {
            <div class="notice with-action draft">
                "You are writing a lesson."
                <AddStep />
                {has_steps.then(|| change_button(label, replace, None))}
                <Go to=editor_link(app)>"Back to the lesson"</Go>
                <button on:click=move |_| app.edit(Pace::Single, |link| link.remove(EDIT))>"Hide"</button>
            </div>
        }
    };
    move || is_shown.get().then(bar)
}
