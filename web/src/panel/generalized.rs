//! An increment and a depth for each slot, as bars and as lists.

use gtbr_core::Regulator;
use gtbr_input::Field;
use leptos::prelude::*;

use super::{error_of, steady_while_dragging};
use crate::format;
use crate::history::Pace;
use crate::state::App;
use crate::ui::{Slider, alert};

/// With more slots than this, bars are too thin to hold.
const MOST_BARS: usize = 32;

#[component]
pub(super) fn GeneralizedInputs(last_valid: Memo<Option<Regulator>>) -> impl IntoView {
    let app = App::get();
    let slots = move || last_valid.read().as_ref().map_or(0, Regulator::slots);
    let resize = move |slots: usize| {
        edit_lists(app, last_valid, Pace::Single, &|increments, depths| {
            let increment = increments.last().copied().unwrap_or(0);
            increments.resize(slots, increment);
            depths.resize(slots - 1, depths.last().copied().unwrap_or(increment));
        });
    };
    let slots_error = error_of(Field::Slots);
    view! {
        <div class="slot-count">
            <span>"Slots " <var>"N"</var> " = " {move || format::grouped(slots())}</span>
            <button aria-label="Remove the last slot" disabled=move || slots() < 2 on:click=move |_| resize(slots() - 1)>
                "−"
            </button>
            <button aria-label="Add a slot" disabled=move || slots() == 0 on:click=move |_| resize(slots() + 1)>"+"</button>
        </div>
        {move || slots_error.get().map(alert)}
        <PerSlot field=Field::Rate name="Increments" symbol="r" last_valid />
        <PerSlot field=Field::Depth name="Depths" symbol="B" last_valid />
        <p class="note">"Drag a bar, or type or paste a list. 3x4 means 3, 3, 3, 3."</p>
    }
}

#[component]
fn PerSlot(
    field: Field,
    name: &'static str,
    symbol: &'static str,
    last_valid: Memo<Option<Regulator>>,
) -> impl IntoView {
    let app = App::get();
    let values = Memo::new(move |_| match (&*last_valid.read(), field) {
        (Some(regulator), Field::Rate) => regulator.increments().to_vec(),
        (Some(regulator), _) => regulator.depths().to_vec(),
        (None, _) => Vec::new(),
    });
    let top = steady_while_dragging(move || {
        let highest = values.read().iter().copied().max().unwrap_or(0);
        (highest + highest / 4 + 1).next_multiple_of(4).max(8)
    });
    let bar = move |slot: usize| {
        let value = move || values.read().get(slot).copied().unwrap_or(0);
        let slide = move |value| {
            edit_lists(app, last_valid, Pace::Gradual, &|increments, depths| {
                (if field == Field::Rate { increments } else { depths })[slot] = value;
            });
        };
        let reading = Signal::derive(move || [0, value(), top.get()]);
        view! { <Slider label=format!("{symbol}{}", format::subscript(slot)) reading slide /> }
    };
    let bars =
        move || 0..Some(values.read().len()).filter(|&count| count <= MOST_BARS).unwrap_or(0);
    let total =
        move || format::grouped(values.read().iter().copied().map(u128::from).sum::<u128>());
    let enter = move |event| {
        app.edit(Pace::Gradual, |link| {
            link.remove(Field::Slots.key());
            link.set(field.key(), event_target_value(&event));
        });
    };
    let error = error_of(field);
    view! {
        <div class="per-slot">
            <label>
                <span>{name} " " <var>{symbol} <sub>"k"</sub></var> <small>"total " {total}</small></span>
                <textarea
                    rows="1"
                    spellcheck="false"
                    aria-invalid=move || error.read().is_some().to_string()
                    prop:value=move || app.text(field.key()).unwrap_or_default()
                    on:input=enter
                />
            </label>
            {move || error.get().map(alert)}
            <div class="bars" role="group" aria-label=format!("Bars of {symbol}")>
                <For each=bars key=|&slot| slot children=bar />
            </div>
        </div>
    }
}

type ListChange<'a> = &'a dyn Fn(&mut Vec<u64>, &mut Vec<u64>);

fn edit_lists(app: App, last_valid: Memo<Option<Regulator>>, pace: Pace, change: ListChange) {
    if let Some(regulator) = last_valid.get_untracked() {
        let (mut increments, mut depths) =
            (regulator.increments().to_vec(), regulator.depths().to_vec());
        change(&mut increments, &mut depths);
        app.edit(pace, |link| link.set_lists(&increments, &depths));
    }
}
