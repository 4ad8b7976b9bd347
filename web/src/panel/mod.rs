//! The one panel that holds the regulator's inputs.

mod generalized;
mod presets;

use gtbr_core::Regulator;
use gtbr_engine::scenario::averaged;
use gtbr_input::Field;
use leptos::prelude::*;

use self::generalized::GeneralizedInputs;
use self::presets::Presets;
use crate::history::Pace;
use crate::state::App;
use crate::ui::{Buttons, Dial};
use crate::views::objection;

#[component]
pub(crate) fn Panel() -> impl IntoView {
    let app = App::get();
    let is_generalized = Memo::new(move |_| {
        let link = app.link.read();
        link.has_lists() || link.get(Field::Slots.key()).is_none()
    });
    let last_valid = Memo::new(move |earlier: Option<&Option<Regulator>>| {
        app.regulator().ok().or_else(|| earlier?.clone())
    });
    Effect::new(move || last_valid.track());
    // The lists that were averaged away, so that switching there and back loses nothing.
    let set_aside = StoredValue::new(None::<Regulator>);
    let switch = move |choice: usize| {
        let Some(regulator) = last_valid.get().filter(|_| is_generalized.get() != (choice == 1))
        else {
            return;
        };
        app.edit(Pace::Single, |link| {
            if choice == 0 {
                averaged(&regulator).inspect(|standard| link.set_regulator(standard));
                set_aside.set_value(Some(regulator));
            } else {
                let earlier = set_aside.get_value();
                let lists = earlier.filter(|lists| averaged(lists).as_ref() == Some(&regulator));
                let lists = lists.unwrap_or(regulator);
                link.set_lists(lists.increments(), lists.depths());
            }
        });
    };
    let has_extras = Memo::new(move |was_open| {
        let is_given = |field: Field| app.text(field.key()).is_some();
        was_open == Some(&true) || is_given(Field::TokenBits) || is_given(Field::Initial)
    });
    let warnings = Memo::new(move |_| app.link.read().warnings());
    let warning = |text| view! { <p class="notice" role="status">{text}</p> };
    view! {
        <section class="panel card" aria-label="Regulator">
            // Switching rewrites the inputs, which would discard one that is still being corrected.
            <fieldset class="kind" disabled=move || app.regulator().is_err()>
                <Buttons
                    label="Kind of regulator"
                    options=vec!["Standard", "Generalized"]
                    chosen=Signal::derive(move || Some(usize::from(is_generalized.get())))
                    choose=switch
                />
            </fieldset>
            <Show when=move || is_generalized.get() fallback=StandardInputs>
                <GeneralizedInputs last_valid />
            </Show>
            {move || warnings.get().into_iter().map(warning).collect_view()}
            <Presets />
            <details class="extras" open=has_extras>
                <summary>"More options"</summary>
                <ScenarioDial field=Field::TokenBits name="Bits per token" symbol="w" ends=[0, 8] default="1" />
                <ScenarioDial field=Field::Initial name="Tokens at the start" symbol="u₀" ends=[0, 24] default="0" />
            </details>
        </section>
    }
}

#[component]
fn StandardInputs() -> impl IntoView {
    view! {
        <ScenarioDial field=Field::Slots name="Slots" symbol="N" ends=[1, 32] />
        <ScenarioDial field=Field::Rate name="Token rate" symbol="r" ends=[0, 16] />
        <ScenarioDial field=Field::Depth name="Bucket depth" symbol="B" ends=[0, 48] />
        <p class="note">
            "Time runs in " <var>"N"</var> " slots. In each, " <var>"r"</var>
            " tokens arrive and one packet leaves. The packet costs one token for each unit of \
             its length. The bucket keeps up to " <var>"B"</var> " unspent tokens for later."
        </p>
    }
}

#[component]
fn ScenarioDial(
    field: Field,
    name: &'static str,
    symbol: &'static str,
    /// The slider's usual range. It stretches to reach a typed value.
    ends: [u64; 2],
    #[prop(optional)] default: &'static str,
) -> impl IntoView {
    let app = App::get();
    let text = Memo::new(move |_| app.text(field.key()).unwrap_or(default.to_owned()));
    let most = steady_while_dragging(move || match text.read().parse::<u64>() {
        Ok(value) if value > ends[1] => value.saturating_mul(2),
        _ => ends[1],
    });
    view! {
        <Dial
            name
            symbol
            text
            ends=Signal::derive(move || [ends[0], most.get()])
            slide=move |value: u64| app.set(Pace::Gradual, field.key(), value)
            enter=move |text: String| app.set(Pace::Gradual, field.key(), text)
            error=error_of(field)
        />
    }
}

fn error_of(field: Field) -> Memo<Option<String>> {
    let app = App::get();
    Memo::new(move |_| {
        let error = app.scenario().err().filter(|error| error.field() == field);
        error.map(|error| error.to_string()).or_else(|| objection(app, field))
    })
}

/// A slider's scale must not move under the hand that is dragging it.
fn steady_while_dragging(scale: impl Fn() -> u64 + Send + Sync + 'static) -> Memo<u64> {
    let is_dragging = App::get().recorder.is_dragging;
    Memo::new(move |earlier| earlier.copied().filter(|_| is_dragging.get()).unwrap_or_else(&scale))
}
