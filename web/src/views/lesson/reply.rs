//! What a student has answered in a step, and whether the right answer is out yet.

use gtbr_engine::lesson::{GUESS, LessonStep};
use leptos::prelude::*;

use super::homework::Student;
use super::notebook::Entry;
use super::player::Place;
use crate::history::Pace;
use crate::setting::Number;
use crate::state::App;

/// The choice that the link has made, from 1.
pub(super) fn linked_guess(app: App, choices: usize) -> Result<Option<u64>, String> {
    let number = Number::new(GUESS, "Prediction", 0).between(0, choices as u64).get(app)?;
    Ok((number > 0).then_some(number))
}

#[derive(Clone, Copy)]
pub(super) struct Reply {
    app: App,
    place: Place,
    /// A homework keeps its answers back until it is handed in, and takes none after that.
    pub(super) is_homework: bool,
    /// The number that was typed, or that of the choice, from 1.
    pub(super) answer: Memo<Option<String>>,
    pub(super) is_settled: Memo<bool>,
}

impl Reply {
    pub(super) fn new(step: &LessonStep, place: Place) -> Self {
        let (app, student, choices) = (App::get(), use_context::<Student>(), step.choices.len());
        let Place { number, notebook, .. } = place;
        let answer = Memo::new(move |_| {
            let guess = linked_guess(app, choices).ok().flatten().filter(|_| student.is_none());
            guess.map(|choice| choice.to_string()).or_else(|| notebook.get(Entry::Answer(number)))
        });
        let asks = step.asks() || (student.is_some() && step.exercise().is_some());
        let is_settled = Memo::new(move |_| match student {
            _ if !asks => true,
            Some(student) => student.has_handed_in(),
            None => {
                notebook.has(Entry::Revealed(number)) || (choices > 0 && answer.read().is_some())
            }
        });
        Self { app, place, is_homework: student.is_some(), answer, is_settled }
    }

    pub(super) fn is_locked(self) -> bool {
        self.is_homework && self.is_settled.get()
    }

    pub(super) fn give(self, answer: Option<String>) {
        self.place.notebook.set(Entry::Answer(self.place.number), answer);
        if self.app.text(GUESS).is_some() {
            self.app.edit(Pace::Single, |link| link.remove(GUESS));
        }
    }

    pub(super) fn reveal(self) {
        self.place.notebook.switch(Entry::Revealed(self.place.number), true);
    }

    pub(super) fn take_back(self) {
        self.place.notebook.switch(Entry::Revealed(self.place.number), false);
        self.give(None);
    }
}
