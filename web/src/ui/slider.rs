use leptos::html;
use leptos::prelude::*;

use super::{alert, follow_text};

/// The value of a slider with its two ends: `[least, value, most]`.
pub(crate) type Reading = [u64; 3];

#[component]
pub(crate) fn Slider(
    #[prop(into)] label: String,
    #[prop(into)] reading: Signal<Reading>,
    #[prop(into)] slide: Callback<u64>,
) -> impl IntoView {
    let input = NodeRef::<html::Input>::new();
    // In one effect, as a value that is set before its ends gets cut to the old ones.
    Effect::new(move || {
        let [least, value, most] = reading.get().map(|number| number.to_string());
        if let Some(input) = input.get() {
            input.set_min(&least);
            input.set_max(&most);
            input.set_value(&value);
        }
    });
    let fill = move || {
        let [least, value, most] = reading.get().map(|number| number as f64);
        format!("--fill:{:.1}%", 100.0 * (value - least) / (most - least).max(1.0))
    };
    let on_input =
        move |event| event_target_value(&event).parse().map_or((), |value| slide.run(value));
    view! { <input type="range" aria-label=label style=fill node_ref=input on:input=on_input /> }
}

/// A slider with its name, a number field and a place for an error.
#[component]
pub(crate) fn Dial(
    name: &'static str,
    symbol: &'static str,
    #[prop(into)] text: Signal<String>,
    #[prop(into)] ends: Signal<[u64; 2]>,
    #[prop(into)] slide: Callback<u64>,
    #[prop(into)] enter: Callback<String>,
    #[prop(optional, into)] error: Signal<Option<String>>,
) -> impl IntoView {
    let reading = move || {
        let [least, most] = ends.get();
        [least, text.read().trim().parse().unwrap_or(least), most]
    };
    view! {
        <div class="dial">
            <label>
                <span>{name} " " <var>{symbol}</var> <span aria-hidden="true">" ="</span></span>
                <input
                    type="number"
                    min=move || ends.get()[0]
                    aria-invalid=move || error.read().is_some().to_string()
                    node_ref=follow_text(text)
                    on:input=move |event| enter.run(event_target_value(&event))
                />
            </label>
            <Slider label=format!("{name} slider") reading=Signal::derive(reading) slide />
            {move || error.get().map(alert)}
        </div>
    }
}
