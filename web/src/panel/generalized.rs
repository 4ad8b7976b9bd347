//! An increment and a depth for each slot, as lists.

use gtbr_core::Regulator;
use gtbr_input::{Field, List};
use leptos::html;
use leptos::prelude::*;

use super::error_of;
use crate::format;
use crate::history::Pace;
use crate::state::App;
use crate::ui::alert;

#[component]
pub(super) fn GeneralizedInputs(last_valid: Memo<Option<Regulator>>) -> impl IntoView {
    let app = App::get();
    let slots = move || last_valid.read().as_ref().map_or(0, Regulator::slots);
    // Rewriting the lists would discard one that is still being corrected.
    let is_wrong = move || app.regulator().is_err();
    let resize = move |slots: usize| {
        let Ok(regulator) = app.regulator() else { return };
        let (mut increments, mut depths) =
            (regulator.increments().to_vec(), regulator.depths().to_vec());
        let increment = increments.last().copied().unwrap_or(0);
        increments.resize(slots, increment);
        depths.resize(slots - 1, depths.last().copied().unwrap_or(increment));
        app.edit(Pace::Single, |link| link.set_lists(&increments, &depths));
    };
    let slots_error = error_of(Field::Slots);
    view! {
        <div class="slot-count">
            <span>"Slots " <var>"N"</var> " = " {move || format::grouped(slots())}</span>
            <button aria-label="Remove the last slot" disabled=move || is_wrong() || slots() < 2 on:click=move |_| resize(slots() - 1)>
                "−"
            </button>
            <button aria-label="Add a slot" disabled=is_wrong on:click=move |_| resize(slots() + 1)>"+"</button>
        </div>
        {move || slots_error.get().map(alert)}
        <PerSlot field=Field::Rate name="Increments" symbol="r" last_valid />
        <PerSlot field=Field::Depth name="Depths" symbol="B" last_valid />
        <p class="note">
            "A slot's increment is the number of tokens that arrive in it. Its depth is the most \
             that the bucket keeps for the next slot."
        </p>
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
    let total =
        move || format::grouped(values.read().iter().copied().map(u128::from).sum::<u128>());
    let enter = move |event| {
        app.edit(Pace::Gradual, |link| {
            link.remove(Field::Slots.key());
            link.set(field.key(), event_target_value(&event));
        });
    };
    let list = NodeRef::<html::Textarea>::new();
    let shorthand = RwSignal::new(None);
    Effect::new(move || {
        let (Some(list), text) = (list.get(), app.text(field.key()).unwrap_or_default()) else {
            return;
        };
        let is_typed = list.value() == text && list.matches(":focus") == Ok(true);
        if !is_typed {
            list.set_value(&readable(text, &values.read()));
        }
        shorthand.set(explain_shorthand(&list.value()));
    });
    let error = error_of(field);
    view! {
        <div class="per-slot">
            <label>
                <span>{name} " " <var>{symbol} <sub>"k"</sub></var> <small>"total " {total}</small></span>
                <textarea
                    rows="1"
                    spellcheck="false"
                    aria-invalid=move || error.read().is_some().to_string()
                    node_ref=list
                    on:input=enter
                />
            </label>
            {move || error.get().map(alert)}
            {move || shorthand.get().map(|text| view! { <p class="note">{text}</p> })}
        </div>
    }
}

/// The link's text for `values`, written out unless it is long. Any other text stays as it is.
fn readable(text: String, values: &[u64]) -> String {
    match text.parse() {
        Ok(List(listed)) if listed == values && !values.is_empty() => format::list(values),
        _ => text,
    }
}

/// What the first item of the form 4x8 in `list` means.
fn explain_shorthand(list: &str) -> Option<String> {
    list.split([',', ' ']).find_map(|item| {
        let (value, count) = item.split_once('x')?;
        let [value, count] = [value.parse::<u64>().ok()?, count.parse().ok()?];
        Some(format!("{item} stands for {value} in {}.", format::counted(count, "slot")))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_long_list_is_shortened_and_then_it_is_explained() {
        let lists = [("6x3", 3), ("6x15", 15), ("6,,x", 3)];
        let shown = lists.map(|(text, slots)| readable(text.to_owned(), &vec![6; slots]));
        assert_eq!(shown, ["6, 6, 6", "6x15", "6,,x"]);
        let notes = shown.map(|list| explain_shorthand(&list));
        assert_eq!(notes, [None, Some("6x15 stands for 6 in 15 slots.".to_owned()), None]);
    }
}
