//! The fields that describe a shaper, and how they were read. Both views use the same keys.

use gtbr_engine::traffic::{CBS, CIR, DIALECT, IS_LINE, LINE, PICK, ReadShaper};
use gtbr_traffic::Shaper;
use leptos::prelude::*;

use super::notes::notes;
use crate::query::Query;
use crate::state::App;
use crate::table::Table;
use crate::ui::{Choose, TableView, TextArea, TextField, automatic_menu, menu};

#[component]
pub(super) fn ShaperFields() -> impl IntoView {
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
    let app = App::get();
    let reading = Query::<ReadShaper>::from_link();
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
    view! {
        <TextArea setting=LINE class="code" />
        {move || automatic_menu(&DIALECT, guessed.get())}
        {picker}
    }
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
