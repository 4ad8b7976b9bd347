//! Results as text: figures, tables and announcements.

use std::time::Duration;

use leptos::prelude::*;

use crate::format;
use crate::query::{Work, stale};
use crate::table::{Cell, Table};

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
        let class = if cell.is_number() { "number" } else { "" };
        view! { <td class=class>{cell.text()}</td> }
    };
    let row = |row: &Vec<Cell>| view! { <tr>{row.iter().map(cell).collect_view()}</tr> };
    let heading = |(column, name): (usize, &String)| {
        let is_number =
            table.rows.first().and_then(|row| row.get(column)).is_some_and(Cell::is_number);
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

/// Reads `text` to screen readers once it has stopped changing.
#[component]
pub(crate) fn Announce(
    text: impl Fn() -> Option<String> + Send + Sync + 'static,
    /// The work that `text` tells of. While its answer is stale, nothing is said.
    #[prop(optional, into)]
    work: Vec<Work>,
) -> impl IntoView {
    let staleness = stale(work);
    let text = Memo::new(move |_| staleness.get().is_none().then(&text).flatten());
    let settled = RwSignal::new(None);
    Effect::new(move |earlier: Option<Option<TimeoutHandle>>| {
        earlier.flatten().inspect(TimeoutHandle::clear);
        // A search changes its text for longer than anyone should be left with the old one.
        settled.set(None);
        let text = text.get();
        set_timeout_with_handle(move || _ = settled.try_set(text), Duration::from_millis(600)).ok()
    });
    view! { <p class="unseen" role="status">{settled}</p> }
}
