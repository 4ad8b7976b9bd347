use std::time::Duration;

use leptos::prelude::*;
use wasm_bindgen::prelude::Closure;

use crate::browser;

#[component]
pub(crate) fn CopyButton(label: &'static str, text: Signal<String>) -> impl IntoView {
    let shown = RwSignal::new(label);
    let copy = move |_| {
        let done = Closure::once_into_js(move |is_copied: bool| {
            shown.try_set(if is_copied { "Copied" } else { "Copying is blocked here" });
            set_timeout(move || _ = shown.try_set(label), Duration::from_secs(2));
        });
        browser::copy(&text.get(), &done);
    };
    view! { <button class="copy" aria-live="polite" on:click=copy>{shown}</button> }
}
