//! The fields of one step.

use gtbr_engine::lesson::{EXHIBIT, LessonStep};
use gtbr_engine::limits::LESSON_CHOICES;
use leptos::prelude::*;

use crate::views::{VIEW, View};

pub(super) fn field(
    label: String,
    rows: u8,
    text: Signal<String>,
    typed: Callback<String>,
) -> AnyView {
    view! {
        <label class="field wide">
            <span>{label}</span>
            <textarea rows=rows prop:value=text on:input=move |event| typed.run(event_target_value(&event)) />
        </label>
    }
    .into_any()
}

/// A drop-down list of `options`, after a first entry that stands for none of them.
pub(super) fn select(
    label: &'static str,
    none: Signal<String>,
    options: Vec<&'static str>,
    chosen: Signal<Option<usize>>,
    choose: Callback<Option<usize>>,
) -> AnyView {
    let option = |(index, name): (usize, &'static str)| {
        view! { <option value=index prop:selected=move || chosen.get() == Some(index)>{name}</option> }
    };
    view! {
        <label class="field wide">
            <span>{label}</span>
            <select on:change=move |event| choose.run(event_target_value(&event).parse().ok())>
                <option value="" prop:selected=move || chosen.get().is_none()>{none}</option>
                {options.into_iter().enumerate().map(option).collect_view()}
            </select>
        </label>
    }
    .into_any()
}

/// Its children lead to the step's view.
#[component]
pub(super) fn StepForm(
    step: Memo<LessonStep>,
    changed: Callback<LessonStep>,
    children: Children,
) -> impl IntoView {
    let edit = move |change: &dyn Fn(&mut LessonStep)| {
        let mut step = step.get();
        change(&mut step);
        changed.run(step);
    };
    let text = move |label: &str, rows, part: fn(&mut LessonStep) -> &mut String| {
        let typed = Callback::new(move |text| edit(&|step| part(step).clone_from(&text)));
        field(label.to_owned(), rows, Signal::derive(move || part(&mut step.get()).clone()), typed)
    };
    let choice = move |index: usize| {
        let name = format!("Choice {}", index + 1);
        let text = move || step.read().choices.get(index).cloned().unwrap_or_default();
        let typed = move |text: String| {
            edit(&|step| {
                step.choices.resize(step.choices.len().max(index + 1), String::new());
                step.choices[index].clone_from(&text);
            });
        };
        let mark =
            move |event| edit(&|step| step.right = event_target_checked(&event).then_some(index));
        view! {
            <div class="row controls">
                {field(name.clone(), 1, Signal::derive(text), Callback::new(typed))}
                <label class="switch">
                    <input
                        type="checkbox"
                        aria-label=format!("{name} is right")
                        prop:checked=move || step.read().right == Some(index)
                        on:change=mark
                    />
                    "right"
                </label>
            </div>
        }
    };
    // One empty row stands ready for the next choice.
    let choices = move || 0..(step.read().choices.len() + 1).min(LESSON_CHOICES.max() as usize);
    let has_view = move || step.read().view.is_some();
    let whole_view = move || {
        let name = step.get().view.and_then(|link| VIEW.get(&link).ok()).map_or("", View::label);
        format!("The whole view: {name}")
    };
    let shows = select(
        "It shows",
        Signal::derive(whole_view),
        EXHIBIT.options.iter().map(|option| option.2).collect(),
        Signal::derive(move || step.read().exhibit.map(|exhibit| exhibit as usize)),
        Callback::new(move |index: Option<usize>| {
            edit(&|step| step.exhibit = index.map(|index| EXHIBIT.options[index].0));
        }),
    );
    view! {
        <div class="row controls" hidden=move || !has_view()>{shows}</div>
        <p class="row">
            <span hidden=has_view>"This step is text alone."</span>
            {children()}
        </p>
        {[
            text("Title", 1, |step| &mut step.title),
            text("Short name in the row of steps (optional)", 1, |step| &mut step.label),
            text("A few sentences", 3, |step| &mut step.text),
            text("Question (optional; a whole view stays hidden until it is answered)", 1, |step| &mut step.question),
        ]}
        <For each=choices key=|&index| index children=choice />
        {text("Explanation, shown after the answer", 2, |step| &mut step.answer)}
    }
}
