//! Where the trace comes from: dropped, chosen, pasted, or the example.

use gtbr_engine::traffic::{FileStamp, OWN};
use leptos::ev;
use leptos::prelude::*;
use web_sys::{FileList, HtmlInputElement};

use super::file_choices::{self, PASTED};
use crate::file::{OpenFile, ResultsOf};
use crate::history::Pace;
use crate::state::App;

const TYPED: &str = "Typed text";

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
    let app = App::get();
    let id = Memo::new(move |_| file.read().as_ref().map(|file| file.id));
    let with_result = move |file: OpenFile| {
        let loaded = StoredValue::new(file.stamp.clone());
        provide_context(ResultsOf(loaded));
        view! { {other_file(app, loaded)} {show(&file)} }
    };
    (move || match id.get().and(file.get_untracked()) {
        Some(file) => untrack(|| with_result(file).into_any()),
        None => view! { <p class="notice" role="status">{move || wanted_file(app)}</p> }.into_any(),
    })
    .into_any()
}

fn wanted_file(app: App) -> String {
    let file = FileStamp::named_by(app).map_or("a file".to_owned(), |file| file.to_string());
    format!("This result needs {file}. A link holds no file, so choose it or drop it on this page.")
}

/// Warns while the link is not known to be for the `loaded` file, and offers to make it so.
fn other_file(app: App, loaded: StoredValue<FileStamp>) -> AnyView {
    let doubt = Memo::new(move |_| {
        app.text(OWN)?;
        if FileStamp::named_by(app).is_some() {
            return loaded.read_value().mismatch(app);
        }
        let name = &loaded.read_value().name;
        Some(format!("The link does not say which file it is for. Check that it is “{name}”."))
    });
    let has_choices = move || file_choices::has_choices(&app.link.read());
    let keep =
        move |_| app.edit(Pace::Single, |link| file_choices::adopt(link, &loaded.read_value()));
    let afresh = move |_| {
        app.edit(Pace::Single, |link| file_choices::switch(link, Some(&loaded.read_value())));
    };
    let warning = move |doubt: String| {
        view! {
            <div class="alert other-file" role="status" data-testid="other-file">
                <p>{doubt} <Show when=has_choices>" It is read with the link's filter and columns."</Show></p>
                <div class="row">
                    <button on:click=keep>"Make the link for this file"</button>
                    <button hidden=move || !has_choices() on:click=afresh>"Start afresh with this file"</button>
                </div>
            </div>
        }
    };
    (move || doubt.get().map(warning)).into_any()
}

fn load(app: App, pace: Pace, file: OpenFile) {
    // Of two files chosen in quick succession, the first may take longer to open.
    if app.file.read_untracked().as_ref().is_none_or(|loaded| loaded.id < file.id) {
        app.edit(pace, |link| file_choices::load(link, &file.stamp));
        app.file.set(Some(file));
    }
}

/// Whether there was a file to load.
fn load_first(app: App, files: Option<FileList>) -> bool {
    let first = files.and_then(|files| files.get(0));
    first.map(|file| OpenFile::read(file, move |file| load(app, Pace::Single, file))).is_some()
}

#[component]
pub(super) fn Source(file: ShownFile) -> impl IntoView {
    let app = App::get();
    let choose = move |event: ev::Event| {
        let input: HtmlInputElement = event_target(&event);
        load_first(app, input.files());
        // So that the same file can be chosen again once it has changed.
        input.set_value("");
    };
    let listeners = [
        window_event_listener(ev::dragover, |event| event.prevent_default()),
        window_event_listener(ev::drop, move |event| {
            event.prevent_default();
            load_first(app, event.data_transfer().and_then(|data| data.files()));
        }),
    ];
    on_cleanup(move || listeners.into_iter().for_each(WindowListenerHandle::remove));

    let name = move || match (&*file.read(), FileStamp::named_by(app)) {
        (Some(file), _) => file.stamp.name.clone(),
        (None, Some(named)) => format!("This link is for {:.200}. Choose it here.", named.name),
        (None, None) => "This link is for a file, which no link holds. Choose it here.".to_owned(),
    };
    let show_example = move |_| app.edit(Pace::Single, |link| file_choices::switch(link, None));
    view! {
        <div class="drop">
            <p><b data-testid="file-name">{name}</b></p>
            <div class="row">
                <label class="button primary">"Choose a file" <input class="unseen" type="file" on:change=choose /></label>
                <button hidden=move || app.text(OWN).is_none() on:click=show_example>"Show the example"</button>
            </div>
            <PasteBox />
            <p class="note">"It can be a pcap or pcapng capture, a table, a list of sizes or an encoder's log. The file never leaves your browser."</p>
        </div>
    }
}

/// What is typed here is read at once, unless that would put away a file.
#[component]
fn PasteBox() -> impl IntoView {
    let (app, typed) = (App::get(), RwSignal::new(String::new()));
    let has_file = move || app.file.read().as_ref().is_some_and(|file| file.stamp.name != TYPED);
    let has_text = move || !typed.read().trim().is_empty();
    let take_typed = move |pace| load(app, pace, OpenFile::of_text(TYPED, &typed.read()));
    let type_in = move |event| {
        typed.set(event_target_value(&event));
        if has_text() && !has_file() {
            take_typed(Pace::Gradual);
        }
    };
    let paste = move |event: ev::ClipboardEvent| {
        // Thousands of lines in a text box would freeze the page.
        event.prevent_default();
        let data = event.clipboard_data().filter(|data| !load_first(app, data.files()));
        let text = data.and_then(|data| data.get_data("text").ok()).unwrap_or_default();
        if !text.trim().is_empty() {
            load(app, Pace::Single, OpenFile::of_text(PASTED, &text));
        }
    };
    view! {
        <textarea rows="2" aria-label="Paste a trace" placeholder="or drop it, or paste it here" on:paste=paste on:input=type_in />
        <button hidden=move || !(has_text() && has_file()) on:click=move |_| take_typed(Pace::Single)>"Read this text instead"</button>
    }
}
