//! A lesson that a student answers under a name, in that name's variant, and hands in.

mod hand_in;

use gtbr_engine::lesson::{Lesson, LessonStep, check_name};
use js_sys::JsString;
use leptos::context::Provider;
use leptos::ev::SubmitEvent;
use leptos::prelude::*;

use self::hand_in::hand_in;
use super::notebook::{Entry, Notebook};
use super::player::LessonPlayer;
use super::{PAGING, editor_link};
use crate::format::counted;
use crate::mode::Mode;
use crate::state::App;
use crate::ui::{Go, alert};

pub(super) const LOW_STAKES: &str = "This is for practice and low stakes. A link keeps no secret, \
    the calculator can answer every question, and nothing proves who typed a name.";

/// Whoever is doing the homework, for its steps to find in their context.
#[derive(Clone, Copy)]
pub(super) struct Student {
    /// The homework as it was set, and in the student's variant.
    set: StoredValue<Lesson>,
    own: StoredValue<Lesson>,
    name: StoredValue<String>,
    cover: Notebook,
    pub(super) work: Notebook,
}

impl Student {
    pub(super) fn has_handed_in(self) -> bool {
        self.cover.has(Entry::Code)
    }

    /// Whose work this is, so that a slip in the name is seen before the work is done.
    pub(super) fn byline(self) -> AnyView {
        let (name, ranges) = (self.name.get_value(), self.set.read_value().ranges());
        let variant = ranges.variant(ranges.index_for(&name)).to_string();
        view! {
            <p class="note byline" data-testid="byline">
                <span><b>{name}</b> {(!variant.is_empty()).then(|| format!(" · {variant}"))}</span>
                <button hidden=move || self.has_handed_in() on:click=move |_| self.cover.switch(Entry::Started, false)>
                    "Change the name"
                </button>
            </p>
        }
        .into_any()
    }
}

/// Keyboards differ in how they encode é or a wide digit, and a name must not.
pub(super) fn read_name(typed: &str) -> Result<String, String> {
    check_name(&String::from(JsString::from(typed).normalize("NFKC")))
}

#[component]
pub(super) fn Homework(lesson: Lesson) -> impl IntoView {
    let cover = Notebook::cover_of(&lesson);
    let name = Memo::new(move |_| {
        read_name(&cover.get(Entry::Name)?).ok().filter(|_| cover.has(Entry::Started))
    });
    let set = StoredValue::new(lesson);
    move || match name.get() {
        Some(name) => untrack(|| steps(set, cover, name)),
        None => untrack(|| welcome(&set.read_value(), cover)),
    }
}

fn for_the_teacher() -> AnyView {
    view! { <Go to=editor_link(App::get())>"For the teacher: edit, print or mark"</Go> }.into_any()
}

fn steps(set: StoredValue<Lesson>, cover: Notebook, name: String) -> AnyView {
    let mut lesson = set.with_value(|set| set.for_variant(set.ranges().index_for(&name)));
    let (own, work) = (StoredValue::new(lesson.clone()), Notebook::of(&lesson));
    let student = Student { set, own, name: StoredValue::new(name), cover, work };
    lesson.steps.push(LessonStep { title: "Hand in".to_owned(), ..LessonStep::default() });
    view! {
        <Provider value=student>
            <LessonPlayer lesson paging=PAGING ending=hand_in>{for_the_teacher()}</LessonPlayer>
        </Provider>
    }
    .into_any()
}

fn welcome(lesson: &Lesson, cover: Notebook) -> AnyView {
    let (app, refusal) = (App::get(), RwSignal::new(None));
    let typed = move || cover.get(Entry::Name).unwrap_or_default();
    let start = move |event: SubmitEvent| {
        event.prevent_default();
        refusal.set(read_name(&typed()).err());
        cover.switch(Entry::Started, refusal.read().is_none());
        request_animation_frame(super::player::start_at_the_heading);
    };
    let title = if lesson.title.is_empty() { "Homework" } else { &lesson.title }.to_owned();
    let variants = (lesson.ranges().count() > 1).then_some(
        " Your name picks your own numbers, so type it as your teacher asked. Capitals and spaces do not matter.",
    );
    view! {
        <form class="card lesson welcome" on:submit=start>
            <h2>{title}</h2>
            <p>
                "This homework has " {counted(lesson.exercises().count() as u64, "question")} "." {variants}
                " At the end you get a code to send to your teacher."
            </p>
            <div class="row controls">
                <label class="field wide">
                    <span>"Your name or student number"</span>
                    <input
                        autocomplete="off"
                        spellcheck="false"
                        maxlength="200"
                        prop:value=typed
                        aria-invalid=move || refusal.read().is_some().then_some("true")
                        on:input=move |event| cover.set(Entry::Name, Some(event_target_value(&event)))
                    />
                </label>
                <button class="primary">"Start"</button>
            </div>
            {move || refusal.get().map(alert)}
            <p class="note">"Your work stays in this tab, so hand it in before you close the tab. " {LOW_STAKES}</p>
            <p class="note" hidden=move || Mode::of(app) != Mode::Full>{for_the_teacher()}</p>
        </form>
    }
    .into_any()
}
