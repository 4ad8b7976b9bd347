//! The shaper as one of the paper's regulators.

use gtbr_engine::traffic::{
    CutIntoSlots, HORIZON, MeasureSlots, SLOT_LENGTH, Slotted, TOKEN_BYTES,
};
use gtbr_traffic::{Capacity, Model, Shaper};
use leptos::prelude::*;

use crate::format;
use crate::history::Pace;
use crate::hold::Hold;
use crate::query::{Query, stale};
use crate::state::App;
use crate::table::Table;
use crate::ui::{Exports, NumberField, TextField, WorkStatus, stat};
use crate::views::traffic::notes::{approximation, notes};
use crate::views::traffic::shaper_text::ShaperInput;
use crate::views::traffic::standing::Standing;
use crate::views::{ShowView, View};

#[component]
pub(super) fn SlotModel() -> impl IntoView {
    let slotted = ShaperInput::get().query::<CutIntoSlots>();
    let capacity = Standing::new(Query::new(move || {
        Ok(MeasureSlots(slotted.read(|_, it| it.model.clone()).ok_or(Hold::Quietly)??))
    }));
    let table = move || {
        slotted.read(|_, read| capacity.read(|task, it| table(&read.shaper, &task.0, it)))?
    };
    view! {
        <WorkStatus of=[slotted.work, capacity.work] />
        {slotted.map(|_, slotted| coarser_tokens(slotted))}
        <div class="plots">
            <section class="card" aria-label="One packet a slot">
                <div class="row controls">
                    <TextField setting=SLOT_LENGTH />
                    <NumberField setting=HORIZON />
                    <NumberField setting=TOKEN_BYTES />
                </div>
                <div class="figures" data-stale=stale([slotted.work, capacity.work])>
                    {capacity.map(|MeasureSlots(model), capacity| figures(model, capacity))}
                </div>
                <div class="row foot">
                    <p class="note">
                        "The paper sends one packet of any length in each slot. These figures therefore \
                         depend on the slot length, which a real link does not have."
                    </p>
                    <Exports name="Shaper" work=[slotted.work, capacity.work] table />
                </div>
            </section>
            <div data-stale=stale(slotted.work)>{slotted.map(|_, it| it.model.as_ref().ok().map(regulator))}</div>
        </div>
    }
}

fn coarser_tokens(slotted: &Slotted) -> Option<AnyView> {
    let (app, bytes) = (App::get(), slotted.quicker_token_bytes?);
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
            {notes(&model.left_out)}
        </section>
    }
    .into_any()
}
