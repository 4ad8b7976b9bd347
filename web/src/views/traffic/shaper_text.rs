//! The fields that describe a shaper, and how they were read. Both views use the same keys.

use gtbr_engine::traffic::{CBS, CIR, DIALECT, IS_LINE, LINE, PICK, ReadShaper};
use gtbr_engine::{FromLink, Task};
use gtbr_traffic::Shaper;
use leptos::ev;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::InputEvent;

use super::notes::notes;
use super::standing::Standing;
use crate::history::Pace;
use crate::hold::Hold;
use crate::query::Query;
use crate::state::App;
use crate::table::Table;
use crate::ui::{Choose, TableView, TextField, alert, automatic_menu, menu};

/// The link's shaper, read once for a whole view, so that what is wrong with it is said once.
#[derive(Clone, Copy)]
pub(in crate::views) struct ShaperInput {
    reading: Standing<ReadShaper>,
    pub(in crate::views) is_missing: Signal<bool>,
}

impl ShaperInput {
    pub(in crate::views) fn provide() -> Self {
        let reading = Standing::new(Query::<ReadShaper>::from_link());
        let is_missing = Memo::new(move |_| reading.read(|_, it| it.shaper.is_err()) == Some(true));
        let input = Self { reading, is_missing: is_missing.into() };
        provide_context(input);
        input
    }

    pub(super) fn get() -> Self {
        expect_context()
    }

    /// The task that the link asks about the shaper, while there is one.
    pub(super) fn query<T: Task + FromLink>(self) -> Standing<T> {
        let app = App::get();
        let task = move || if self.is_missing.get() { Err(Hold::Quietly) } else { app.task() };
        Standing::new(Query::new(task))
    }
}

/// Stands in place of a result: the shapers to pick from, or why none could be read.
#[component]
pub(in crate::views) fn MissingShaper() -> impl IntoView {
    let app = App::get();
    let button = move |(number, label): (u32, &String)| {
        let pick = move |_| app.set(Pace::Single, PICK.key, number);
        view! { <li><button on:click=pick>{label.clone()}</button></li> }
    };
    ShaperInput::get().reading.map(move |_, reading| {
        match &reading.shaper {
        Ok(_) => None,
        Err(_) if reading.is_unpicked => Some(view! {
            <section class="notice" aria-label="Several shapers">
                <p role="status">"This text has " {reading.labels.len()} " shapers. Pick one:"</p>
                <ol class="shapers">{(1..).zip(&reading.labels).map(button).collect_view()}</ol>
            </section>
        }.into_any()),
        Err(message) => Some(alert(message.clone())),
    }
    })
}

#[component]
pub(in crate::views) fn ShaperFields() -> impl IntoView {
    let app = App::get();
    let is_line = Memo::new(move |_| IS_LINE.get(app) != Ok(false));
    let values = || view! { <div class="row controls"><TextField setting=CIR /> <TextField setting=CBS /></div> };
    view! {
        <Choose setting=&IS_LINE />
        <Show when=move || is_line.get() fallback=values><PastedText /></Show>
    }
}

#[component]
fn PastedText() -> impl IntoView {
    let (app, reading) = (App::get(), ShaperInput::get().reading);
    // The last guess is kept while the dialect is set, so that its menu keeps the focus.
    let guessed = Memo::new(move |earlier: Option<&Option<&'static str>>| {
        let found = reading.read(|_, it| Some(it.shaper.as_ref().ok()?.dialect.label()));
        let is_guessed = reading.work.is_fresh.get() && DIALECT.get(app) == Ok(None);
        if is_guessed { found.flatten() } else { earlier.copied().flatten() }
    });
    let labels = Memo::new(move |_| {
        let labels = reading.read(|_, it| it.labels.clone()).unwrap_or_default();
        (labels.len() > 1 || app.text(PICK.key).is_some()).then_some(labels)
    });
    let picker = move || {
        let option = |(n, label): (u32, String)| (n.to_string(), format!("{n}: {label}"));
        let options = (1..).zip(labels.get()?).map(option).collect();
        let chosen = Signal::derive(move || app.text(PICK.key));
        Some(menu((PICK.key, PICK.label), "Pick one".to_owned(), options, chosen))
    };
    let enter = move |event: ev::Event| {
        let text = event_target_value(&event);
        // In any other text, the picked number may stand for another shaper.
        let is_same_text =
            is_one_key(&event) && text.lines().count() == LINE.get(app).lines().count();
        app.edit(Pace::Gradual, |link| {
            link.set(LINE.key, text);
            if !is_same_text {
                link.remove(PICK.key);
            }
        });
    };
    view! {
        <label class="field wide">
            <span>{LINE.label}</span>
            <textarea class="code" rows="3" spellcheck="false" prop:value=move || LINE.get(app) on:input=enter />
        </label>
        {move || automatic_menu(&DIALECT, guessed.get())}
        {picker}
    }
}

fn is_one_key(event: &ev::Event) -> bool {
    event.dyn_ref::<InputEvent>().is_some_and(|event| match event.input_type().as_str() {
        "insertText" => event.data().is_some_and(|typed| typed.chars().count() == 1),
        kind => kind.starts_with("deleteContent"),
    })
}

pub(super) fn how_it_was_read(shaper: &Shaper) -> AnyView {
    let mut table = Table::new(&["Value", "Written", "Read as"]);
    for reading in &shaper.readings {
        let meaning =
            reading.meaning.clone() + if reading.modelled { "" } else { ", not modelled" };
        table.push([reading.name.as_str().into(), reading.written.as_str().into(), meaning.into()]);
    }
    view! {
        <section class="card" data-testid="readings">
            <h2>"How the shaper was read: " {shaper.dialect.label()}</h2>
            <TableView label="How each value was read" table />
            {notes(&shaper.notes)}
        </section>
    }
    .into_any()
}
