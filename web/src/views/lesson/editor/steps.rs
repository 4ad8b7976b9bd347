//! Writes a lesson: its steps in a list, and the open one in a form.

use gtbr_engine::lesson::{DESK, EDIT, LESSON, LESSON_STEP, Lesson, LessonStep, whole_page};
use gtbr_engine::limits::LESSON_FILE_BYTES;
use gtbr_input::Link;
use leptos::ev::MouseEvent;
use leptos::prelude::*;

use super::Draft;
use super::fields::field;
use super::step_form::StepForm;
use super::variants::{Variants, homework_form};
use crate::browser;
use crate::history::{Pace, address};
use crate::ui::{CopyButton, Go, OpenButton, alert};
use crate::views::View;
use crate::views::lesson::homework::LOW_STAKES;
use crate::views::lesson::in_the_editor;

const READY_HOMEWORK: &str = include_str!("../../../../../examples/homework.txt");

impl Draft {
    /// The page's link, changed.
    fn link(self, change: fn(&Link) -> Link) -> Signal<Link> {
        Signal::derive(move || change(&self.app.link.read()))
    }
}

pub(super) fn writing_desk(draft: Draft, variants: Variants) -> AnyView {
    let app = draft.app;
    let read =
        |(_, bytes): (String, Vec<u8>)| Lesson::from_file(&bytes).map_err(|it| it.to_string());
    let opened = move |file: Result<_, String>| match file.and_then(read) {
        Ok(lesson) => app.edit(Pace::Single, |link| {
            link.remove(LESSON_STEP);
            link.set(LESSON, lesson.to_string());
        }),
        Err(cause) => draft.refusal.set(Some(cause)),
    };
    let choose_view = draft.link(|page| View::Calculator.link(&in_the_editor(page)));
    let has_steps = Memo::new(move |_| draft.steps() > 0);
    let copy_tour = move |_| draft.edit(Pace::Single, &|lesson, _| *lesson = Lesson::tour());
    let copy_homework = move |_| {
        draft.edit(Pace::Single, &|lesson, _| {
            *lesson = READY_HOMEWORK.parse().expect("a test reads it");
        });
    };
    let add_text = move |_| {
        draft.edit(Pace::Single, &|lesson, index| {
            *index = lesson.steps.len();
            lesson.steps.push(LessonStep { title: "Text".to_owned(), ..LessonStep::default() });
        });
    };
    let first_words = move || {
        view! {
            <p>
                "A lesson is a row of steps. Each shows a view of this page with a few sentences of yours, \
                 and can ask a question first. As a homework, it is handed in and marked. It travels in a link or a small file; no server stores it."
            </p>
            <div class="row">
                <button on:click=copy_tour>"Start from a copy of the tour"</button>
                <button on:click=copy_homework>"Start from a ready homework"</button>
            </div>
        }
    };
    view! {
        <div class="editor">
            <section class="card">
                <h2>"Your lesson"</h2>
                {move || if has_steps.get() { outline(draft) } else { first_words().into_any() }}
                <div class="row">
                    <Go to=choose_view class="button">"Choose a view to add"</Go>
                    <button on:click=add_text>"Add a step of text"</button>
                    <OpenButton label="Open a lesson file" limit=&LESSON_FILE_BYTES opened />
                </div>
                {move || has_steps.get().then(|| homework_form(draft))}
                {move || draft.refusal.get().map(alert)}
                {variants.status()}
                {move || has_steps.get().then(|| handing_out(draft, variants))}
            </section>
            {move || has_steps.get().then(|| step_card(draft, variants))}
        </div>
    }
    .into_any()
}

fn outline(draft: Draft) -> AnyView {
    let item = move |index: usize| {
        let title = move || draft.lesson.read().steps.get(index).map(|step| step.title.clone());
        view! {
            <button
                aria-pressed=move || (draft.open_step() == index).to_string()
                on:click=move |_| draft.app.set(Pace::Single, LESSON_STEP, index + 1)
            >
                {index + 1} ". " {title}
            </button>
        }
    };
    let title = Signal::derive(move || draft.lesson.read().title.clone());
    let retitle = move |title: String| {
        draft.edit(Pace::Gradual, &|lesson, _| lesson.title.clone_from(&title));
    };
    view! {
        {field("Name of the lesson".to_owned(), 1, title, Callback::new(retitle))}
        <div class="outline" role="group" aria-label="Steps">
            <For each=move || 0..draft.steps() key=|&index| index children=item />
        </div>
    }
    .into_any()
}

fn handing_out(draft: Draft, variants: Variants) -> AnyView {
    let play = draft.link(|page| {
        let mut link = page.clone();
        [EDIT, DESK, LESSON_STEP].into_iter().for_each(|key| link.remove(key));
        link
    });
    let for_students = Signal::derive(move || address(&draft.app.link.read()));
    let save = move |_| browser::download("lesson.txt", &draft.lesson.read().to_string());
    let discard = move |_| draft.edit(Pace::Single, &|lesson, _| *lesson = Lesson::default());
    view! {
        <div class="row">
            <Show when=move || !variants.is_refused()>
                <Go to=play class="button primary">"Play the lesson"</Go>
                <CopyButton label="Copy its link" text=for_students />
            </Show>
            <button on:click=save>"Save as a file"</button>
            <button on:click=discard>"Discard"</button>
        </div>
        <p class="note">
            "The lesson lives in this page's address, so copy or save it before you close the tab. \
             The browser's Back button undoes a change. "
            {LOW_STAKES}
        </p>
    }
    .into_any()
}

fn step_card(draft: Draft, variants: Variants) -> AnyView {
    let step = Memo::new(move |_| {
        draft.lesson.read().steps.get(draft.open_step()).cloned().unwrap_or_default()
    });
    let mover = |name: &'static str, by: isize| {
        let to = move || draft.open_step().checked_add_signed(by).filter(|&to| to < draft.steps());
        let swap = move |to: usize| {
            draft.edit(Pace::Single, &|lesson, index| {
                lesson.steps.swap(std::mem::replace(index, to), to);
            });
        };
        // Unlike `disabled`, this lets the button keep the focus.
        view! { <button aria-disabled=move || to().is_none().to_string() on:click=move |_| _ = to().map(swap)>{name}</button> }
    };
    let remove = move |click: MouseEvent| {
        // The second half of a double click would take the step that has moved up.
        if click.detail() < 2 {
            draft.edit(Pace::Single, &|lesson, index| _ = lesson.steps.remove(*index));
        }
    };
    let its_view = Signal::derive(move || {
        let page = in_the_editor(&draft.app.link.read());
        step.get()
            .view
            .map_or_else(|| View::Calculator.link(&page), |view| whole_page(&view, &page))
    });
    let changed = Callback::new(move |step| {
        draft.edit(Pace::Gradual, &|lesson, index| lesson.steps[*index].clone_from(&step));
    });
    let index = Memo::new(move |_| draft.open_step());
    let has_variants = Signal::derive(move || variants.count() > 1);
    // A field may hold a text that it has refused, which must not pass to another step.
    let form = move || {
        index.track();
        view! { <StepForm step changed has_variants><Go to=its_view>"Change its view"</Go></StepForm> }
    };
    view! {
        <div class="figures">
        <section class="card">
            <header>
                <h2>"Step " {move || draft.open_step() + 1}</h2>
                <div class="row">
                    {[mover("Move up", -1), mover("Move down", 1)]}
                    <button on:click=remove>"Remove"</button>
                </div>
            </header>
            {form}
        </section>
        {variants.preview(index)}
        </div>
    }
    .into_any()
}
