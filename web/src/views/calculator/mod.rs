//! The utility of the regulator, and the sender that attains it.

mod best;
mod compare;
mod details;
mod figures;
mod headline;
mod plots;
mod state;

use gtbr_engine::calculator::{DrawFlow, FollowSender, Inspect, RunForEver, Summarize};
use leptos::prelude::*;

use self::best::Best;
use self::compare::Comparison;
use self::details::Details;
use self::headline::Headline;
use self::plots::{FirstPlots, MorePlots};
use crate::history::Pace;
use crate::hold::Hold;
use crate::query::{Query, stale};
use crate::state::App;
use crate::ui::picture::{Knob, Picture, Scene};
use crate::ui::{AnotherFlow, WorkStatus};

#[component]
pub(super) fn Calculator() -> impl IntoView {
    let app = App::get();
    // The worker takes these in order, so the first screen comes first.
    let summary = Query::<Summarize>::from_link();
    let flow = Query::<DrawFlow>::from_link();
    // It reads the link itself, since through a memo it would hear of an edit before the others.
    let inspection = Query::new(move || match Inspect::is_asked(&app.link.read()) {
        true => app.task::<Inspect>(),
        false => Err(Hold::Quietly),
    });
    let sender = Query::<FollowSender>::from_link();
    let long_run = Query::<RunForEver>::from_link();
    let comparison = Comparison::new(Memo::new(move |_| Inspect::is_asked(&app.link.read())));
    let best = Best::new(summary);
    let works =
        [summary.work, flow.work, sender.work, inspection.work, long_run.work, best.search.work];
    view! {
        <WorkStatus of=[&works[..], &comparison.works()].concat() />
        <Headline summary best comparison />
        <Drawing flow />
        <FirstPlots sender inspection comparison />
        <Details summary long_run comparison />
        <MorePlots sender inspection comparison />
    }
}

/// The link's regulator with one of the best sender's flows. Moving a part of it edits the link.
#[component]
fn Drawing(flow: Query<DrawFlow>) -> impl IntoView {
    const QUICK_STATES: u128 = 50_000;

    let app = App::get();
    let scene = Memo::new(move |earlier: Option<&Option<Scene>>| match app.regulator() {
        Ok(regulator) => {
            // A small regulator's flow comes within the frame, so a drag draws once and not twice.
            let awaits_flow = app.recorder.is_dragging.get() && regulator.states() < QUICK_STATES;
            let scene = flow.read(|task, lengths| {
                Scene::new(if awaits_flow { &task.regulator } else { &regulator }, lengths)
            });
            Some(scene.unwrap_or_else(|| Scene::new(&regulator, &[])))
        }
        Err(_) => earlier.cloned().flatten().filter(|_| app.is_engaged.get()),
    });
    let edit = move |(knob, value): (Knob, u64)| {
        if let Ok(regulator) = app.regulator() {
            let (increments, depths) = knob.turned(&regulator, value);
            app.edit(Pace::Gradual, |link| link.set_lists(&increments, &depths));
        }
    };
    view! {
        <Show when=move || scene.read().is_some()>
            <section class="card picture" data-stale=stale(flow.work)>
                <Picture scene=Signal::derive(move || scene.get().unwrap_or_default()) edit><AnotherFlow /></Picture>
            </section>
        </Show>
    }
}
