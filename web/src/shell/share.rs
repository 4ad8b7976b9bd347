use leptos::prelude::*;

use super::NAME;
use super::dialog::{Dialog, close};
use super::qr::qr_code;
use super::reach::Reach;
use crate::history::{Pace, address};
use crate::mode::Mode;
use crate::setting::Text;
use crate::state::{App, TITLE};
use crate::ui::{CopyButton, TextField};
use crate::views::{AddStep, View, handout_of};

#[component]
pub(super) fn Share() -> impl IntoView {
    let app = App::get();
    let dialog = NodeRef::new();
    // Who scans the code on the wall wants the page for a phone.
    let link =
        Signal::derive(move || address(&Mode::Full.link(&View::spelled_out(&app.link.read()))));
    let snippet = Signal::derive(move || {
        let source = address(&Mode::Embed.link(&app.link.read()));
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
        close(dialog);
        app.replace(Pace::Single, Mode::Present.link(&app.link.get()));
    };
    let print = move |_| {
        close(dialog);
        // A lesson is printed whole, and not the one step that is open.
        match handout_of(&app.link.get()) {
            Some(handout) => app.replace(Pace::Single, handout),
            None => _ = window().print(),
        }
    };
    view! {
        <Dialog name="Share" title="Share this view" dialog>
            {Reach::of_the_page().warning().map(|text| view! { <p class="notice" data-testid="reach">{text}</p> })}
            {move || qr_code(&link.read())}
            <TextField setting=Text::optional(TITLE, "Title", "Shown on the page and in saved plots") />
            {copyable("Link", "Copy the link", link)}
            {copyable("Embed in a page", "Copy the HTML", snippet)}
            <div class="row">
                <button on:click=present>"Projector mode"</button>
                <button on:click=print>"Print"</button>
                <AddStep then=move |()| close(dialog) />
            </div>
        </Dialog>
    }
}
