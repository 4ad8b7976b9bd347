//! A step's question, the means to answer it, and the verdict.

use gtbr_core::Regulator;
use gtbr_engine::lesson::{Exercise, Lesson, LessonStep, Numeric, Solution, Solve};
use gtbr_input::Link;
use leptos::ev::SubmitEvent;
use leptos::html;
use leptos::prelude::*;
use web_sys::HtmlElement;

use super::reply::Reply;
use crate::format::{self, counted};
use crate::hold::Hold;
use crate::query::Query;
use crate::ui::{WorkStatus, alert};

pub(super) const CHALLENGE_MARK: &str = "The optimum gets the whole mark, and an even share gets none. In between, you get your part of the gain.";

/// The means to answer, and what is said of the answer once the step is settled.
type Asked = (AnyView, Signal<Option<String>>);

pub(super) fn question(step: &LessonStep, reply: Reply) -> AnyView {
    let unjudged = |means: AnyView| (means, Signal::stored(None));
    let (means, verdict) = match step.exercise() {
        Some(Exercise::Choice { right }) => choices(step.choices.clone(), right, reply),
        Some(Exercise::Number(numeric, view)) => number(numeric, view, reply),
        Some(Exercise::Challenge(_)) if reply.is_homework => {
            unjudged(view! { <p class="note">{CHALLENGE_MARK}</p> }.into_any())
        }
        _ => unjudged(
            view! {
                <div class="row options" hidden=!step.asks() || reply.is_homework>
                    <button on:click=move |_| reply.reveal()>"Show the answer"</button>
                </div>
            }
            .into_any(),
        ),
    };
    let LessonStep { question, answer, .. } = step.clone();
    let said = NodeRef::<html::P>::new();
    Effect::new(move |was_settled: Option<bool>| {
        if reply.is_settled.get() && was_settled == Some(false) {
            request_animation_frame(move || {
                _ = said.try_get_untracked().flatten().map(|it| show_start_of(&it));
            });
        }
        reply.is_settled.get()
    });
    view! {
        <p hidden=question.is_empty()><b>{question.clone()}</b></p>
        {means}
        <p role="status" data-testid="answer" node_ref=said>
            {move || reply.is_settled.get().then(|| view! { <b>{verdict}</b> {answer.clone()} })}
        </p>
    }
    .into_any()
}

/// Scrolls no further than its first lines need, so that the picture above stays in view.
fn show_start_of(paragraph: &HtmlElement) {
    const FIRST_LINES: i32 = 72;

    let Some(page) = document().document_element() else { return };
    let end = paragraph.offset_top() + paragraph.offset_height().min(FIRST_LINES);
    let unseen = end - page.scroll_top() - page.client_height();
    window().scroll_by_with_x_and_y(0.0, unseen.max(0).into());
}

fn choices(choices: Vec<String>, right: Option<usize>, reply: Reply) -> Asked {
    let is_chosen = move |index: usize| *reply.answer.read() == Some((index + 1).to_string());
    let button = |(index, text): (usize, &String)| {
        view! {
            <button
                class:right=move || reply.is_settled.get() && right == Some(index)
                class:wrong=move || reply.is_settled.get() && is_chosen(index) && right.is_some_and(|it| it != index)
                aria-pressed=move || is_chosen(index).to_string()
                on:click=move |_| _ = (!reply.is_locked()).then(|| reply.give(Some((index + 1).to_string())))
            >
                {text.clone()}
            </button>
        }
    };
    let buttons = choices.iter().enumerate().map(button).collect_view();
    (
        view! { <div class="row options" role="group" aria-label="Your answer">{buttons}</div> }
            .into_any(),
        Signal::derive(move || Some(verdict(is_chosen(right?), &choices[right?]))),
    )
}

fn number(numeric: Numeric, view: Link, reply: Reply) -> Asked {
    let (task, unit) = (task(&numeric, &view), numeric.quantity.unit());
    let alone =
        LessonStep { view: Some(view), numeric: Some(numeric.clone()), ..LessonStep::default() };
    let solve = Solve::new(&Lesson { steps: vec![alone], ..Lesson::default() }, vec![0]);
    let solved =
        Query::new(move || reply.is_settled.get().then(|| solve.clone()).ok_or(Hold::Quietly));

    let numeric = StoredValue::new(numeric);
    let typed = move || reply.answer.get().unwrap_or_default();
    let read = Memo::new(move |_| Some(numeric.read_value().read(&reply.answer.get()?)));
    // “8/” is no fault while it is on its way to “8/15”.
    let is_typing = RwSignal::new(false);
    let refusal = move || read.get()?.err().filter(|_| !is_typing.get());
    let reading = move || {
        let number = read.get()?.ok().filter(|number| typed().trim().parse() != Ok(*number))?;
        Some(format!("That is read as {number}."))
    };
    let enter = move |event| {
        is_typing.set(true);
        reply.give(Some(event_target_value(&event)).filter(|text| !text.is_empty()));
    };
    let check = move |event: SubmitEvent| {
        event.prevent_default();
        is_typing.set(false);
        if refusal().is_none() {
            reply.reveal();
        }
    };
    let means = view! {
        {task}
        <form class="row number-answer" on:submit=check>
            <input
                aria-label="Your answer"
                placeholder="Your answer"
                maxlength="30"
                autocomplete="off"
                readonly=move || reply.is_locked()
                aria-invalid=move || refusal().map(|_| "true")
                prop:value=typed
                on:input=enter
                on:blur=move |_| _ = is_typing.try_set(false)
            />
            {unit}
            <button hidden=reply.is_homework>"Check"</button>
            <span class="note">{reading}</span>
        </form>
        {move || refusal().map(alert)}
        <WorkStatus of=[solved.work] />
    };
    let judge = move |_: &Solve, solutions: &Vec<Vec<Solution>>| {
        let solution = &solutions[0][0];
        let is_right = matches!((read.get(), solution), (Some(Ok(answer)), &Solution::Number(right))
            if numeric.read_value().accepts(answer, right));
        verdict(is_right, format!("{} {unit}", solution.text()).trim_end())
    };
    (means.into_any(), Signal::derive(solved.map(judge)))
}

/// All that it takes to work out the number, as the view that has it is hidden.
pub(super) fn task(numeric: &Numeric, view: &Link) -> AnyView {
    let text = view
        .regulator()
        .map_err(Into::into)
        .and_then(|regulator| Ok(format!("{} {}", givens(&regulator), numeric.wording(view)?)));
    text.map_or_else(
        |cause: gtbr_engine::Failure| alert(cause.to_string()),
        |text| view! { <p class="givens" data-testid="task">{text}</p> }.into_any(),
    )
}

pub(super) fn givens(regulator: &Regulator) -> String {
    let values = |values: &[u64]| match values.iter().all(|&value| value == values[0]) {
        true => format::grouped(values[0]),
        false => format!("({})", format::list(values)),
    };
    let mut givens = vec![
        format!("N = {}", counted(regulator.slots() as u64, "slot")),
        format!("token rate r = {}", values(regulator.increments())),
    ];
    givens.extend(
        (regulator.slots() > 1).then(|| format!("depth B = {}", values(regulator.depths()))),
    );
    givens.extend(
        (regulator.token_bits() != 1)
            .then(|| format!("w = {} bits a token", regulator.token_bits())),
    );
    let initial = regulator.initial_tokens();
    givens
        .extend((initial > 0).then(|| format!("u₀ = {} at the start", counted(initial, "token"))));
    format!("Given: {}.", givens.join(", "))
}

/// It never starts with “Yes” or “No”, which would read as an answer to the question.
fn verdict(is_right: bool, answer: &str) -> String {
    let stop = if answer.ends_with(['.', '!', '?']) { "" } else { "." };
    match is_right {
        true => format!("Right: {answer}{stop} "),
        false => format!("The answer is “{answer}”{stop} "),
    }
}
