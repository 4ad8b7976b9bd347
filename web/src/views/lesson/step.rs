//! One step: its story, its picture or view, and its question.

use gtbr_engine::lesson::{Exercise, LessonStep};
use gtbr_input::Link;
use leptos::prelude::*;

use super::clicker::{self, Click, on_clicker};
use super::player::Place;
use super::question::question;
use super::reply::Reply;
use super::stage::Stage;
use crate::history::Pace;
use crate::state::App;
use crate::ui::Go;

pub(super) fn play(step: LessonStep, place: Place, ending: Option<fn() -> AnyView>) -> AnyView {
    let (app, reply) = (App::get(), Reply::new(&step, place));
    let turns = [place.number - 1, place.number + 1].map(|to| place.link_to(app, to));
    follow_clicker(&step, reply, turns);

    let question = question(&step, reply);
    let (stage, [picture, whole_view]) = live_part(&step, place, reply);
    let (LessonStep { title, text, .. }, [back, next]) = (step, turns);
    view! {
        <section class="story" class:alone=stage.is_none()>
            <h2 tabindex="-1"><small>"Step " {place.number} " of " {place.steps}</small> " " {title}</h2>
            <p hidden=text.is_empty()>{text.clone()}</p>
        </section>
        {picture}
        <section class="asking">
            {question}
            {ending.map(|ending| ending())}
            <div class="row turning">
                {back.map(|to| view! { <Go to>"← Back"</Go> })}
                {stage.map(|stage| stage.links(reply.is_settled.into()))}
                {next.map(|to| view! { <Go to class="button primary">"Next step →"</Go> })}
            </div>
        </section>
        {whole_view}
    }
    .into_any()
}

/// What stands before the question, and what stands after it.
fn live_part(
    step: &LessonStep,
    place: Place,
    reply: Reply,
) -> (Option<Stage>, [Option<AnyView>; 2]) {
    let is_settled: Signal<bool> = reply.is_settled.into();
    // A homework is handed in on another step, so this holds for as long as this one is open.
    let is_unfinished = reply.is_homework && !is_settled.get_untracked();
    let exercise = step.exercise();
    let is_challenge = matches!(exercise, Some(Exercise::Challenge(_)));
    // A picture keeps back what the tour asks, but it may well show a number that is asked.
    let is_harmless = step.exhibit.is_some() && step.numeric.is_none();
    let is_shown = !is_unfinished || is_challenge || is_harmless;
    let Some(stage) = step.view.clone().filter(|_| is_shown).map(|view| Stage::new(view, place))
    else {
        return (None, [None, None]);
    };
    let parts = match step.exhibit {
        Some(exhibit) if is_harmless => [Some(stage.exhibit(exhibit, is_settled)), None],
        Some(exhibit) => {
            [None, Some(curtained(is_settled, move || stage.exhibit(exhibit, is_settled)))]
        }
        None if is_unfinished => [Some(stage.challenge_to_hand_in()), None],
        None => [None, Some(curtained(is_settled, move || stage.whole_view()))],
    };
    (Some(stage), parts)
}

fn curtained(is_open: Signal<bool>, content: impl Fn() -> AnyView + Send + 'static) -> AnyView {
    let shown = move || match is_open.get() {
        true => untrack(&content),
        false => view! { <p class="curtain">"Answer first, to see what happens."</p> }.into_any(),
    };
    shown.into_any()
}

fn follow_clicker(step: &LessonStep, reply: Reply, [back, next]: [Option<Signal<Link>>; 2]) {
    let (app, can_reveal) = (App::get(), step.asks() && !reply.is_homework);
    // A picture moves by itself once its question is answered.
    let has_played = StoredValue::new(step.exhibit.is_some());
    on_clicker(app, move |click| {
        let go = |to: Option<Signal<_>>| _ = to.map(|to| app.replace(Pace::Single, to.get()));
        match click {
            Click::Forward if !has_played.get_value() && clicker::press_play() => {
                has_played.set_value(true);
            }
            _ if clicker::scroll(click) => {}
            Click::Forward if can_reveal && !reply.is_settled.get() => reply.reveal(),
            Click::Forward => go(next),
            Click::Back if can_reveal && reply.is_settled.get() => reply.take_back(),
            Click::Back => go(back),
        }
    });
}
