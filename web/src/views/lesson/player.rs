//! Plays a lesson: one step at a time, its question first and then its view.

use gtbr_engine::lesson::{GUESS, Lesson, LessonStep, whole_page};
use gtbr_input::Link;
use leptos::prelude::*;

use super::clicker::{Click, on_clicker};
use super::exhibits;
use crate::history::Pace;
use crate::mode::Mode;
use crate::setting::Number;
use crate::state::App;
use crate::ui::{Announce, Go, alert};

/// How a step's question was settled. It is kept out of the link, which would give it away.
#[derive(Clone, Copy, PartialEq)]
enum Vote {
    For(usize),
    Skipped,
}

/// A step's place in its lesson.
#[derive(Clone, Copy)]
struct Place {
    key: &'static str,
    number: u64,
    steps: u64,
}

impl Place {
    /// The link to step `number`, if the lesson has it.
    fn link_to(self, app: App, number: u64) -> Option<Signal<Link>> {
        let link = move || {
            let mut link = app.link.get();
            link.set(self.key, number.to_string());
            link.remove(GUESS);
            link
        };
        (1..=self.steps).contains(&number).then(|| Signal::derive(link))
    }
}

/// Its children are links that lead out of the lesson.
#[component]
pub(super) fn LessonPlayer(
    lesson: Lesson,
    step_key: &'static str,
    children: Children,
) -> impl IntoView {
    let (app, Lesson { title, steps }) = (App::get(), lesson);
    let first = Place { key: step_key, number: 1, steps: steps.len() as u64 };
    let choices: Vec<_> = steps.iter().map(|step| step.choices.len() as u64).collect();
    let number = Memo::new(move |_| {
        let number = Number::new(step_key, "Step", 1).between(1, first.steps).get(app)?;
        guess(app, choices[number as usize - 1]).and(Ok(number))
    });
    let stop = |(index, step): (u64, &LessonStep)| {
        let is_current = Signal::derive(move || number.get() == Ok(index));
        let name = if step.label.is_empty() { &step.title } else { &step.label }.clone();
        let to = first.link_to(app, index)?;
        Some(view! { <Go to is_current><b>{index}</b> " " <span>{name}</span></Go> })
    };
    Effect::new(move |earlier: Option<()>| {
        number.track();
        earlier.inspect(|()| window().scroll_to_with_x_and_y(0.0, 0.0));
    });
    let titles: Vec<_> = steps.iter().map(|step| step.title.clone()).collect();
    let spoken =
        move || number.get().ok().map(|at| format!("Step {at}: {}", titles[at as usize - 1]));
    let stops = (1..).zip(&steps).map(stop).collect_view();
    let step =
        move |number: u64| play(steps[number as usize - 1].clone(), Place { number, ..first });
    view! {
        <div class="lesson">
            <h2 hidden=title.is_empty()>{title.clone()}</h2>
            <nav class="stops" aria-label="Steps">{stops}</nav>
            {move || number.get().map_or_else(alert, &step)}
            <p class="note onward" hidden=move || Mode::of(app) != Mode::Full>{children()}</p>
            <Announce text=spoken />
        </div>
    }
}

/// The choice that the link has made, from 1, or 0.
fn guess(app: App, choices: u64) -> Result<u64, String> {
    Number::new(GUESS, "Prediction", 0).between(0, choices).get(app)
}

fn play(step: LessonStep, place: Place) -> AnyView {
    let (app, asks, choices) = (App::get(), step.asks(), step.choices.len() as u64);
    let own_vote = RwSignal::new(None);
    let vote = Memo::new(move |_| {
        let linked = guess(app, choices).unwrap_or(0).checked_sub(1);
        linked.map(|index| Vote::For(index as usize)).or(own_vote.get())
    });
    let cast = Callback::new(move |vote| {
        own_vote.set(vote);
        if app.text(GUESS).is_some() {
            app.edit(Pace::Single, |link| link.remove(GUESS));
        }
    });
    let is_settled = Memo::new(move |_| !asks || vote.get().is_some());

    let [back, next] = [place.number - 1, place.number + 1].map(|to| place.link_to(app, to));
    on_clicker(app, move |click| {
        let go = |to: Option<Signal<Link>>| _ = to.map(|to| app.replace(Pace::Single, to.get()));
        match click {
            Click::Forward if !is_settled.get() => cast.run(Some(Vote::Skipped)),
            Click::Forward => go(next),
            Click::Back if vote.get().is_some() => cast.run(None),
            Click::Back => go(back),
        }
    });

    let explored = RwSignal::new(step.view.clone());
    let explore = Signal::derive(move || whole_page(&explored.read(), &app.link.read()));
    let (question, exhibit) = (question(&step, vote, cast), step.exhibit);
    let LessonStep { title, text, view, .. } = step;
    let picture = move || match (exhibit, is_settled.get()) {
        (_, false) => exhibits::curtain(exhibit, &view),
        (Some(exhibit), _) => {
            exhibits::show(exhibit, &view, vote.get_untracked() == Some(Vote::Skipped))
        }
        (None, _) => exhibits::whole_view(view.clone(), explored),
    };
    view! {
        <div class="step" class:whole=exhibit.is_none()>
            <section class="card story">
                <h2><small>"Step " {place.number} " of " {place.steps}</small> " " {title}</h2>
                <p>{text}</p>
                {question}
                <div class="row onward">
                    {back.map(|to| view! { <Go to>"← Back"</Go> })}
                    <span hidden=move || !is_settled.get()><Go to=explore>"Explore it yourself"</Go></span>
                    {next.map(|to| view! { <Go to class="button primary">"Next step →"</Go> })}
                </div>
            </section>
            {picture}
        </div>
    }
    .into_any()
}

fn question(step: &LessonStep, vote: Memo<Option<Vote>>, cast: Callback<Option<Vote>>) -> AnyView {
    let (asks, LessonStep { question, choices, right, answer, .. }) = (step.asks(), step.clone());
    let has_voted = move || vote.get().is_some();
    let button = move |choice: Vote, text: String| {
        view! {
            <button
                class:right=move || has_voted() && right.map(Vote::For) == Some(choice)
                aria-pressed=move || (vote.get() == Some(choice)).to_string()
                on:click=move |_| cast.run(Some(choice))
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
    let verdict = move || match (vote.get()?, right?) {
        (Vote::For(index), right) if index == right => Some("Yes. ".to_owned()),
        (_, right) => Some(format!("The answer is “{}”. ", choices[right])),
    };
    view! {
        <p hidden=question.is_empty()><b>"Predict: "</b> {question.clone()}</p>
        <div class="row options" role="group" aria-label="Your prediction" hidden=!asks>{buttons}</div>
        <p role="status" data-testid="answer">
            <b>{verdict}</b>
            {move || (!asks || has_voted()).then(|| answer.clone())}
        </p>
    }
    .into_any()
}
