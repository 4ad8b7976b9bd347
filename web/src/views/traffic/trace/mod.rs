//! A trace against a real shaper or in slots, and regulators fitted to it.

mod charts;
mod choose;
mod fit;
mod packets;
mod slots;
mod video;

use gtbr_engine::traffic::{
    AGAINST, Against, BIN, BLOCK, DEPTH, PADDED, RATE, START, padding_rule,
};
use leptos::prelude::*;

use super::shaper_text::{MissingShaper, ShaperFields, ShaperInput};
use super::source::{Example, Source, for_each_file, shown_file};
use crate::state::App;
use crate::ui::{Choose, Go, Switch, TextField};
use crate::views::View;

#[component]
pub(in crate::views) fn TraceView() -> impl IntoView {
    let app = App::get();
    ShaperInput::provide();
    // The slots' task reports a bad value.
    let against = Memo::new(move |_| AGAINST.get(app).unwrap_or(Against::Bucket));
    let is_timed = Memo::new(move |_| against.get() == Against::Shaper);
    let example = move || if is_timed.get() { Example::Packets } else { Example::Video };
    let file = shown_file(app, Signal::derive(example));
    let slot_fields = move || match against.get() {
        Against::Bucket => bucket_fields(),
        Against::Shaper => ().into_any(),
        Against::Regulator => regulator_fields(app),
    };
    // Going back to the shaper leaves it open, as the button that does so is inside.
    let has_used_slots = Memo::new(move |had| had == Some(&true) || !is_timed.get());
    let analysis = move || {
        for_each_file(file, if is_timed.get() { packets::analysis } else { slots::analysis })
    };
    view! {
        <section class="card panel" aria-label="Trace">
            <Source file />
            <Show when=move || is_timed.get()>
                <ShaperFields />
                <Show when=move || padding_rule(app).is_some()><Switch setting=PADDED /></Show>
            </Show>
            <details class="in-slots" open=has_used_slots>
                <summary>"Check it in slots instead"</summary>
                <Choose setting=&AGAINST />
                {slot_fields}
            </details>
        </section>
        <div class="view"><Show when=move || is_timed.get()><MissingShaper /></Show> {analysis}</div>
    }
}

fn bucket_fields() -> AnyView {
    view! {
        <div class="row controls">{[RATE, DEPTH, BIN, START, BLOCK].map(|setting| view! { <TextField setting /> })}</div>
        <p class="note">
            "Each row is one slot, and the rate is in bytes per slot. Give a slot length such as 10ms \
             to group the rows by time. The rate may then be 2 Mbit/s, and the depth 15 kB."
        </p>
    }
    .into_any()
}

fn regulator_fields(app: App) -> AnyView {
    view! {
        <TextField setting=BIN />
        <p class="note">
            "The trace is checked against "
            <Go to=Signal::derive(move || View::Calculator.link(&app.link.read()))>"the calculator's regulator"</Go>
            ", which starts afresh every N slots. A token pays for one byte, unless you set its bits there."
        </p>
    }
    .into_any()
}
