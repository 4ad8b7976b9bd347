//! A lesson on paper. It has no views, as they would show the answers.

use gtbr_engine::FromLink;
use gtbr_engine::classroom::Challenge;
use gtbr_engine::lesson::{Exercise, Lesson, LessonStep, Solution};
use gtbr_input::Link;
use leptos::prelude::*;

use crate::format;
use crate::ui::alert;
use crate::views::challenge::rules;
use crate::views::lesson::question::{givens, task};

/// Variant `index` of `lesson` as a handout or, with its `solutions`, as a key.
pub(super) fn sheet(
    lesson: &Lesson,
    index: u64,
    name: &str,
    solutions: Option<&[Solution]>,
) -> AnyView {
    let (variant, lesson) = (lesson.ranges().variant(index).to_string(), lesson.for_variant(index));
    let step = |(number, step): (u64, &LessonStep)| {
        let exercise = lesson.exercises().position(|it| it.0 == number);
        sheet_step(number, step, solutions.map(|solutions| solutions.get(exercise?)))
    };
    let title = if lesson.title.is_empty() { "Lesson" } else { &lesson.title }.to_owned();
    view! {
        <article class="card sheet">
            <header>
                <h2>{title} {solutions.map(|_| ": key")}</h2>
                <p hidden=solutions.is_some() && name.is_empty()>"Name: " {blank(name.to_owned())}</p>
                <p>{variant}</p>
            </header>
            {(1..).zip(&lesson.steps).map(step).collect_view()}
        </article>
    }
    .into_any()
}

/// A handout has no `key`. In a key, a step may still have no solution.
pub(super) fn sheet_step(
    number: u64,
    step: &LessonStep,
    key: Option<Option<&Solution>>,
) -> AnyView {
    let (exercise, solution) = (step.exercise(), key.flatten());
    // On the screen a view says what its regulator is. The other exercises say so themselves.
    let regulator = match exercise {
        None | Some(Exercise::Choice { .. }) => {
            step.view.as_ref().and_then(|it| it.regulator().ok())
        }
        _ => None,
    };
    let means = match exercise {
        Some(Exercise::Choice { right }) => choices(&step.choices, key.and(right)),
        Some(Exercise::Number(numeric, view)) => {
            let answer = blank(solution.map(Solution::text).unwrap_or_default());
            view! { {task(&numeric, &view)} <p>"Answer: " {answer} " " {numeric.quantity.unit()}</p> }.into_any()
        }
        Some(Exercise::Challenge(view)) => challenge(&view, solution),
        None => view! { <div class="room" hidden=!step.asks() || key.is_some() /> }.into_any(),
    };
    let paragraph = |class, text: &str| {
        (!text.is_empty()).then(|| view! { <p class=class>{text.to_owned()}</p> })
    };
    view! {
        <section class="sheet-step">
            <h3>{number} ". " {step.title.clone()}</h3>
            {paragraph("", &step.text)}
            {paragraph("givens", &regulator.as_ref().map(givens).unwrap_or_default())}
            {paragraph("asked", &step.question)}
            {means}
            {key.and_then(|_| paragraph("explained", &step.answer))}
        </section>
    }
    .into_any()
}

/// A line to write on.
fn blank(text: String) -> AnyView {
    view! { <b class="blank">{text}</b> }.into_any()
}

fn choices(choices: &[String], right: Option<usize>) -> AnyView {
    let choice = |(index, text): (usize, &String)| {
        view! { <li>{if right == Some(index) { "☒ " } else { "☐ " }} {text.clone()}</li> }
    };
    view! { <ol>{choices.iter().enumerate().map(choice).collect_view()}</ol> }.into_any()
}

fn challenge(view: &Link, solution: Option<&Solution>) -> AnyView {
    let problem = match Challenge::from_link(view) {
        Ok(challenge) => challenge.problem,
        Err(cause) => return alert(cause.to_string()),
    };
    let [increments, depths, bits] = match solution {
        Some(Solution::Optimum { even_bits, best_bits, best }) => [
            format::whole_list(best.increments()),
            format::whole_list(best.depths()),
            format!(
                "This carries {} bits, and an even share {}. Other answers may carry just as much.",
                format::bits(*best_bits),
                format::bits(*even_bits)
            ),
        ],
        _ => Default::default(),
    };
    view! {
        <p class="givens">{rules(problem)}</p>
        <p>"Tokens in each slot: " {blank(increments)} " Depths: " {blank(depths)}</p>
        <p hidden=bits.is_empty()>{bits.clone()}</p>
    }
    .into_any()
}
