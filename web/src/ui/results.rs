//! Results as text: figures, tables, downloads and announcements.

use std::time::Duration;

use leptos::prelude::*;

use crate::history::address;
use crate::query::{Staleness, Work, stale};
use crate::state::App;
use crate::table::{Cell, Table};
use crate::{browser, format};

/// One named figure of a `<dl class="stats">`, marked with the colour of `tone` if it has one.
pub(crate) fn stat(
    tone: &'static str,
    name: &str,
    value: String,
    detail: impl ToString,
) -> AnyView {
    view! {
        <div class=tone>
            <dt>{name.to_owned()}</dt>
            <dd>{value} <small>{detail.to_string()}</small></dd>
        </div>
    }
    .into_any()
}

#[component]
pub(crate) fn TableView(#[prop(into)] label: String, table: Table) -> impl IntoView {
    const SHOWN_ROWS: usize = 500;

    let cell = |cell: &Cell| {
        let class = if matches!(cell, Cell::Number(_)) { "number" } else { "" };
        view! { <td class=class>{cell.text()}</td> }
    };
    let row = |row: &Vec<Cell>| view! { <tr>{row.iter().map(cell).collect_view()}</tr> };
    let heading = |(column, name): (usize, &String)| {
        let is_number =
            matches!(table.rows.first().and_then(|row| row.get(column)), Some(Cell::Number(_)));
        view! { <th scope="col" class=if is_number { "number" } else { "" }>{name.clone()}</th> }
    };
    let hidden_rows = table.rows.len().saturating_sub(SHOWN_ROWS) as u64;
    let rest = format!("{} more in the CSV file.", format::counted(hidden_rows, "row"));
    view! {
        <div class="table" role="group" aria-label=label tabindex="0">
            <table>
                <thead><tr>{table.columns.iter().enumerate().map(heading).collect_view()}</tr></thead>
                <tbody>{table.rows.iter().take(SHOWN_ROWS).map(row).collect_view()}</tbody>
            </table>
            {(hidden_rows > 0).then(|| view! { <p class="note">{rest}</p> })}
        </div>
    }
}

/// `name` after the link's title, if it has one.
pub(super) fn caption(app: App, name: &str) -> String {
    app.title().map_or(name.to_owned(), |title| format!("{}: {name}", title.trim()))
}

pub(super) fn file_stem(name: &str) -> String {
    let words = name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("-").to_ascii_lowercase()
}

/// The address of what is being saved, so that a file can be traced to its inputs.
pub(super) fn source(app: App) -> String {
    address(&app.link.read_untracked())
}

/// A stale result cannot be saved, as its file would pass for one of the present inputs.
pub(super) fn save_button(
    format: &'static str,
    name: Signal<&'static str>,
    staleness: Staleness,
    save: impl Fn() + 'static,
) -> AnyView {
    view! {
        <button
            aria-label=move || format!("Save as {format}: {}", name.get())
            disabled=move || staleness.get() == Some("plainly")
            on:click=move |_| _ = staleness.get().is_none().then(&save)
        >
            {format}
        </button>
    }
    .into_any()
}

/// Buttons that save a view's results.
#[component]
pub(crate) fn Exports(
    #[prop(into)] name: Signal<&'static str>,
    table: impl Fn() -> Option<Table> + Send + Sync + 'static,
    #[prop(into)] work: Vec<Work>,
) -> impl IntoView {
    exports(name, Signal::derive(table), stale(work))
}

fn exports(
    name: Signal<&'static str>,
    table: Signal<Option<Table>>,
    staleness: Staleness,
) -> AnyView {
    let app = App::get();
    let button = |format, extension, write: fn(App, &str, Table) -> String| {
        save_button(format, name, staleness, move || {
            if let Some(table) = table.get_untracked() {
                let name = name.get_untracked();
                let file = format!("{}.{extension}", file_stem(name));
                browser::download(&file, &write(app, name, table));
            }
        })
    };
    let buttons = [
        button("LaTeX", "tex", |app, name, table| table.latex(&caption(app, name), &source(app))),
        button("CSV", "csv", |app, _, table| table.with_source(&source(app)).csv()),
    ];
    view! { <div class="tools">{buttons}</div> }.into_any()
}

/// Reads `text` to screen readers once it has stopped changing.
#[component]
pub(crate) fn Announce(text: impl Fn() -> Option<String> + Send + Sync + 'static) -> impl IntoView {
    announce(Signal::derive(text))
}

fn announce(text: Signal<Option<String>>) -> AnyView {
    let settled = RwSignal::new(None);
    Effect::new(move |earlier: Option<Option<TimeoutHandle>>| {
        earlier.flatten().inspect(TimeoutHandle::clear);
        let text = text.get();
        set_timeout_with_handle(move || _ = settled.try_set(text), Duration::from_millis(600)).ok()
    });
    view! { <p class="unseen" role="status">{settled}</p> }.into_any()
}
