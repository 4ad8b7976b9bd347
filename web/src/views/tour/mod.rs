//! Six questions, each answered by a live part of another view.

mod exhibits;
mod steps;

use gtbr_core::Regulator;
use gtbr_input::Link;
use leptos::prelude::*;

use self::steps::{STEPS, Step};
use super::View;
use crate::history::Pace;
use crate::setting::Number;
use crate::state::App;
use crate::ui::{Go, alert};

const STEP: Number = Number::new("step", "Step", 1).between(1, STEPS.len() as u64);
/// The option predicted, from 1. With 0, the question is still open.
const GUESS: Number = Number::new("guess", "Prediction", 0).between(0, 3);

#[component]
pub(super) fn Tour() -> impl IntoView {
    let app = App::get();
    let number = Memo::new(move |_| GUESS.get(app).and(STEP.get(app)));
    let stop = move |(index, step): (u64, &'static Step)| {
        let is_current = Signal::derive(move || number.get() == Ok(index));
        view! { <Go to=link_to(app, index) is_current><b>{index}</b> " " <span>{step.name}</span></Go> }
    };
    view! {
        <div class="tour">
            <nav class="stops" aria-label="Steps of the tour">{(1..).zip(&STEPS).map(stop).collect_view()}</nav>
            {move || number.get().map_or_else(alert, question)}
        </div>
    }
}

fn link_to(app: App, number: u64) -> Signal<Link> {
    Signal::derive(move || {
        let mut link = app.link.get();
        link.set(STEP.key, number.to_string());
        link.remove(GUESS.key);
        link
    })
}

fn question(number: u64) -> AnyView {
    let (app, step) = (App::get(), &STEPS[number as usize - 1]);
    let guess = Memo::new(move |_| GUESS.get(app).unwrap_or(0));
    let has_guessed = Memo::new(move |_| guess.get() > 0);
    let option = move |(number, text): (u64, &'static str)| {
        view! {
            <button
                class:right=move || has_guessed.get() && number == step.right
                aria-pressed=move || (guess.get() == number).to_string()
                on:click=move |_| app.set(Pace::Single, GUESS.key, number)
            >
                {text}
            </button>
        }
    };
    let (slots, rate, depth) = step.regulator;
    let regulator =
        Regulator::standard(slots, rate, depth).expect("the tour's regulators are valid");
    let explore = step.view.opener(regulator.clone(), "", "Explore it yourself");
    let verdict = move || match guess.get() {
        0 => String::new(),
        guess if guess == step.right => "Yes. ".to_owned(),
        _ => format!("In fact: {}. ", step.options[step.right as usize - 1].to_lowercase()),
    };
    let exhibit = move || match has_guessed.get() {
        true => (step.exhibit)(regulator.clone()),
        false => view! { <p class="curtain">"Make a prediction to see it happen."</p> }.into_any(),
    };
    let leave = Signal::derive(move || View::Calculator.link(&app.link.read()));
    let next =
        move || view! { <Go to=link_to(app, number + 1) class="button primary">"Next step →"</Go> };
    let next = (number < STEP.most).then(next);
    view! {
        <div class="step">
            <section class="card lesson">
                <h2>{step.title}</h2>
                <p>{step.story}</p>
                <p><b>"Predict: "</b> {step.question}</p>
                <div class="row options" role="group" aria-label="Your prediction">
                    {(1..).zip(step.options).map(option).collect_view()}
                </div>
                <p role="status" data-testid="answer">
                    <b>{verdict}</b>
                    {move || has_guessed.get().then_some(step.answer)}
                </p>
                <div class="row onward">
                    <Go to=leave>"Leave the tour"</Go>
                    <span hidden=move || !has_guessed.get()>{explore}</span>
                    {next}
                </div>
            </section>
            <div class="view">{exhibit}</div>
        </div>
    }
    .into_any()
}
