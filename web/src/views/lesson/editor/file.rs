//! A lesson as a file, for when its link is too long for a QR code or a message.

use gtbr_engine::lesson::Lesson;
use gtbr_engine::limits::LESSON_BYTES;
use leptos::ev::Event;
use leptos::prelude::*;
use wasm_bindgen::prelude::Closure;
use web_sys::HtmlInputElement;

use crate::browser;

#[component]
pub(super) fn OpenLesson(#[prop(into)] opened: Callback<Result<Lesson, String>>) -> impl IntoView {
    let choose = move |event: Event| {
        let input: HtmlInputElement = event_target(&event);
        let Some(file) = input.files().and_then(|files| files.get(0)) else { return };
        // So that the same file can be chosen again once it has changed.
        input.set_value("");
        let size = file.size() as u64;
        if let (true, Err(error)) = (size > Lesson::most_file_bytes(), LESSON_BYTES.check(size)) {
            return opened.run(Err(error.to_string()));
        }
        let read = Closure::once_into_js(move |bytes: Option<Vec<u8>>| {
            opened.try_run(match bytes {
                Some(bytes) => Lesson::from_file(&bytes).map_err(|error| error.to_string()),
                None => Err("The browser could not read the file. Choose it again.".to_owned()),
            });
        });
        browser::read_file(&file, &read);
    };
    view! {
        <label class="button">"Open a lesson file" <input class="unseen" type="file" on:change=choose /></label>
    }
}
