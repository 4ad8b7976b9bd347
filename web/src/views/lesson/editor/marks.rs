//! The marks of a class, and how it answered each question.

use gtbr_engine::lesson::{LeftOut, Lesson, Mark, Marks, Student, Tally, Variant};
use leptos::prelude::*;

use super::inbox::Inbox;
use crate::browser;
use crate::format::{self, counted};
use crate::hold::Hold;
use crate::query::{Query, stale};
use crate::table::{Cell, Table};
use crate::ui::{TableView, WorkStatus};
use crate::views::lesson::homework::LOW_STAKES;

pub(super) fn marking_desk(lesson: Memo<Lesson>) -> AnyView {
    let inbox = Inbox::new();
    let is_empty = Memo::new(move |_| inbox.sources().is_empty());
    let marked = Query::new(move || match is_empty.get() {
        true => Err(Hold::Quietly),
        false => Ok(Mark::new(&lesson.read(), inbox.sources())?),
    });
    // The byte-order mark tells spreadsheets that it is UTF-8.
    let save = move |_| {
        _ = marked.read(|_, it| browser::download("marks.csv", &format!("\u{feff}{}", it.csv())));
    };
    let results = marked.map(move |_, marks| {
        view! {
            <section class="card">
                <header>
                    <h2 data-testid="summary">{summary(marks)}</h2>
                    <button disabled=move || !marked.work.is_fresh.get() on:click=save>"Save the marks as CSV"</button>
                </header>
                {left_out(&marks.left_out)}
                <TableView label="Marks" table=table(marks) />
            </section>
            <section class="card" hidden=marks.students.is_empty()>
                <h2>"How the class answered"</h2>
                <div class="tallies">{marks.questions.iter().map(|it| tally(it, marks.students.len())).collect_view()}</div>
            </section>
        }
    });
    view! {
        <section class="card unprinted">
            {inbox.view()}
            <p class="note">"The marks are worked out here, and nothing leaves your browser. " {LOW_STAKES}</p>
        </section>
        <WorkStatus of=[marked.work] />
        <Show when=move || !is_empty.get()>
            <div class="figures marks" data-stale=stale(marked.work)>{results}</div>
        </Show>
    }
    .into_any()
}

fn summary(marks: &Marks) -> String {
    let count = marks.students.len();
    let mean = marks.students.iter().map(Student::total).sum::<f64>() / count as f64;
    match count {
        0 => "Nobody is marked yet".to_owned(),
        _ => format!(
            "{}, with a mean of {} out of {}",
            counted(count as u64, "student"),
            format::fixed(mean, 2),
            marks.out_of()
        ),
    }
}

fn left_out(all: &[LeftOut]) -> Option<AnyView> {
    let item = |LeftOut { place, cause }: &LeftOut| view! { <li><b>{place.clone()} ": "</b> {cause.clone()}</li> };
    (!all.is_empty()).then(|| {
        view! {
            <div class="notice left-out" role="group" aria-label="Not in the table" tabindex="0">
                <h3>"Not in the table: " {all.len()}</h3>
                <ul>{all.iter().map(item).collect_view()}</ul>
            </div>
        }
        .into_any()
    })
}

fn table(marks: &Marks) -> Table {
    let mut table = Table::new(&["Name", "Total"]);
    let questions = marks.questions.iter().filter(|question| question.is_marked);
    table.columns.extend(questions.map(|question| format!("Step {}", question.step)));
    table.columns.extend(["Variant", "Note"].map(String::from));
    for student in &marks.students {
        let answers = marks.questions.iter().zip(&student.answers).filter(|(it, _)| it.is_marked);
        let mut row = vec![Cell::Text(student.name.clone()), student.total().into()];
        row.extend(answers.map(|(_, answer)| Cell::Number(answer.mark())));
        row.extend([Variant(student.variant).to_string(), student.note()].map(Cell::Text));
        table.rows.push(row);
    }
    table
}

fn tally(Tally { step, title, counts, .. }: &Tally, students: usize) -> AnyView {
    let row = |(answer, count): &(String, u64)| {
        view! {
            <dt>{answer.clone()}</dt>
            <dd><span style=format!("width:{}%", 80 * count / students.max(1) as u64) /> {*count}</dd>
        }
    };
    view! { <div><h3>{*step} ". " {title.clone()}</h3> <dl>{counts.iter().map(row).collect_view()}</dl></div> }.into_any()
}
