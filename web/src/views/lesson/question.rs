//! A step's question, and what the student answers.

use gtbr_engine::lesson::{GUESS, LessonStep};
use leptos::prelude::*;

use super::notebook::Entry;
use super::player::Place;
use crate::history::Pace;
use crate::setting::Number;
use crate::state::App;

/// How a step's question was settled.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Vote {
    /// An index into the choices.
    For(usize),
    Skipped,
}

/// The index of the choice that the link has made.
pub(super) fn linked_guess(app: App, choices: usize) -> Result<Option<usize>, String> {
    let number = Number::new(GUESS, "Prediction", 0).between(0, choices as u64).get(app)?;
    Ok((number as usize).checked_sub(1))
}

#[derive(Clone, Copy)]
pub(super) struct Ballot {
    app: App,
    place: Place,
    pub(super) vote: Memo<Option<Vote>>,
}

impl Ballot {
    pub(super) fn new(step: &LessonStep, place: Place) -> Self {
        let (app, choices) = (App::get(), step.choices.len());
        let vote = Memo::new(move |_| {
            let own = place.notebook.get(Entry::Answer(place.number));
            let own = own.map(|text| text.parse().map_or(Vote::Skipped, Vote::For));
            linked_guess(app, choices).ok().flatten().map(Vote::For).or(own)
        });
        Self { app, place, vote }
    }

    pub(super) fn cast(self, vote: Option<Vote>) {
        let text = vote.map(|vote| match vote {
            Vote::For(index) => index.to_string(),
            Vote::Skipped => String::new(),
        });
        self.place.notebook.set(Entry::Answer(self.place.number), text);
        if self.app.text(GUESS).is_some() {
            self.app.edit(Pace::Single, |link| link.remove(GUESS));
        }
    }
}

pub(super) fn question(step: &LessonStep, ballot: Ballot) -> AnyView {
    let (asks, LessonStep { question, choices, right, answer, .. }) = (step.asks(), step.clone());
    let vote = ballot.vote;
    let has_voted = move || vote.get().is_some();
    let button = move |choice: Vote, text: String| {
        view! {
            <button
                class:right=move || has_voted() && right.map(Vote::For) == Some(choice)
                aria-pressed=move || (vote.get() == Some(choice)).to_string()
                on:click=move |_| ballot.cast(Some(choice))
            >
                {text}
            </button>
        }
    };
    let mut buttons: Vec<_> =
        (0..).zip(&choices).map(|(index, text)| button(Vote::For(index), text.clone())).collect();
    if buttons.is_empty() {
        buttons.push(button(Vote::Skipped, "Show the answer".to_owned()));
    }
    let verdict = move || Some(verdict(vote.get()? == Vote::For(right?), &choices[right?]));
    view! {
        <p hidden=question.is_empty()><b>{question.clone()}</b></p>
        <div class="row options" role="group" aria-label="Your answer" hidden=!asks>{buttons}</div>
        <p role="status" data-testid="answer">
            <b>{verdict}</b>
            {move || (!asks || has_voted()).then(|| answer.clone())}
        </p>
    }
    .into_any()
}

/// It never starts with “Yes” or “No”, which would read as an answer to the question.
fn verdict(is_right: bool, answer: &str) -> String {
    let stop = if answer.ends_with(['.', '!', '?']) { "" } else { "." };
    match is_right {
        true => format!("Right: {answer}{stop} "),
        false => format!("The answer is “{answer}”{stop} "),
    }
}
