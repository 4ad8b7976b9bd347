//! A trace against a bucket or a shaper, and regulators fitted to it.

mod charts;
mod fit;
mod packets;
mod slots;

use gtbr_engine::traffic::{AGAINST, Against, BIN, BLOCK, DEPTH, RATE, START};
use leptos::prelude::*;

use super::shaper_text::ShaperFields;
use super::source::{Example, Source, for_each_file, shown_file};
use crate::state::App;
use crate::ui::{Choose, Go, TextField};
use crate::views::View;

#[component]
pub(in crate::views) fn TraceView() -> impl IntoView {
    let app = App::get();
    // The slots' task reports a bad value.
    let against = Memo::new(move |_| AGAINST.get(app).unwrap_or(Against::Bucket));
    let is_timed = Memo::new(move |_| against.get() == Against::Shaper);
    let example = move || if is_timed.get() { Example::Packets } else { Example::Video };
    let file = shown_file(app, Signal::derive(example));
    let fields = move || match against.get() {
        Against::Bucket => bucket_fields(),
        Against::Shaper => view! { <ShaperFields /> }.into_any(),
        Against::Regulator => regulator_fields(app),
    };
    let analysis = move || {
        for_each_file(file, if is_timed.get() { packets::analysis } else { slots::analysis })
    };
    view! {
        <section class="card panel" aria-label="Trace"><Source file /> <Choose setting=&AGAINST /> {fields}</section>
        <div class="view">{analysis}</div>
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
