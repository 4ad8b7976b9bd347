//! The handout and the key, for one variant or for a list of names.

use gtbr_engine::lesson::{Lesson, Solution, Solve};
use gtbr_engine::limits::PRINTED_NAMES;
use leptos::prelude::*;

use super::fields::field;
use super::sheet::sheet;
use super::variants::Variants;
use crate::hold::Hold;
use crate::query::Query;
use crate::tab::Kept;
use crate::table::{Cell, Table};
use crate::ui::{TableView, WorkStatus, alert};
use crate::views::lesson::homework::read_name;

/// Each name with the index of its variant.
type Class = Vec<(String, u64)>;

pub(super) fn print_desk(lesson: Memo<Lesson>, variants: Variants, is_key: bool) -> AnyView {
    let names = Kept::new("names");
    let is_homework = move || lesson.read().homework.is_some();
    let has_names = move || is_homework() && !names.text.read().trim().is_empty();
    let class = Memo::new(move |_| match has_names() {
        true => class(&lesson.read(), &names.text.read()),
        false => Ok(vec![(String::new(), variants.open())]),
    });
    let solved = Query::new(move || {
        let class = class.get().ok().filter(|_| is_key).ok_or(Hold::Quietly)?;
        Ok(Solve::new(&lesson.read(), class.into_iter().map(|(_, index)| index).collect()))
    });
    let is_ready = move || {
        class.read().is_ok() && !variants.is_refused() && (!is_key || solved.work.is_fresh.get())
    };
    let sheets = move || {
        let (lesson, class) = (lesson.get(), class.get().ok().filter(|_| is_ready())?);
        match is_key {
            true => solved.read(|_, solutions| key(&lesson, &class, solutions)).flatten(),
            false => Some(
                class
                    .iter()
                    .map(|(name, index)| sheet(&lesson, *index, name, None))
                    .collect_view()
                    .into_any(),
            ),
        }
    };
    let label = "Names or student numbers, one on each line (optional)".to_owned();
    view! {
        <section class="card unprinted">
            <p>{if is_key {
                "The key has the right answers and your explanations."
            } else {
                "The handout has every step, and no answer. It leaves out the views and the link, which would give answers away."
            }}</p>
            <div hidden=move || !is_homework()>
                {field(label, 3, names.text.into(), Callback::new(move |text| names.set(text)))}
            </div>
            {move || class.get().err().map(alert)}
            <div hidden=has_names>{variants.picker()}</div>
            {move || if variants.is_refused() { variants.status() } else { view! { <WorkStatus of=[solved.work] /> }.into_any() }}
            <div class="row">
                <button class="primary" disabled=move || !is_ready() on:click=|_| _ = window().print()>"Print"</button>
            </div>
        </section>
        {sheets}
    }
    .into_any()
}

fn class(lesson: &Lesson, names: &str) -> Result<Class, String> {
    let lines = (1..).zip(names.lines()).filter(|(_, line)| !line.trim().is_empty());
    PRINTED_NAMES.check(lines.clone().count()).map_err(|error| error.to_string())?;
    let student = |(number, line): (usize, &str)| {
        let name = read_name(line).map_err(|cause| format!("Line {number}: {cause}"))?;
        let index = lesson.ranges().index_for(&name);
        Ok((name, index))
    };
    lines.map(student).collect()
}

/// A class gets one table, and the questions once.
fn key(lesson: &Lesson, class: &Class, solutions: &[Vec<Solution>]) -> Option<AnyView> {
    let (name, index) = class.first()?;
    let mut table = Table::new(&["Name", "Variant"]);
    table.columns.extend(lesson.exercises().map(|(number, ..)| format!("Step {number}")));
    for ((name, index), solutions) in class.iter().zip(solutions) {
        let answers = solutions.iter().map(|solution| match solution {
            Solution::Choice(None) => "a poll".to_owned(),
            Solution::Choice(_) => format!("choice {}", solution.text()),
            _ => solution.text().replace('/', " / "),
        });
        let student = [name.clone(), lesson.ranges().variant(*index).to_string()];
        table.rows.push(student.into_iter().chain(answers).map(Cell::Text).collect());
    }
    let table = (class.len() > 1).then(|| {
        view! {
            <article class="card sheet">
                <h2>"Answers for each name"</h2>
                <TableView label="Answers for each name" table />
            </article>
        }
    });
    Some(view! { {sheet(lesson, *index, name, Some(solutions.first()?))} {table} }.into_any())
}
