//! One step: its story, its picture or view, and its question.

use gtbr_engine::lesson::LessonStep;
use leptos::prelude::*;

use super::clicker::{self, Click, on_clicker};
use super::player::Place;
use super::question::{Ballot, Vote, question};
use super::stage::Stage;
use crate::history::Pace;
use crate::state::App;
use crate::ui::Go;

pub(super) fn play(step: LessonStep, place: Place, ending: Option<fn() -> AnyView>) -> AnyView {
    let (app, asks, ballot) = (App::get(), step.asks(), Ballot::new(&step, place));
    let is_settled = Memo::new(move |_| !asks || ballot.vote.get().is_some());
    let question = question(&step, ballot);
    let LessonStep { title, text, view, exhibit, .. } = step;
    let stage = view.map(|view| Stage::new(view, place));

    let [back, next] = [place.number - 1, place.number + 1].map(|to| place.link_to(app, to));
    // A picture moves by itself once its question is answered.
    let has_played = StoredValue::new(exhibit.is_some());
    on_clicker(app, move |click| {
        let go = |to: Option<Signal<_>>| _ = to.map(|to| app.replace(Pace::Single, to.get()));
        match click {
            Click::Forward if !has_played.get_value() && clicker::press_play() => {
                has_played.set_value(true);
            }
            _ if clicker::scroll(click) => {}
            Click::Forward if !is_settled.get() => ballot.cast(Some(Vote::Skipped)),
            Click::Forward => go(next),
            Click::Back if ballot.vote.get().is_some() => ballot.cast(None),
            Click::Back => go(back),
        }
    });

    let (picture, whole_view) = match (stage, exhibit) {
        (Some(stage), Some(exhibit)) => (Some(stage.exhibit(exhibit, is_settled.into())), None),
        (stage, _) => (None, stage.map(|stage| stage.whole_view(is_settled.into()))),
    };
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
                {stage.map(|stage| stage.links(is_settled.into()))}
                {next.map(|to| view! { <Go to class="button primary">"Next step →"</Go> })}
            </div>
        </section>
        {whole_view}
    }
    .into_any()
}
