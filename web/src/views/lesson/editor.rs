//! Writes a lesson: its steps in a list, and the open one in a form.

use gtbr_engine::lesson::{EDIT, LESSON, LESSON_STEP, Lesson, LessonStep, whole_page};
use gtbr_input::Link;
use leptos::ev::MouseEvent;
use leptos::prelude::*;

use super::file::OpenLesson;
use super::step_form::{StepForm, field};
use super::{in_the_editor, open_step, store};
use crate::browser;
use crate::history::{Pace, address};
use crate::state::App;
use crate::ui::{CopyButton, Go, alert};
use crate::views::View;

/// The lesson as it is typed, with the spaces and empty choices that its text leaves out.
#[derive(Clone, Copy)]
struct Draft {
    app: App,
    lesson: RwSignal<Lesson>,
    refusal: RwSignal<Option<String>>,
}

impl Draft {
    fn open_step(self) -> usize {
        open_step(self.app, &self.lesson.read())
    }

    fn steps(self) -> usize {
        self.lesson.read().steps.len()
    }

    /// `change` gets the index of the open step, and may move it.
    fn edit(self, pace: Pace, change: &dyn Fn(&mut Lesson, &mut usize)) {
        let (mut lesson, mut index) = (self.lesson.get(), self.open_step());
        change(&mut lesson, &mut index);
        self.refusal.set(store(self.app, pace, &lesson, index).err());
        self.lesson.set(lesson);
    }

    /// The page's link, changed.
    fn link(self, change: fn(Self, &Link) -> Link) -> Signal<Link> {
        Signal::derive(move || change(self, &self.app.link.read()))
    }
}

#[component]
pub(super) fn Editor(stored: Memo<Result<Lesson, String>>) -> impl IntoView {
    let app = App::get();
    let lesson = RwSignal::new(stored.get_untracked().unwrap_or_default());
    let draft = Draft { app, lesson, refusal: RwSignal::new(None) };
    // Back, Forward and a pasted link change the lesson from outside.
    Effect::new(move || {
        if let Ok(stored) = stored.get()
            && lesson.read_untracked().to_string() != stored.to_string()
        {
            lesson.set(stored);
            draft.refusal.set(None);
        }
    });
    let opened = move |file: Result<Lesson, String>| match file {
        Ok(lesson) => app.edit(Pace::Single, |link| {
            link.remove(LESSON_STEP);
            link.set(LESSON, lesson.to_string());
        }),
        Err(cause) => draft.refusal.set(Some(cause)),
    };
    let choose_view = draft.link(|_, page| View::Calculator.link(&in_the_editor(page)));
    let has_steps = Memo::new(move |_| draft.steps() > 0);
    let copy_tour = move |_| draft.edit(Pace::Single, &|lesson, _| *lesson = Lesson::tour());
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
                 and can ask a question first. It travels in a link or a small file; no server stores it."
            </p>
            <div class="row"><button on:click=copy_tour>"Start from a copy of the tour"</button></div>
        }
    };
    view! {
            <div class="lesson editor">
                <section class="card">
                    <h2>"Your lesson"</h2>
                    {move || if has_steps.get() { outline(draft) } else { first_words().into_any() }}
                    <div class="row">
                        <Go to=choose_view class="button">"Choose a view to add"</Go>
                        <button on:click=add_text>"Add a step of text"</button>
                        <OpenLesson opened />
                    </div>
                    {move || draft.refusal.get().map(alert)}
                    {move || has_steps.get().then(|| handing_out(draft))}
                </section>
                {move || has_steps.get().then(|| step_card(draft))}
            </div>
    }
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

fn handing_out(draft: Draft) -> AnyView {
    let play = draft.link(|_, page| {
        let mut link = page.clone();
        link.remove(EDIT);
        link.remove(LESSON_STEP);
        link
    });
    let for_students = Signal::derive(move || address(&draft.app.link.read()));
    let save = move |_| browser::download("lesson.txt", &draft.lesson.read().to_string());
    let discard = move |_| draft.edit(Pace::Single, &|lesson, _| *lesson = Lesson::default());
    view! {
        <div class="row">
            <Go to=play class="button primary">"Play the lesson"</Go>
            <CopyButton label="Copy its link" text=for_students />
            <button on:click=save>"Save as a file"</button>
            <button on:click=discard>"Discard"</button>
        </div>
        <p class="note">
            "The lesson lives in this page's address, so copy or save it before you close the tab. \
             The browser's Back button undoes a change. A link cannot keep a secret: whoever has it can read the answers."
        </p>
    }
    .into_any()
}

fn step_card(draft: Draft) -> AnyView {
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
    view! {
        <section class="card">
            <header>
                <h2>"Step " {move || draft.open_step() + 1}</h2>
                <div class="row">
                    {[mover("Move up", -1), mover("Move down", 1)]}
                    <button on:click=remove>"Remove"</button>
                </div>
            </header>
            <StepForm step changed><Go to=its_view>"Change its view"</Go></StepForm>
        </section>
    }
    .into_any()
}
