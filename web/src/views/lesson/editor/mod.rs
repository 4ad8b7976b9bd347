//! The teacher's side of a lesson: its steps, its sheets to print, and its marks.

mod fields;
mod inbox;
mod marks;
mod print;
mod sheet;
mod step_form;
mod steps;
mod variants;

use gtbr_engine::lesson::{DESK, Lesson};
use leptos::prelude::*;

use self::variants::Variants;
use super::{open_step, store};
use crate::history::Pace;
use crate::setting::Choice;
use crate::state::App;
use crate::ui::{Buttons, alert};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Desk {
    Steps,
    Handout,
    Key,
    Marks,
}

/// In the order of [`Desk`].
pub(super) static DESKS: Choice<Desk> = Choice {
    key: DESK,
    label: "Your lesson",
    options: &[
        (Desk::Steps, "steps", "Write"),
        (Desk::Handout, "handout", "Handout"),
        (Desk::Key, "key", "Key"),
        (Desk::Marks, "marks", "Mark"),
    ],
};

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
    let whole = Memo::new(move |_| stored.get().unwrap_or_default());
    let variants = Variants::new(whole);
    let desk =
        Memo::new(move |_| if draft.steps() == 0 { Ok(Desk::Steps) } else { DESKS.get(app) });
    let content = move || {
        let desk = desk.get();
        untrack(|| match desk {
            Ok(Desk::Steps) => steps::writing_desk(draft, variants),
            Ok(Desk::Handout) => print::print_desk(whole, variants, false),
            Ok(Desk::Key) => print::print_desk(whole, variants, true),
            Ok(Desk::Marks) => marks::marking_desk(whole),
            Err(cause) => alert(cause),
        })
    };
    view! {
        <div class="lesson desk">
            <div class="row unprinted" hidden=move || draft.steps() == 0>
                <Buttons
                    label=DESKS.label
                    options=DESKS.options.iter().map(|option| option.2).collect()
                    chosen=Signal::derive(move || desk.get().ok().map(|desk| desk as usize))
                    choose=move |index: usize| app.set(Pace::Single, DESK, DESKS.options[index].1)
                />
            </div>
            {content}
        </div>
    }
}
