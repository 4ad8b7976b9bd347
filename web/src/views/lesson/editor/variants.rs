//! What makes a lesson a homework, and the check that each of its variants has its answers.

use gtbr_engine::lesson::{Lesson, Ranges, Solve, VARIED};
use leptos::prelude::*;

use super::Draft;
use super::fields::{checkbox, checked};
use super::sheet::sheet_step;
use crate::format::counted;
use crate::history::Pace;
use crate::hold::Hold;
use crate::query::{Query, Status, stale};
use crate::ui::WorkStatus;

/// The variants of the lesson as it is stored.
#[derive(Clone, Copy)]
pub(super) struct Variants {
    lesson: Memo<Lesson>,
    solved: Query<Solve>,
    wanted: RwSignal<u64>,
}

impl Variants {
    pub(super) fn new(lesson: Memo<Lesson>) -> Self {
        let solved = Query::new(move || {
            let lesson = lesson.read();
            let all = (0..lesson.ranges().count()).collect();
            needs_answers(&lesson).then(|| Solve::new(&lesson, all)).ok_or(Hold::Quietly)
        });
        Self { lesson, solved, wanted: RwSignal::new(0) }
    }

    pub(super) fn count(self) -> u64 {
        self.lesson.read().ranges().count()
    }

    /// The index of the one that the teacher is looking at.
    pub(super) fn open(self) -> u64 {
        self.wanted.get() % self.count()
    }

    /// Whether a variant is known to have a question with no answer.
    pub(super) fn is_refused(self) -> bool {
        matches!(*self.solved.work.status.read(), Status::Refused(_))
    }

    pub(super) fn status(self) -> AnyView {
        let verdict = move || {
            let is_sound = self.solved.work.is_fresh.get() && self.count() > 1;
            is_sound.then(|| {
                format!("There are {}, and each has its answers.", counted(self.count(), "variant"))
            })
        };
        view! { <WorkStatus of=[self.solved.work] /> <p class="note" data-testid="variants">{verdict}</p> }.into_any()
    }

    pub(super) fn picker(self) -> AnyView {
        let turn = move |by: u64| self.wanted.set(self.open() + by);
        let variant = move || self.lesson.read().ranges().variant(self.open()).to_string();
        view! {
            <div class="row" hidden=move || self.count() == 1>
                <button aria-label="Previous variant" on:click=move |_| turn(self.count() - 1)>"←"</button>
                <button aria-label="Next variant" on:click=move |_| turn(1)>"→"</button>
                <span role="status">"Variant " {move || self.open() + 1} " of " {move || self.count()} ": " {variant}</span>
            </div>
        }
        .into_any()
    }

    /// Step `index` as the students of the open variant get it, with its answer.
    pub(super) fn preview(self, index: Memo<usize>) -> AnyView {
        let step = move || {
            let (lesson, number) =
                (self.lesson.read().for_variant(self.open()), index.get() as u64 + 1);
            let solution = self.solved.read(|_, variants| {
                let exercise = lesson.exercises().position(|it| it.0 == number)?;
                variants.get(self.open() as usize)?.get(exercise).cloned()
            });
            let solution = solution.flatten().filter(|_| self.solved.work.is_fresh.get());
            Some(sheet_step(number, lesson.steps.get(index.get())?, Some(solution.as_ref())))
        };
        let card = move || {
            view! {
                <section class="card sheet" data-testid="preview">
                    <header><h2>"Preview, with the answer"</h2> {self.picker()}</header>
                    <div data-stale=stale(self.solved.work)>{step}</div>
                </section>
            }
        };
        view! { <Show when=move || needs_answers(&self.lesson.read())>{card}</Show> }.into_any()
    }
}

fn needs_answers(lesson: &Lesson) -> bool {
    lesson.homework.is_some() || lesson.steps.iter().any(|step| step.numeric.is_some())
}

pub(super) fn homework_form(draft: Draft) -> AnyView {
    let is_homework = Memo::new(move |_| draft.lesson.read().homework.is_some());
    let switch = move |is_on: bool| {
        draft.edit(Pace::Single, &|lesson, _| lesson.homework = is_on.then(Ranges::default));
    };
    let range = move |index: usize| {
        let span = move || draft.lesson.read().ranges().0[index];
        let enter = move |text: String| {
            let mut ranges = draft.lesson.read().ranges();
            ranges.0[index] = (!text.trim().is_empty()).then(|| text.parse()).transpose()?;
            draft.edit(Pace::Gradual, &|lesson, _| lesson.homework = Some(ranges));
            Ok(())
        };
        let stored = Signal::derive(move || span().map(|it| it.to_string()).unwrap_or_default());
        checked(VARIED[index].field.name(), "not varied", stored, Callback::new(enter))
    };
    view! {
        {checkbox("This is a homework, which students hand in", is_homework.into(), Callback::new(switch))}
        <Show when=move || is_homework.get()>
            <div class="row controls ranges">{[0, 1, 2].map(range)}</div>
            <p class="note">
                "Give ranges such as 3..5, and each student's name picks a value from each. In your text, {N}, {r} and {B} show those values."
            </p>
        </Show>
    }
    .into_any()
}
