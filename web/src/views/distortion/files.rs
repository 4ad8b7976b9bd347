//! Where a ladder comes from: dropped, chosen, or the example.

use std::cell::RefCell;

use gtbr_engine::distortion::{OF_THE_LADDER, Part};
use js_sys::Array;
use leptos::ev;
use leptos::prelude::*;
use wasm_bindgen::UnwrapThrowExt;
use web_sys::{File, FileList, HtmlInputElement};

use crate::file::OpenFile;
use crate::format;
use crate::history::Pace;
use crate::state::App;

/// Names the user's files, which no link holds. Without it, the link is about the example.
const OWN: &str = "ladder";
const EXAMPLE: &str = include_str!("../../../../examples/synthetic-ladder.csv");
const EXAMPLE_NAME: &str = "Example: a synthetic video in five encodings";

thread_local! {
    /// Every ladder of this visit, so that Back and other views lose none. A file is only a handle.
    static OPENED: RefCell<Vec<Ladder>> = const { RefCell::new(Vec::new()) };
}

/// Several files as one, which the worker takes apart again.
#[derive(Clone)]
pub(super) struct Ladder {
    name: String,
    pub(super) parts: Vec<Part>,
    pub(super) joined: OpenFile,
}

#[derive(Clone, Copy)]
pub(super) struct Files {
    app: App,
    /// The ladder that the link is about, unless it has yet to be chosen.
    pub(super) shown: Signal<Option<Ladder>, LocalStorage>,
    opened: Trigger,
}

impl Files {
    pub(super) fn new(app: App) -> Self {
        let (own, opened) = (Memo::new(move |_| app.text(OWN)), Trigger::new());
        let example = Ladder {
            name: EXAMPLE_NAME.into(),
            parts: vec![Part { name: "The example".into(), bytes: EXAMPLE.len() as u64 }],
            joined: OpenFile::of_text(EXAMPLE_NAME, EXAMPLE),
        };
        let shown = Signal::derive_local(move || {
            opened.track();
            let Some(name) = own.get() else { return Some(example.clone()) };
            OPENED.with_borrow(|all| all.iter().rfind(|ladder| ladder.name == name).cloned())
        });
        Self { app, shown, opened }
    }

    fn open(self, list: Option<FileList>) {
        let mut files: Vec<File> = list
            .iter()
            .flat_map(|list| (0..list.length()).filter_map(|index| list.get(index)))
            .collect();
        files.sort_by_cached_key(File::name);
        let parts: Vec<_> = files
            .iter()
            .map(|file| Part { name: file.name(), bytes: file.size() as u64 })
            .collect();
        let Some(first) = parts.first() else { return };
        let bytes = format::counted(parts.iter().map(|part| part.bytes).sum(), "byte");
        let name = match parts.len() - 1 {
            0 => format!("{}, {bytes}", first.name),
            more => format!("{} and {more} more, {bytes}", first.name),
        };
        let joined = File::new_with_blob_sequence(&Array::from_iter(&files), &name).unwrap_throw();
        OpenFile::read(joined, move |joined| {
            OPENED.with_borrow_mut(|all| all.push(Ladder { name: name.clone(), parts, joined }));
            self.show(Some(name));
            self.opened.notify();
        });
    }

    fn show(self, name: Option<String>) {
        self.app.edit(Pace::Single, |link| {
            // A link that waits for these very files has the right choices already.
            if link.get(OWN) != name.as_deref() {
                OF_THE_LADDER.into_iter().chain([OWN]).for_each(|key| link.remove(key));
            }
            name.into_iter().for_each(|name| link.set(OWN, name));
        });
    }

    /// What a link says about the files that it waits for.
    pub(super) fn awaited(self) -> Option<String> {
        self.app.text(OWN).filter(|_| self.shown.read().is_none())
    }
}

#[component]
pub(super) fn Source(files: Files) -> impl IntoView {
    let choose = move |event: ev::Event| {
        let input: HtmlInputElement = event_target(&event);
        files.open(input.files());
        // So that the same files can be chosen again once they have changed.
        input.set_value("");
    };
    let listeners = [
        window_event_listener(ev::dragover, |event| event.prevent_default()),
        window_event_listener(ev::drop, move |event| {
            event.prevent_default();
            files.open(event.data_transfer().and_then(|data| data.files()));
        }),
    ];
    on_cleanup(move || listeners.into_iter().for_each(WindowListenerHandle::remove));
    let name = move || files.shown.get().map_or("No files are open.".into(), |ladder| ladder.name);
    view! {
        <div class="drop">
            <p><b data-testid="file-name">{name}</b></p>
            <div class="row">
                <label class="button primary">"Choose files" <input class="unseen" type="file" multiple on:change=choose /></label>
                <button hidden=move || files.app.text(OWN).is_none() on:click=move |_| files.show(None)>"Show the example"</button>
            </div>
            <p class="note">
                "Choose or drop one table with a row for each frame and encoding, or one file for each \
                encoding, such as x264's logs. They never leave your browser."
            </p>
        </div>
    }
}
