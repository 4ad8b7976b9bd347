use gtbr_core::limits::Limit;
use leptos::ev::Event;
use leptos::prelude::*;
use wasm_bindgen::prelude::Closure;
use web_sys::HtmlInputElement;

use crate::browser;

/// Lets the user choose a file of at most `limit` bytes.
#[component]
pub(crate) fn OpenButton(
    label: &'static str,
    limit: &'static Limit,
    /// Gets the file's name and contents, or why it has none.
    #[prop(into)]
    opened: Callback<Result<(String, Vec<u8>), String>>,
) -> impl IntoView {
    let choose = move |event: Event| {
        let input: HtmlInputElement = event_target(&event);
        let Some(file) = input.files().and_then(|files| files.get(0)) else { return };
        // So that the same file can be chosen again once it has changed.
        input.set_value("");
        if let Err(error) = limit.check(file.size() as u64) {
            return opened.run(Err(error.to_string()));
        }
        let name = file.name();
        let read = Closure::once_into_js(move |bytes: Option<Vec<u8>>| {
            let unread = format!("The browser could not read “{name}”. Choose it again.");
            opened.try_run(bytes.map(|bytes| (name, bytes)).ok_or(unread));
        });
        browser::read_file(&file, &read);
    };
    view! { <label class="button">{label} <input class="unseen" type="file" on:change=choose /></label> }
}
