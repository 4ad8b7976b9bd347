//! Where the trace comes from: dropped, chosen, pasted, or the example.

use gtbr_engine::traffic::OF_THE_FILE;
use leptos::ev;
use leptos::prelude::*;
use web_sys::{FileList, HtmlInputElement};

use crate::file::OpenFile;
use crate::history::Pace;
use crate::state::App;

/// Present once the link's choices are for a file of the user's, not for the example.
const OWN: &str = "own";

/// Both have the times in their first column and the sizes in their third.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Example {
    Video,
    Packets,
}

impl Example {
    fn open(self) -> OpenFile {
        match self {
            Self::Video => OpenFile::of_text(
                "Example: synthetic video frames",
                include_str!("../../../../examples/synthetic-video.csv"),
            ),
            Self::Packets => OpenFile::of_text(
                "Example: synthetic packets between two hosts",
                include_str!("../../../../examples/synthetic-packets.csv"),
            ),
        }
    }
}

pub(super) type ShownFile = Signal<Option<OpenFile>, LocalStorage>;

/// The user's file or, until there is one, the example.
pub(super) fn shown_file(app: App, example: Signal<Example>) -> ShownFile {
    let examples = [Example::Video, Example::Packets].map(Example::open);
    let is_own = Memo::new(move |_| app.text(OWN).is_some());
    Signal::derive_local(move || match is_own.get() {
        true => app.file.get(),
        false => Some(examples[example.get() as usize].clone()),
    })
}

/// Gives each file a view of its own, so that no result outlives its file.
pub(super) fn for_each_file(file: ShownFile, show: fn(&OpenFile) -> AnyView) -> AnyView {
    let id = Memo::new(move |_| file.read().as_ref().map(|file| file.id));
    (move || id.get().and(file.get_untracked()).map(|file| untrack(|| show(&file)))).into_any()
}

#[component]
pub(super) fn Source(file: ShownFile) -> impl IntoView {
    let app = App::get();
    let show = move |new: Option<OpenFile>| {
        // A link that waits for its file has the right choices already.
        let is_awaited = new.is_some() && file.read_untracked().is_none();
        app.edit(Pace::Single, |link| {
            OF_THE_FILE.into_iter().filter(|_| !is_awaited).for_each(|key| link.remove(key));
            if new.is_some() { link.set(OWN, "1") } else { link.remove(OWN) }
        });
        if new.is_some() {
            app.file.set(new);
        }
    };
    let open = move |files: Option<FileList>| {
        let first = files.and_then(|files| files.get(0));
        first.map(|file| show(Some(OpenFile::new(file.name(), file.into())))).is_some()
    };
    let choose = move |event: ev::Event| {
        let input: HtmlInputElement = event_target(&event);
        open(input.files());
        // So that the same file can be chosen again once it has changed.
        input.set_value("");
    };
    let paste = move |event: ev::ClipboardEvent| {
        // Thousands of lines in a text box would freeze the page.
        event.prevent_default();
        if let Some(data) = event.clipboard_data().filter(|data| !open(data.files())) {
            show(Some(OpenFile::of_text(
                "Pasted text",
                &data.get_data("text").unwrap_or_default(),
            )));
        }
    };
    let type_in =
        move |event| show(Some(OpenFile::of_text("Typed text", &event_target_value(&event))));
    let listeners = [
        window_event_listener(ev::dragover, |event| event.prevent_default()),
        window_event_listener(ev::drop, move |event| {
            event.prevent_default();
            open(event.data_transfer().and_then(|data| data.files()));
        }),
    ];
    on_cleanup(move || listeners.into_iter().for_each(WindowListenerHandle::remove));

    let name = move || {
        let missing = || {
            "This link's choices are for a file, which no link holds. Choose it here.".to_owned()
        };
        file.read().as_ref().map_or_else(missing, |file| file.name.clone())
    };
    view! {
        <div class="drop">
            <p><b data-testid="file-name">{name}</b></p>
            <div class="row">
                <label class="button primary">"Choose a file" <input class="unseen" type="file" on:change=choose /></label>
                <button hidden=move || app.text(OWN).is_none() on:click=move |_| show(None)>"Show the example"</button>
            </div>
            <textarea rows="2" aria-label="Paste a trace" placeholder="or drop it, or paste it here" on:paste=paste on:input=type_in />
            <p class="note">"It can be a pcap or pcapng capture, a table or a list of sizes. The file never leaves your browser."</p>
        </div>
    }
}
