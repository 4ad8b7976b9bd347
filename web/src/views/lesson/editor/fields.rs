//! The editor's fields, which change the lesson and not a key of the link.

use leptos::prelude::*;

use crate::ui::alert;

pub(super) fn field(
    label: String,
    rows: u8,
    text: Signal<String>,
    typed: Callback<String>,
) -> AnyView {
    view! {
        <label class="field wide">
            <span>{label}</span>
            <textarea rows=rows prop:value=text on:input=move |event| typed.run(event_target_value(&event)) />
        </label>
    }
    .into_any()
}

/// A field whose text `enter` may refuse. It then keeps what was typed, beside the cause.
pub(super) fn checked(
    label: &'static str,
    placeholder: &'static str,
    stored: Signal<String>,
    enter: Callback<String, Result<(), String>>,
) -> AnyView {
    let (text, refusal) = (RwSignal::new(stored.get_untracked()), RwSignal::new(None));
    // What the typing has made of `stored`. Any other change comes from outside, as with Back.
    let entered = StoredValue::new(stored.get_untracked());
    Effect::new(move || {
        if stored.get() != entered.get_value() {
            entered.set_value(stored.get());
            text.set(stored.get());
            refusal.set(None);
        }
    });
    let type_in = move |event| {
        text.set(event_target_value(&event));
        refusal.set(enter.run(text.get()).err());
        entered.set_value(stored.get());
    };
    view! {
        <label class="field">
            <span>{label}</span>
            <input
                spellcheck="false"
                placeholder=placeholder
                aria-invalid=move || refusal.read().is_some().then_some("true")
                prop:value=text
                on:input=type_in
            />
        </label>
        {move || refusal.get().map(alert)}
    }
    .into_any()
}

pub(super) fn checkbox(
    label: &'static str,
    is_on: Signal<bool>,
    switch: Callback<bool>,
) -> AnyView {
    view! {
        <label class="switch">
            <input type="checkbox" prop:checked=is_on on:change=move |event| switch.run(event_target_checked(&event)) />
            {label}
        </label>
    }
    .into_any()
}

/// A drop-down list of `options`, after a first entry that stands for none of them.
pub(super) fn select(
    label: &'static str,
    none: Signal<String>,
    options: Vec<&'static str>,
    chosen: Signal<Option<usize>>,
    choose: Callback<Option<usize>>,
) -> AnyView {
    let option = |(index, name): (usize, &'static str)| {
        view! { <option value=index prop:selected=move || chosen.get() == Some(index)>{name}</option> }
    };
    view! {
        <label class="field wide">
            <span>{label}</span>
            <select on:change=move |event| choose.run(event_target_value(&event).parse().ok())>
                <option value="" prop:selected=move || chosen.get().is_none()>{none}</option>
                {options.into_iter().enumerate().map(option).collect_view()}
            </select>
        </label>
    }
    .into_any()
}
