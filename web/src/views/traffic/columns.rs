//! How a file's rows are read: its first rows, and the columns chosen from them.

use gtbr_engine::traffic::{
    FORMAT, FRAME_RATE, ReadTrace, SIZE_COLUMN, SIZE_UNIT, TIME_COLUMN, TIME_KIND, TIME_UNIT,
};
use gtbr_engine::{FromLink, Task};
use gtbr_traffic::{Column, Preview, Row};
use leptos::prelude::*;

use super::standing::Standing;
use crate::file::OpenFile;
use crate::hold::Hold;
use crate::query::{Query, Status, Work};
use crate::setting::{Flag, Text};
use crate::state::App;
use crate::table::Table;
use crate::ui::{Fold, TextField, automatic, automatic_menu, menu};

const FOLD: Flag = Flag { key: "columns", label: "The file's rows and columns" };

/// A file that is being read, for the tasks that follow from it.
#[derive(Clone, Copy)]
pub(super) struct Reader {
    file: StoredValue<OpenFile, LocalStorage>,
    pub(super) preview: Query<ReadTrace>,
    /// What the user must say about the columns before there can be a result.
    question: Memo<Option<String>>,
}

impl Reader {
    pub(super) fn new(file: &OpenFile, needs_times: Signal<bool>) -> Self {
        let (app, file) = (App::get(), StoredValue::new_local(file.clone()));
        let preview = Query::with_file(move || app.task::<ReadTrace>(), file);
        let question = Memo::new(move |_| {
            preview.read(|_, preview| {
                let is_open = |setting: Text, usual: Option<usize>| {
                    usual.is_none() && setting.chosen(app).is_none()
                };
                if is_open(SIZE_COLUMN, preview.size_column) {
                    return Some(preview.size_reason.clone());
                }
                let lacks_times =
                    is_open(TIME_COLUMN, preview.time_column) && is_open(FRAME_RATE, None);
                (needs_times.get() && lacks_times).then(|| {
                    format!(
                        "{} If the rows are video frames, give their frame rate. Otherwise, \
                         check the trace in slots, with no slot length.",
                        preview.time_reason
                    )
                })
            })?
        });
        Self { file, preview, question }
    }

    /// The task that the link asks about this file, once its columns are known and unless something
    /// else that it needs `is_missing`.
    pub(super) fn query<T: Task + FromLink>(self, is_missing: Signal<bool>) -> Standing<T> {
        let app = App::get();
        let is_ready = move || self.preview.work.is_fresh.get() && self.question.read().is_none();
        let task =
            move || if is_ready() && !is_missing.get() { app.task() } else { Err(Hold::Quietly) };
        Standing::new(Query::with_file(task, self.file))
    }

    pub(super) fn lacks_times(self) -> bool {
        self.preview.read(|_, preview| preview.time_column.is_none()) == Some(true)
    }

    /// A table of quantities, with the file that they are of.
    pub(super) fn with_file(self, mut table: Table) -> Table {
        let stamp = &self.file.read_value().stamp;
        table.push(["File".into(), stamp.name.as_str().into()]);
        table.push(["File size (bytes)".into(), stamp.bytes.into()]);
        table.push(["File fingerprint".into(), stamp.fingerprint().into()]);
        table
    }
}

/// Folded away, unless there is a question or `work` was refused.
#[component]
pub(super) fn Columns(reader: Reader, work: Work) -> impl IntoView {
    let Reader { preview, question, .. } = reader;
    let is_refused = |work: Work| matches!(*work.status.read(), Status::Refused(_));
    let is_needed =
        move || question.read().is_some() || is_refused(preview.work) || is_refused(work);
    view! {
        <div aria-label="Preview" role="group">
            <div role="status">{move || question.get().map(|text| view! { <p class="notice">{text}</p> })}</div>
            <Fold flag=FOLD is_needed=Signal::derive(is_needed)>
                <section class="card">
                    {move || preview.read(|_, it| chooser(it.clone())).unwrap_or_else(|| automatic_menu(&FORMAT, None))}
                </section>
            </Fold>
        </div>
    }
}

fn chooser(preview: Preview) -> AnyView {
    let app = App::get();
    let (description, found) = (preview.description.clone(), preview.format.label());
    let (usual_size, usual_time) = (preview.size_column, preview.time_column);
    let preview = StoredValue::new(preview);
    let named = |setting: Text| {
        Memo::new(move |_| preview.read_value().find_column(&setting.chosen(app)?).ok())
    };
    let (size, time) = (named(SIZE_COLUMN), named(TIME_COLUMN));
    let column_menu = |setting: Text, named: Memo<Option<usize>>, usual: Option<usize>| {
        let columns = &preview.read_value().columns;
        let option = |(index, column)| (format!("{}", index + 1), heading(index, column));
        menu(
            (setting.key, setting.label),
            automatic(usual.map(|index| heading(index, &columns[index])).as_deref()),
            columns.iter().enumerate().map(option).collect(),
            Signal::derive(move || Some((named.get()? + 1).to_string())),
        )
    };
    let size_unit = move || {
        let column = size.get().or(usual_size);
        let unit = column.map(|index| preview.read_value().columns[index].size_unit.name());
        automatic_menu(&SIZE_UNIT, unit)
    };
    let table =
        move || rows(&preview.read_value(), size.get().or(usual_size), time.get().or(usual_time));
    view! {
        <div class="side-by-side">
            <div>{table} <p class="note">{description}</p></div>
            <div>
                <div class="row controls">{column_menu(SIZE_COLUMN, size, usual_size)} {size_unit}</div>
                <div class="row controls">{column_menu(TIME_COLUMN, time, usual_time)} <TextField setting=TIME_UNIT /></div>
                <div class="row controls">{automatic_menu(&TIME_KIND, None)} {automatic_menu(&FORMAT, Some(found))}</div>
            </div>
        </div>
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
