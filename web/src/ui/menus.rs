//! Controls that offer values for one key of the link.

use leptos::prelude::*;

use crate::history::Pace;
use crate::setting::Choice;
use crate::state::App;

/// Each option is its text in the link and its label.
pub(crate) type Options = Vec<(String, String)>;

/// A drop-down list whose first entry, `unset`, leaves the key out.
pub(crate) fn menu(
    (key, label): (&'static str, &'static str),
    unset: String,
    options: Options,
    chosen: Signal<Option<String>>,
) -> AnyView {
    let app = App::get();
    let option = |(text, label): (String, String)| {
        let value = text.clone();
        view! { <option value=value prop:selected=move || chosen.get().unwrap_or_default() == text>{label}</option> }
    };
    let choose = move |event| {
        let text = event_target_value(&event);
        app.set_or_remove(Pace::Single, key, (!text.is_empty()).then_some(&text));
    };
    let options = [(String::new(), unset)].into_iter().chain(options);
    view! {
        <label class="field">
            <span>{label}</span>
            <select on:change=choose>{options.map(option).collect_view()}</select>
        </label>
    }
    .into_any()
}

/// A menu for a choice that is automatic by default. `found` is what was then chosen.
pub(crate) fn automatic_menu<T>(setting: &'static Choice<T>, found: Option<&str>) -> AnyView {
    let (app, key) = (App::get(), setting.key);
    let options = setting.options[1..].iter().map(|&(_, text, label)| (text.into(), label.into()));
    let chosen = Signal::derive(move || app.text(key));
    menu((key, setting.label), automatic(found), options.collect(), chosen)
}

pub(crate) fn automatic(found: Option<&str>) -> String {
    found.map_or("Automatic".to_owned(), |found| format!("{found} (automatic)"))
}

/// Small buttons under a text field, each of which fills it in.
pub(crate) fn suggestions(key: &'static str, label: &'static str, options: Options) -> AnyView {
    let app = App::get();
    let button = |(text, label): (String, String)| {
        let text = StoredValue::new(text);
        let is_pressed = move || (app.text(key).as_ref() == Some(&*text.read_value())).to_string();
        view! { <button aria-pressed=is_pressed on:click=move |_| app.set(Pace::Single, key, text.get_value())>{label}</button> }
    };
    let buttons = options.into_iter().map(button).collect_view();
    view! { <div class="suggestions" role="group" aria-label=label>{buttons}</div> }.into_any()
}
