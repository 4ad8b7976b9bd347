//! The fields of one step.

use gtbr_engine::lesson::LessonStep;
use gtbr_engine::limits::LESSON_CHOICES;
use leptos::prelude::*;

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

#[component]
pub(super) fn StepForm(step: Memo<LessonStep>, changed: Callback<LessonStep>) -> impl IntoView {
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
    view! {
        {[
            text("Title", 1, |step| &mut step.title),
            text("Short name in the row of steps (optional)", 1, |step| &mut step.label),
            text("A few sentences", 3, |step| &mut step.text),
            text("Question (optional; the view stays hidden until it is answered)", 1, |step| &mut step.question),
        ]}
        <For each=choices key=|&index| index children=choice />
        {text("Explanation, shown after the answer", 2, |step| &mut step.answer)}
    }
}
