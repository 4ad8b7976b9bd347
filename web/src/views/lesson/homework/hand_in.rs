//! A homework's last step, where the answers become a code.

use gtbr_engine::lesson::{Exercise, HandIn, LESSON_STEP, LessonStep};
use leptos::prelude::*;

use super::Student;
use crate::browser;
use crate::history::Pace;
use crate::state::App;
use crate::ui::{CopyButton, Go};
use crate::views::lesson::notebook::Entry;

impl Student {
    /// As a hand-in holds it.
    fn answer(self, step: u64, exercise: &Exercise) -> String {
        match exercise {
            Exercise::Challenge(given) => {
                let changed = self.work.get(Entry::View(step)).and_then(|text| text.parse().ok());
                Exercise::shares_in(changed.as_ref().unwrap_or(given))
            }
            _ => self.work.get(Entry::Answer(step)).unwrap_or_default(),
        }
    }

    fn hand_in(self) {
        let own = self.own.read_value();
        let hand_in = HandIn {
            lesson: self.set.read_value().fingerprint(),
            name: self.name.get_value(),
            answers: own
                .exercises()
                .map(|(step, _, exercise)| self.answer(step, &exercise))
                .collect(),
        };
        self.cover.set(Entry::Code, Some(hand_in.to_string()));
    }
}

pub(super) fn hand_in() -> AnyView {
    let student: Student = expect_context();
    let code = Memo::new(move |_| student.cover.get(Entry::Code));
    (move || code.get().map_or_else(|| review(student), |code| receipt(student, code))).into_any()
}

fn review(student: Student) -> AnyView {
    let app = App::get();
    let row = |(number, step, exercise): (u64, &LessonStep, Exercise)| {
        let answer = student.answer(number, &exercise);
        let shown = match &exercise {
            _ if answer.trim().is_empty() => Err("No answer yet".to_owned()),
            Exercise::Number(numeric, _) if numeric.read(&answer).is_err() => {
                Err(format!("“{answer}” is not a number"))
            }
            Exercise::Choice { .. } => {
                let choice = answer.parse().ok().and_then(|it: usize| step.choices.get(it - 1));
                Ok(choice.cloned().unwrap_or_default())
            }
            Exercise::Number(..) => Ok(answer),
            Exercise::Challenge(_) => Ok(answer.replace('/', " / ")),
        };
        let to = Signal::derive(move || {
            let mut link = app.link.get();
            link.set(LESSON_STEP, number.to_string());
            link
        });
        let (title, is_missing) = (format!("{number}. {}", step.title), shown.is_err());
        view! { <li><Go to>{title}</Go> <b class:missing=is_missing>{shown.unwrap_or_else(|fault| fault)}</b></li> }
    };
    view! {
        <ul class="review" aria-label="Your answers">{student.own.read_value().exercises().map(row).collect_view()}</ul>
        <p>"Once you hand in, you can see the right answers, and can no longer change yours."</p>
        <div class="row"><button class="primary" on:click=move |_| student.hand_in()>"Hand in"</button></div>
    }
    .into_any()
}

fn receipt(student: Student, code: String) -> AnyView {
    let (app, code) = (App::get(), Signal::stored(code));
    let save = move |_| {
        let name = student.name.read_value().replace(|it: char| !it.is_alphanumeric(), "-");
        browser::download(&format!("hand-in-{name}.txt"), &format!("{}\n", code.get()));
    };
    let start_again = move |_| {
        let question =
            "This forgets your name, your answers and your code. Have you sent the code?";
        if window().confirm_with_message(question) == Ok(true) {
            student.work.clear();
            student.cover.clear();
            app.edit(Pace::Single, |link| link.remove(LESSON_STEP));
        }
    };
    view! {
        <p class="notice" role="status">
            <b>"Now send this code to your teacher."</b>
            " This page sends nothing. Paste the code into a mail or your course's site, or attach the file."
        </p>
        <textarea class="code" readonly rows="4" aria-label="Your code" data-heir="" prop:value=code />
        <div class="row">
            <CopyButton label="Copy the code" text=code />
            <button on:click=save>"Save as a file"</button>
        </div>
        <p class="note byline">
            <span>"Each step now shows its right answer."</span>
            <button on:click=start_again>"Start again"</button>
        </p>
    }
    .into_any()
}
