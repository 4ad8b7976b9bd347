use std::time::Duration;

use leptos::html;
use leptos::prelude::*;
use wasm_bindgen::prelude::Closure;
use web_sys::HtmlDialogElement;

use super::qr::qr_code;
use super::{Mode, NAME, in_mode};
use crate::browser;
use crate::history::{Pace, address};
use crate::setting::Text;
use crate::state::{App, TITLE};
use crate::ui::TextField;
use crate::views::View;

#[component]
pub(super) fn CopyButton(label: &'static str, text: Signal<String>) -> impl IntoView {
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

#[component]
pub(super) fn Share() -> impl IntoView {
    let app = App::get();
    let dialog = NodeRef::<html::Dialog>::new();
    let is_open = RwSignal::new(false);
    let open = move |_| {
        is_open.set(true);
        dialog.get().map(|dialog| dialog.show_modal());
    };
    let close = move || _ = dialog.get().inspect(HtmlDialogElement::close);

    // Who scans the code on the wall wants the page for a phone.
    let link =
        Signal::derive(move || address(&in_mode(&View::spelled_out(&app.link.read()), Mode::Full)));
    let snippet = Signal::derive(move || {
        let source = address(&in_mode(&app.link.read(), Mode::Embed));
        let source = source.replace('&', "&amp;").replace('"', "&quot;");
        format!(
            r#"<iframe src="{source}" title="{NAME}" width="100%" height="720" style="border:0"></iframe>"#
        )
    });
    let copyable = |name: &'static str, label, text: Signal<String>| {
        view! {
            <div class="row">
                <label class="field wide"><span>{name}</span> <input readonly prop:value=text /></label>
                <CopyButton label text />
            </div>
        }
    };
    let present = move |_| {
        close();
        app.replace(Pace::Single, in_mode(&app.link.get(), Mode::Present));
    };
    let print = move |_| {
        close();
        window().print().ok();
    };
    view! {
        <button on:click=open>"Share"</button>
        <dialog aria-label="Share" node_ref=dialog on:close=move |_: web_sys::Event| _ = is_open.try_set(false)>
            <header><h2>"Share this view"</h2> <button on:click=move |_| close()>"Close"</button></header>
            <Show when=move || is_open.get()>
                {move || qr_code(&link.read())}
                <TextField setting=Text::optional(TITLE, "Title", "Shown on the page and in saved plots") />
                {copyable("Link", "Copy the link", link)}
                {copyable("Embed in a page", "Copy the HTML", snippet)}
                <div class="row">
                    <button on:click=present>"Projector mode"</button>
                    <button on:click=print>"Print"</button>
                </div>
            </Show>
        </dialog>
    }
}
