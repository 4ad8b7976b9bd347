//! The fields of one step.

use gtbr_engine::lesson::{EXHIBIT, LessonStep, Numeric, QUANTITY, Quantity};
use gtbr_engine::limits::LESSON_CHOICES;
use gtbr_input::whole_number;
use leptos::prelude::*;

use super::fields::{checkbox, checked, field, select};
use crate::views::{VIEW, View};

#[derive(Clone, Copy)]
struct Form {
    step: Memo<LessonStep>,
    changed: Callback<LessonStep>,
}

impl Form {
    fn edit(self, change: &dyn Fn(&mut LessonStep)) {
        let mut step = self.step.get();
        change(&mut step);
        self.changed.run(step);
    }

    fn text(self, label: &str, rows: u8, part: fn(&mut LessonStep) -> &mut String) -> AnyView {
        let typed = Callback::new(move |text| self.edit(&|step| part(step).clone_from(&text)));
        let text = Signal::derive(move || part(&mut self.step.get()).clone());
        field(label.to_owned(), rows, text, typed)
    }

    fn shown(self) -> AnyView {
        let whole_view = move || {
            let view = self.step.get().view.and_then(|link| VIEW.get(&link).ok());
            format!("The whole view: {}", view.map_or("", View::label))
        };
        select(
            "It shows",
            Signal::derive(whole_view),
            EXHIBIT.options.iter().map(|option| option.2).collect(),
            Signal::derive(move || self.step.read().exhibit.map(|exhibit| exhibit as usize)),
            Callback::new(move |index: Option<usize>| {
                self.edit(&|step| step.exhibit = index.map(|index| EXHIBIT.options[index].0));
            }),
        )
    }

    fn quantity(self) -> Option<Quantity> {
        self.step.read().numeric.as_ref().map(|numeric| numeric.quantity)
    }

    fn asked(self) -> AnyView {
        select(
            QUANTITY.label,
            Signal::stored("One of your choices, or none".to_owned()),
            QUANTITY.options.iter().map(|option| option.2).collect(),
            Signal::derive(move || self.quantity().map(|quantity| quantity as usize)),
            Callback::new(move |index: Option<usize>| {
                self.edit(&|step| {
                    step.numeric = index.map(|it| Numeric::new(QUANTITY.options[it].0));
                });
            }),
        )
    }

    fn numeric(self, quantity: Quantity) -> AnyView {
        type Enter = fn(&mut Numeric, &str) -> Result<(), String>;
        let part = move |label, shown: fn(&Numeric) -> String, enter: Enter| {
            let stored = move || self.step.read().numeric.as_ref().map(shown).unwrap_or_default();
            let enter = move |text: String| {
                let mut step = self.step.get();
                step.numeric.iter_mut().try_for_each(|numeric| enter(numeric, &text))?;
                self.changed.run(step);
                Ok(())
            };
            checked(label, "", Signal::derive(stored), Callback::new(enter))
        };
        let length = (quantity == Quantity::Probability).then(|| {
            part(
                "Length",
                |it| it.length.to_string(),
                |it, text| {
                    whole_number(text)
                        .map(|length| it.length = length)
                        .map_err(|error| error.to_string())
                },
            )
        });
        let tolerance = part(
            "Tolerance, as 0.01 or 1%",
            |it| it.tolerance.to_string(),
            |it, text| text.parse().map(|tolerance| it.tolerance = tolerance),
        );
        view! { <div class="row controls">{length} {tolerance}</div> }.into_any()
    }

    fn choices(self) -> AnyView {
        let choice = move |index: usize| {
            let name = format!("Choice {}", index + 1);
            let text = move || self.step.read().choices.get(index).cloned().unwrap_or_default();
            let typed = move |text: String| {
                self.edit(&|step| {
                    step.choices.resize(step.choices.len().max(index + 1), String::new());
                    step.choices[index].clone_from(&text);
                });
            };
            let mark = move |event| {
                self.edit(&|step| step.right = event_target_checked(&event).then_some(index));
            };
            view! {
                <div class="row controls">
                    {field(name.clone(), 1, Signal::derive(text), Callback::new(typed))}
                    <label class="switch">
                        <input
                            type="checkbox"
                            aria-label=format!("{name} is right")
                            prop:checked=move || self.step.read().right == Some(index)
                            on:change=mark
                        />
                        "right"
                    </label>
                </div>
            }
        };
        // One empty row stands ready for the next choice.
        let rows =
            move || 0..(self.step.read().choices.len() + 1).min(LESSON_CHOICES.max() as usize);
        view! { <For each=rows key=|&index| index children=choice /> }.into_any()
    }
}

/// Its children lead to the step's view.
#[component]
pub(super) fn StepForm(
    step: Memo<LessonStep>,
    changed: Callback<LessonStep>,
    has_variants: Signal<bool>,
    children: Children,
) -> impl IntoView {
    let form = Form { step, changed };
    let is_text_alone = move || step.read().view.is_none();
    let quantity = Memo::new(move |_| form.quantity());
    let fixed = checkbox(
        "The same regulator in every variant",
        Signal::derive(move || step.read().is_fixed),
        Callback::new(move |is_fixed| form.edit(&|step| step.is_fixed = is_fixed)),
    );
    view! {
        <div hidden=is_text_alone>{form.shown()}</div>
        <div class="row">
            <span hidden=move || !is_text_alone()>"This step is text alone."</span>
            {children()}
            <div hidden=move || !(has_variants.get() && step.read().can_vary())>{fixed}</div>
        </div>
        {[
            form.text("Title", 1, |step| &mut step.title),
            form.text("Short name in the row of steps (optional)", 1, |step| &mut step.label),
            form.text("A few sentences", 3, |step| &mut step.text),
            form.text("Question (optional; a whole view stays hidden until it is answered)", 1, |step| &mut step.question),
        ]}
        <div hidden=is_text_alone>{form.asked()}</div>
        {move || quantity.get().map_or_else(|| form.choices(), |quantity| form.numeric(quantity))}
        {form.text("Explanation, shown after the answer", 2, |step| &mut step.answer)}
    }
}
