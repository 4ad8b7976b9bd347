//! The pictures that a step can show in place of a whole view.
//!
//! Each draws the regulator of the step's link. It gives nothing away until the step is answered,
//! and then it moves.

mod burst;
mod counting;
mod design;
mod entropy;

use gtbr_core::Regulator;
use gtbr_engine::classroom::{Unfold, check_drawable};
use gtbr_engine::lesson::Exhibit;
use leptos::prelude::*;

use crate::query::Query;
use crate::state::App;
use crate::ui::picture::{Picture, Scene};
use crate::ui::{WorkStatus, alert};
use crate::views::challenge::{Board, Game};
use crate::views::recursion::{FlowList, TrellisGrid, terms, worked_sum};
use crate::views::watch::{Picker, Playback, Player, picked_flow};

pub(super) fn show(exhibit: Exhibit, is_answered: Signal<bool>) -> AnyView {
    let regulator = untrack(|| App::get().scenario()).map_err(|error| error.to_string());
    let picture = regulator.and_then(|regulator| match exhibit {
        Exhibit::Burst => burst::show(&regulator, is_answered),
        Exhibit::Bucket => saving_up(regulator, is_answered),
        Exhibit::Sender => sender(regulator),
        Exhibit::Flows => Ok(flows(regulator, is_answered)),
        Exhibit::Bits => Ok(counting::bits(regulator, is_answered)),
        Exhibit::Pmf => Ok(counting::pmf(regulator, is_answered)),
        Exhibit::Entropy => entropy::show(regulator, is_answered),
        Exhibit::Recursion => Ok(trellis(&regulator, is_answered)),
        Exhibit::Increments => Ok(design::optimum(is_answered)),
        Exhibit::Design => Ok(card(view! { <Board game=Game::new() /> })),
        Exhibit::Saturation => Ok(design::saturation(regulator, is_answered)),
    });
    picture.unwrap_or_else(alert)
}

fn card(content: impl IntoView + 'static) -> AnyView {
    view! { <section class="card">{content}</section> }.into_any()
}

/// The regulator with every token spent as it arrives.
fn at_rest(regulator: &Regulator) -> AnyView {
    card(view! { <Picture scene=Scene::new(regulator, regulator.increments()) /> })
}

/// Empty packets, and then the longest one that conforms.
fn saving_up(regulator: Regulator, is_answered: Signal<bool>) -> Result<AnyView, String> {
    check_drawable(&regulator).map_err(|error| error.to_string())?;
    let last = regulator.slots() - 1;
    let longest = regulator.reach()[last] + regulator.increments()[last];
    let steps = regulator.send(std::iter::repeat_n(0, last).chain([longest]));
    let waiting = Scene::new(&regulator, &[]);
    let flow = Playback::whole(regulator, steps.map_err(|error| error.to_string())?);
    let flow = Memo::new(move |_| Some(flow.clone()));
    Ok(card(move || match is_answered.get() {
        true => view! { <Player flow is_exhibit=true /> }.into_any(),
        false => view! { <Picture scene=waiting.clone() flow_name="Your packets" /> }.into_any(),
    }))
}

fn sender(regulator: Regulator) -> Result<AnyView, String> {
    check_drawable(&regulator).map_err(|error| error.to_string())?;
    let app = App::get();
    let picked = Memo::new(move |_| Some(picked_flow(app, &regulator)));
    let flow = Memo::new(move |_| Some(picked.get()?.0));
    Ok(card(view! { <Player flow is_exhibit=true><Picker picked /></Player> }))
}

fn flows(regulator: Regulator, is_answered: Signal<bool>) -> AnyView {
    let picture = move || match is_answered.get() {
        true => {
            view! { <FlowList regulator=Signal::stored(Ok(regulator.clone())) only_counts=true /> }
                .into_any()
        }
        false => at_rest(&regulator),
    };
    picture.into_any()
}

fn trellis(regulator: &Regulator, is_answered: Signal<bool>) -> AnyView {
    let (app, last) = (App::get(), regulator.slots() - 1);
    let unfolded = Query::<Unfold>::from_link();
    let filled = Signal::derive(move || if is_answered.get() { 0 } else { last });
    let select = move |(slot, tokens)| app.select(slot, Some(tokens));
    card(view! {
        <WorkStatus of=[unfolded.work] />
        <TrellisGrid unfolded filled select />
        <Show when=move || is_answered.get()>
            <details>
                <summary>"The same as a formula"</summary>
                {unfolded.map(worked_sum)}
                {unfolded.map(|_, trellis| terms(trellis))}
            </details>
        </Show>
    })
}
