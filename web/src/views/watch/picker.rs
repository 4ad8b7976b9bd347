//! The user as the sender.

use gtbr_core::Regulator;
use gtbr_input::List;
use leptos::prelude::*;

use super::playback::Playback;
use crate::format::counted;
use crate::history::Pace;
use crate::state::{App, PICKS};
use crate::ui::alert;

/// The flow as far as the picks conform, and why it goes no further.
pub(in crate::views) type Picked = (Playback, Option<String>);

pub(in crate::views) fn picked_flow(app: App, regulator: &Regulator) -> Picked {
    let (mut picks, mut objection) = match app.text(PICKS).unwrap_or_default().parse() {
        Ok(List(picks)) => (picks, None),
        Err(error) => (Vec::new(), Some(format!("The picked lengths: {error}"))),
    };
    if let Err(violation) = regulator.send(picks.iter().copied()) {
        picks.truncate(violation.slot);
        let increment = regulator.increments()[violation.slot];
        objection = Some(format!(
            "A packet of length {} cannot be sent in slot {}: it needs {}, but only {} are at hand, \
             {} saved and {increment} new.",
            violation.length,
            violation.slot,
            counted(violation.length, "token"),
            violation.available,
            violation.available - increment,
        ));
    }
    (Playback::picked(regulator.clone(), &picks), objection)
}

#[component]
pub(in crate::views) fn Picker(picked: Memo<Option<Picked>>) -> impl IntoView {
    let app = App::get();
    let lengths = move || picked.get().map(|(flow, _)| flow.lengths()).unwrap_or_default();
    let store = move |lengths| app.set(Pace::Single, PICKS, List(lengths));
    let choices = Memo::new(move |_| picked.get().and_then(|(flow, _)| flow.open_tokens()));
    let button = move |length: u64| {
        let pick = move |_| store([lengths(), vec![length]].concat());
        view! { <button aria-label=format!("Send length {length}") on:click=pick>{length}</button> }
    };
    // Two lengths too many, so that there is something to get wrong.
    let offered = move || 0..choices.get().map_or(0, |at_hand| at_hand + 3);
    view! {
        <div class="row picker" role="group" aria-label="Pick a length">
            <span>{move || if choices.get().is_some() { "Pick a length:" } else { "The flow is complete." }}</span>
            <For each=offered key=|&length| length children=button />
            <button on:click=move |_| store(Vec::new())>"Start over"</button>
        </div>
        {move || picked.get().and_then(|(_, objection)| objection).map(alert)}
    }
}
