//! The file's first rows, and the columns chosen from them.

use gtbr_engine::traffic::ReadTrace;
use gtbr_traffic::{Column, Preview, Row};
use leptos::prelude::*;

use super::choices::{SIZE_COLUMN, SIZE_UNIT, SLOT, TIME_COLUMN, TIME_UNIT, column};
use crate::history::Pace;
use crate::query::Query;
use crate::setting::Choice;
use crate::state::App;

#[component]
pub(super) fn PreviewCard(preview: Query<ReadTrace>) -> impl IntoView {
    let app = App::get();
    preview.map(move |_, preview| card(app, preview.clone()))
}

fn card(app: App, preview: Preview) -> AnyView {
    let option = |(index, column)| (format!("{}", index + 1), heading(index, column));
    let columns: Vec<_> = preview.columns.iter().enumerate().map(option).collect();
    let (usual_size, usual_time) = (preview.size_column, preview.time_column);
    let description = preview.description.clone();
    let preview = StoredValue::new(preview);
    let chosen = |key, usual| {
        Memo::new(move |_| column(app, &preview.read_value(), key, usual).ok().flatten())
    };
    let (size, time) = (chosen(SIZE_COLUMN, usual_size), chosen(TIME_COLUMN, usual_time));

    let number =
        |column: Memo<Option<usize>>| Signal::derive(move || Some((column.get()? + 1).to_string()));
    let size_unit =
        unit_menu(&SIZE_UNIT, move || Some(preview.read_value().columns[size.get()?].size_unit));
    let time_unit =
        unit_menu(&TIME_UNIT, move || preview.read_value().columns[time.get()?].time_unit);
    let question = move || {
        let preview = preview.read_value();
        let lacks_time = app.text(SLOT.key).is_some() && time.get().is_none();
        let size_question = size.get().is_none().then(|| preview.size_reason.clone());
        size_question.or_else(|| {
            lacks_time.then(|| preview.time_reason.clone() + " Or clear the slot length.")
        })
    };
    view! {
        <section class="card" aria-label="Preview">
            <div class="side-by-side">
                {move || rows(&preview.read_value(), size.get(), time.get())}
                <div>
                    <div class="row controls">
                        {menu(SIZE_COLUMN, "Size column", columns.clone(), number(size))}
                        {size_unit}
                    </div>
                    <div class="row controls">{menu(TIME_COLUMN, "Time column", columns, number(time))} {time_unit}</div>
                    <div role="status">{move || question().map(|text| view! { <p class="notice">{text}</p> })}</div>
                    <p class="note">{description}</p>
                </div>
            </div>
        </section>
    }
    .into_any()
}

fn unit_menu<T: Copy + PartialEq + Send + Sync>(
    setting: &'static Choice<Option<T>>,
    usual: impl Fn() -> Option<T> + Send + Sync + 'static,
) -> AnyView {
    let (app, units) = (App::get(), &setting.options[1..]);
    let chosen = Signal::derive(move || {
        let unit = setting.get(app).ok()?.or_else(&usual);
        units.iter().find(|option| option.0 == unit).map(|option| option.1.to_owned())
    });
    let options = units.iter().map(|&(_, text, label)| (text.to_owned(), label.to_owned()));
    menu(setting.key, setting.label, options.collect(), chosen)
}

/// Options as (text in the link, label).
fn menu(
    key: &'static str,
    label: &'static str,
    options: Vec<(String, String)>,
    chosen: Signal<Option<String>>,
) -> AnyView {
    let app = App::get();
    let option = |(text, label): (String, String)| {
        let value = text.clone();
        view! { <option value=value prop:selected=move || chosen.get().unwrap_or_default() == text>{label}</option> }
    };
    let choose = move |event| {
        let text = event_target_value(&event);
        app.set_or_remove(Pace::Single, key, (!text.is_empty()).then_some(&text));
    };
    let options = [(String::new(), "–".to_owned())].into_iter().chain(options);
    view! {
        <label class="field">
            <span>{label}</span>
            <select on:change=choose>{options.map(option).collect_view()}</select>
        </label>
    }
    .into_any()
}

fn heading(index: usize, column: &Column) -> String {
    match column.name.as_str() {
        "" => format!("Column {}", index + 1),
        name => format!("{}: {name:.40}", index + 1),
    }
}

fn rows(preview: &Preview, size: Option<usize>, time: Option<usize>) -> AnyView {
    let class = move |index| match Some(index) {
        index if index == size => "size-column",
        index if index == time => "time-column",
        _ => "",
    };
    let head = |(index, column)| {
        view! { <th scope="col" class=class(index)>{heading(index, column)}</th> }
    };
    let row = |row: &Row| {
        let cells = row
            .cells
            .iter()
            .enumerate()
            .map(|(index, text)| view! { <td class=class(index)>{text.clone()}</td> });
        view! { <tr><th scope="row">{row.line}</th> {cells.collect_view()}</tr> }
    };
    view! {
        <div class="table preview" role="group" aria-label="The first rows" tabindex="0">
            <table>
                <thead><tr><th scope="col">"Line"</th> {preview.columns.iter().enumerate().map(head).collect_view()}</tr></thead>
                <tbody>{preview.first_rows.iter().map(row).collect_view()}</tbody>
            </table>
        </div>
    }
    .into_any()
}
