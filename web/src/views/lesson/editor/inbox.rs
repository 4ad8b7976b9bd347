//! The hand-ins that a teacher has pasted or dropped.

use gtbr_engine::lesson::Source;
use gtbr_engine::limits::HAND_IN_BYTES;
use gtbr_engine::{decode, encode};
use leptos::ev;
use leptos::prelude::*;
use wasm_bindgen::prelude::Closure;
use web_sys::{FileList, HtmlInputElement};

use crate::browser;
use crate::format::counted;
use crate::tab::Kept;

#[derive(Clone, Copy)]
pub(super) struct Inbox {
    pasted: Kept,
    /// Encoded, with a letter for each byte.
    files: Kept,
}

impl Inbox {
    pub(super) fn new() -> Self {
        Self { pasted: Kept::new("pasted-hand-ins"), files: Kept::new("hand-in-files") }
    }

    fn files(self) -> Vec<Source> {
        let bytes: Vec<_> = self.files.text.read().chars().map(|letter| letter as u8).collect();
        decode(&bytes).unwrap_or_default()
    }

    pub(super) fn sources(self) -> Vec<Source> {
        let pasted = Some(self.pasted.text.get()).filter(|text| !text.trim().is_empty());
        let pasted =
            pasted.map(|text| Source { name: "The pasted text".to_owned(), text: Ok(text) });
        pasted.into_iter().chain(self.files()).collect()
    }

    /// A file that is dropped again changes nothing.
    fn add(self, new: Vec<Source>) {
        let mut files = untrack(|| self.files());
        let new: Vec<_> = new.into_iter().filter(|file| !files.contains(file)).collect();
        files.extend(new);
        self.files.set(encode(&files).into_iter().map(char::from).collect());
    }

    /// Adds the files once all are read, in the order of their names.
    fn open(self, files: Option<FileList>) {
        let Some(files) = files else { return };
        let (count, read) = (files.length() as usize, ArcStoredValue::new(Vec::<Source>::new()));
        for file in (0..files.length()).filter_map(|index| files.get(index)) {
            let (name, read) = (file.name(), read.clone());
            let done = move |bytes| {
                let mut read = read.write_value();
                read.push(Source::of_file(name, bytes));
                if read.len() == count && !self.files.text.is_disposed() {
                    read.sort_unstable_by(|one, other| one.name.cmp(&other.name));
                    self.add(std::mem::take(&mut read));
                }
            };
            if let Err(error) = HAND_IN_BYTES.check(file.size() as u64) {
                done(Err(error.to_string()));
                continue;
            }
            let unread = "The browser could not read it. If it is a folder, drop the files in it.";
            let done = move |bytes: Option<Vec<u8>>| done(bytes.ok_or(unread.to_owned()));
            browser::read_file(&file, &Closure::once_into_js(done));
        }
    }

    pub(super) fn view(self) -> AnyView {
        let choose = move |event: ev::Event| {
            let input: HtmlInputElement = event_target(&event);
            self.open(input.files());
            // So that the same file can be chosen again once it has changed.
            input.set_value("");
        };
        let listeners = [
            window_event_listener(ev::dragover, |event| event.prevent_default()),
            window_event_listener(ev::drop, move |event| {
                let files = event.data_transfer().and_then(|data| data.files());
                if files.as_ref().is_some_and(|files| files.length() > 0) {
                    event.prevent_default();
                    self.open(files);
                }
            }),
        ];
        on_cleanup(move || listeners.into_iter().for_each(WindowListenerHandle::remove));
        let count = Memo::new(move |_| self.files().len() as u64);
        view! {
            <div class="drop">
                <label class="field wide">
                    <span>"Paste the hand-ins here. Whole mails will do."</span>
                    <textarea
                        class="code pasted"
                        spellcheck="false"
                        prop:value=self.pasted.text
                        on:input=move |event| self.pasted.set(event_target_value(&event))
                    />
                </label>
                <div class="row">
                    <label class="button">"Choose files" <input class="unseen" type="file" multiple on:change=choose /></label>
                    <span class="note">"or drop them on this page."</span>
                    <button hidden=move || count.get() == 0 on:click=move |_| self.files.set(String::new())>
                        "Take out " {move || counted(count.get(), "file")}
                    </button>
                </div>
                <p class="note" hidden=move || self.pasted.lasts.get() && self.files.lasts.get()>
                    "The browser cannot keep these hand-ins over a reload, so save the marks first."
                </p>
            </div>
        }
        .into_any()
    }
}
