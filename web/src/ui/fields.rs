//! Controls that edit one key of the link.

use leptos::html;
use leptos::prelude::*;

use super::alert;
use crate::history::Pace;
use crate::setting::{Choice, Flag, Number, Text};
use crate::state::App;

/// An input that shows `text`, but leaves alone what is being typed when that reads the same.
pub(crate) fn follow_text(text: Signal<String>) -> NodeRef<html::Input> {
    let input = NodeRef::<html::Input>::new();
    Effect::new(move || {
        let text = text.get();
        input.get().filter(|input| input.value() != text).inspect(|input| input.set_value(&text));
    });
    input
}

/// A style that tells a field how many characters it must have room for.
pub(super) fn room_for(text: Signal<String>) -> impl Fn() -> String {
    move || format!("--characters:{}", text.read().chars().count())
}

/// A row of buttons of which one is pressed.
#[component]
pub(crate) fn Buttons(
    label: &'static str,
    options: Vec<&'static str>,
    #[prop(into)] chosen: Signal<Option<usize>>,
    #[prop(into)] choose: Callback<usize>,
) -> impl IntoView {
    let button = |(index, name)| {
        let is_pressed = move || (chosen.get() == Some(index)).to_string();
        view! { <button aria-pressed=is_pressed on:click=move |_| choose.run(index)>{name}</button> }
    };
    view! {
        <div class="segments" role="group" aria-label=label>
            {options.into_iter().enumerate().map(button).collect_view()}
        </div>
    }
}

#[component]
pub(crate) fn Choose<T: Copy + PartialEq + Send + Sync + 'static>(
    setting: &'static Choice<T>,
) -> impl IntoView {
    let app = App::get();
    let Choice { key, label, options } = *setting;
    let chosen = move || {
        let value = setting.get(app).ok()?;
        options.iter().position(|option| option.0 == value)
    };
    view! {
        <div class="field">
            <span aria-hidden="true">{label}</span>
            <Buttons
                label
                options=options.iter().map(|option| option.2).collect()
                chosen=Signal::derive(chosen)
                choose=move |index: usize| app.set(Pace::Single, key, options[index].1)
            />
        </div>
    }
}

#[component]
pub(crate) fn Switch(setting: Flag) -> impl IntoView {
    let app = App::get();
    let toggle = move |event| {
        app.set_or_remove(Pace::Single, setting.key, event_target_checked(&event).then_some("1"));
    };
    view! {
        <label class="switch">
            <input type="checkbox" prop:checked=move || setting.get(app) on:change=toggle />
            {setting.label}
        </label>
    }
}

#[component]
pub(crate) fn NumberField(
    setting: Number,
    #[prop(optional, into)] error: Signal<Option<String>>,
) -> impl IntoView {
    let (app, Number { key, label, default, .. }) = (App::get(), setting);
    let text = Signal::derive(move || app.text(key).unwrap_or(default.to_string()));
    field(Text::new(key, label, ""), text, "number", error)
}

#[component]
pub(crate) fn TextField(
    setting: Text,
    #[prop(optional, into)] error: Signal<Option<String>>,
) -> impl IntoView {
    let app = App::get();
    field(setting, Signal::derive(move || setting.get(app)), "text", error)
}

fn field(
    setting: Text,
    text: Signal<String>,
    kind: &'static str,
    error: Signal<Option<String>>,
) -> AnyView {
    let app = App::get();
    view! {
        <label class="field">
            <span>{setting.label}</span>
            <input
                type=kind
                placeholder=setting.placeholder
                spellcheck="false"
                style=room_for(text)
                aria-invalid=move || error.read().is_some().then_some("true")
                node_ref=follow_text(text)
                on:input=move |event| app.enter(setting, event_target_value(&event))
            />
        </label>
        {move || error.get().map(alert)}
    }
    .into_any()
}

#[component]
pub(crate) fn TextArea(setting: Text, #[prop(optional)] class: &'static str) -> impl IntoView {
    let app = App::get();
    view! {
        <label class="field wide">
            <span>{setting.label}</span>
            <textarea
                class=class
                rows="2"
                spellcheck="false"
                prop:value=move || setting.get(app)
                on:input=move |event| app.enter(setting, event_target_value(&event))
            />
        </label>
    }
}
