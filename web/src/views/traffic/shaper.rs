use gtbr_engine::traffic::{
    BURST, HORIZON, IS_LINE, LINE, MeasureShaper, RATE, ReadShaper, SLOT, ShaperReading,
    TOKEN_BYTES,
};
use gtbr_traffic::{Capacity, Model, Shaper};
use leptos::prelude::*;

use super::{approximation, sentences};
use crate::format;
use crate::history::Pace;
use crate::query::{Hold, Query, stale};
use crate::state::App;
use crate::table::Table;
use crate::ui::{
    Announce, Choose, Exports, NumberField, TableView, TextArea, TextField, WorkStatus, stat,
};
use crate::views::View;

#[component]
pub(in crate::views) fn ShaperView() -> impl IntoView {
    let app = App::get();
    let reading = Query::<ReadShaper>::from_link();
    let capacity = Query::new(move || {
        Ok(MeasureShaper(reading.read(|_, it| it.model.clone()).ok_or(Hold::Quietly)??))
    });
    let is_line = Memo::new(move |_| IS_LINE.get(app) != Ok(false));
    let values = || view! { <div class="row controls"><TextField setting=RATE /> <TextField setting=BURST /></div> };
    let spoken = capacity.map(|_, it| {
        format!(
            "The lengths alone can carry {} bits a second.",
            format::fixed(it.lengths_only_bits_per_second, 0)
        )
    });
    let table = move || {
        reading.read(|_, read| capacity.read(|task, it| table(&read.shaper, &task.0, it)))?
    };
    view! {
        <section class="card panel" aria-label="Shaper">
            <Choose setting=&IS_LINE />
            <Show when=move || is_line.get() fallback=values><TextArea setting=LINE class="code" /></Show>
            <div class="row controls">
                <TextField setting=SLOT />
                <NumberField setting=HORIZON />
                <NumberField setting=TOKEN_BYTES />
            </div>
        </section>
        <div class="view">
            <WorkStatus of=[reading.work, capacity.work] />
            {reading.map(|_, reading| coarser_tokens(reading))}
            <section class="card headline" aria-label="Result">
                <div class="figures" data-stale=stale([reading.work, capacity.work])>
                    {capacity.map(|MeasureShaper(model), capacity| figures(model, capacity))}
                </div>
                <div class="row foot">
                    <p class="note">"Lengths alone is the covert channel that is left when a sender cannot choose the contents."</p>
                    <Exports name="Shaper" work=[reading.work, capacity.work] table />
                </div>
                <Announce text=spoken />
            </section>
            <div class="plots" data-stale=stale(reading.work)>
                {reading.map(|_, reading| how_it_was_read(&reading.shaper))}
                {reading.map(|_, reading| reading.model.as_ref().ok().map(regulator))}
            </div>
        </div>
    }
}

fn coarser_tokens(reading: &ShaperReading) -> Option<AnyView> {
    let (app, bytes) = (App::get(), reading.quicker_token_bytes?);
    let accept = move |_| app.set(Pace::Single, TOKEN_BYTES.key, bytes);
    let offer = view! {
        <p class="notice with-action">
            "This bucket is deep. Coarser tokens give an approximation at once."
            <button on:click=accept>"Use tokens of " {format::counted(bytes, "byte")}</button>
        </p>
    };
    Some(offer.into_any())
}

fn figures(model: &Model, capacity: &Capacity) -> AnyView {
    let over_horizon =
        |bits| format!("{} bits in {} s", format::bits(bits), format::short(model.seconds));
    view! {
        <dl class="stats">
            <div class="lead covert">
                <dt>"Lengths alone can carry"</dt>
                <dd>
                    <strong data-testid="lengths-only-bits" data-value=capacity.lengths_only_bits.to_string()>
                        {format::fixed(capacity.lengths_only_bits_per_second, 1)}
                    </strong>
                    " bit/s"
                    <small>{over_horizon(capacity.lengths_only_bits)}</small>
                </dd>
            </div>
            {stat(
                "",
                "Utility: contents and lengths",
                format::fixed(capacity.bits_per_second, 1) + " bit/s",
                over_horizon(capacity.utility.bits),
            )}
        </dl>
        {approximation(model.approximation.as_ref())}
    }
    .into_any()
}

fn table(shaper: &Shaper, model: &Model, capacity: &Capacity) -> Table {
    Table::of_quantities(
        [
            ("Rate (bytes/s)", shaper.rate_bytes_per_second as f64),
            ("Burst (bytes)", shaper.burst_bytes as f64),
            ("Slots", model.regulator.slots() as f64),
            ("Horizon (s)", model.seconds),
            ("Bytes per token", model.token_bytes as f64),
            ("Utility (bits)", capacity.utility.bits),
            ("Utility (bit/s)", capacity.bits_per_second),
            ("Lengths alone (bits)", capacity.lengths_only_bits),
            ("Lengths alone (bit/s)", capacity.lengths_only_bits_per_second),
        ]
        .map(|(name, value)| (name, Some(value.into()))),
    )
}

fn how_it_was_read(shaper: &Shaper) -> AnyView {
    let mut table = Table::new(&["Value", "Written", "Read as"]);
    for reading in &shaper.readings {
        let meaning =
            reading.meaning.clone() + if reading.modelled { "" } else { ", not modelled" };
        table.push([reading.name.as_str().into(), reading.written.as_str().into(), meaning.into()]);
    }
    view! {
        <section class="card" data-testid="readings">
            <h2>"How it was read"</h2>
            <TableView label="How each value was read" table />
            {sentences("warnings", &shaper.warnings)}
            {sentences("note", &shaper.notes)}
        </section>
    }
    .into_any()
}

fn regulator(model: &Model) -> AnyView {
    let regulator = &model.regulator;
    let values = |values: &[u64]| match (values.iter().min(), values.iter().max()) {
        (Some(&least), Some(&most)) => format::range(&(least..most + 1)),
        _ => "none".to_owned(),
    };
    view! {
        <section class="card">
            <h2>"The regulator"</h2>
            <dl class="stats">
                {stat("", "Increment r", values(regulator.increments()), "tokens")}
                {stat("", "Depth B", values(regulator.depths()), "tokens")}
                {stat("", "At the start", format::grouped(regulator.initial_tokens()), "tokens")}
            </dl>
            <p class="note">{model.description.clone()}</p>
            <p>{View::Calculator.opener(regulator.clone(), "button", "Open in the calculator")}</p>
            <h3>"What the model leaves out"</h3>
            {sentences("note", &model.left_out)}
        </section>
    }
    .into_any()
}
