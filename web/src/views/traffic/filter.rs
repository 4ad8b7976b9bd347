//! Which of a file's rows are kept. A capture holds both directions, and a shaper sees only one.

use gtbr_engine::traffic::{FILTERS, SuggestFilters, filters_in};
use leptos::prelude::*;

use super::columns::Reader;
use crate::format;
use crate::history::Pace;
use crate::state::App;
use crate::ui::TextField;

#[component]
pub(super) fn Filter(reader: Reader) -> impl IntoView {
    let app = App::get();
    let buttons = reader.query::<SuggestFilters>(false.into()).map(move |_, filters| {
        filters.iter().map(|(filter, rows)| button(app, filter, *rows)).collect_view()
    });
    view! {
        <div class="row filter">
            <TextField setting=FILTERS />
            <div class="suggestions" role="group" aria-label="Suggested filters">{buttons}</div>
        </div>
    }
}

fn button(app: App, filter: &str, rows: u64) -> AnyView {
    let label = format!("{filter} ({})", format::counted(rows, "row"));
    let filter = StoredValue::new(filter.to_owned());
    let is_on = move || filters_in(&FILTERS.get(app)).any(|it| it == *filter.read_value());
    let toggle = move |_| {
        let filters = toggled(&FILTERS.get(app), &filter.read_value());
        app.set_or_remove(Pace::Single, FILTERS.key, (!filters.is_empty()).then_some(&filters));
    };
    view! { <button aria-pressed=move || is_on().to_string() on:click=toggle>{label}</button> }
        .into_any()
}

/// Takes `filter` away if it is there. Otherwise it replaces those of its own column only.
fn toggled(filters: &str, filter: &str) -> String {
    let column =
        |filter: &str| filter.split(['=', '!']).next().map(|it| it.trim().to_ascii_lowercase());
    let others = filters_in(filters).filter(|other| column(other) != column(filter));
    let added = filters_in(filters).all(|other| other != filter).then_some(filter);
    others.chain(added).collect::<Vec<_>>().join("; ")
}
