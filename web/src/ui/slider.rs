use leptos::ev::PointerEvent;
use leptos::html;
use leptos::prelude::*;

use super::fields::room_for;
use super::{alert, follow_text};

/// The value of a slider with its two ends: `[least, value, most]`.
pub(crate) type Reading = [u64; 3];

/// A browser moves a slider as soon as a finger lands on it, even if the finger goes on to scroll.
/// So its value is held back until the finger has shown what it is doing.
#[derive(Clone, Copy)]
enum Finger {
    /// There is none, or it slides.
    Trusted,
    Undecided {
        landed: [f64; 2],
        held: Option<u64>,
    },
    Scrolling,
}

#[component]
pub(crate) fn Slider(
    #[prop(into)] label: String,
    #[prop(into)] reading: Signal<Reading>,
    #[prop(into)] slide: Callback<u64>,
) -> impl IntoView {
    const SLIDING_PIXELS: f64 = 8.0;

    let input = NodeRef::<html::Input>::new();
    let moved = Trigger::new();
    // In one effect, as a value that is set before its ends gets cut to the old ones.
    Effect::new(move || {
        // The thumb goes back if its move was held back or turned down.
        moved.track();
        let [least, value, most] = reading.get().map(|number| number.to_string());
        if let Some(input) = input.get() {
            input.set_min(&least);
            input.set_max(&most);
            input.set_value(&value);
        }
    });

    let finger = StoredValue::new(Finger::Trusted);
    let place = |event: &PointerEvent| [event.client_x(), event.client_y()].map(f64::from);
    let on_input = move |event| {
        let value = event_target_value(&event).parse().ok();
        match finger.get_value() {
            Finger::Trusted => _ = value.map(|value| slide.run(value)),
            Finger::Undecided { landed, .. } => {
                finger.set_value(Finger::Undecided { landed, held: value });
            }
            Finger::Scrolling => {}
        }
        moved.notify();
    };
    let trust = move || {
        if let Some(Finger::Undecided { held: Some(value), .. }) =
            finger.try_update_value(|finger| std::mem::replace(finger, Finger::Trusted))
        {
            slide.run(value);
        }
    };
    let on_down = move |event: PointerEvent| {
        finger.set_value(match event.pointer_type().as_str() {
            "mouse" => Finger::Trusted,
            _ => Finger::Undecided { landed: place(&event), held: None },
        });
    };
    let on_move = move |event: PointerEvent| {
        if let Finger::Undecided { landed, .. } = finger.get_value() {
            let [across, down] = [0, 1].map(|axis| (place(&event)[axis] - landed[axis]).abs());
            if across.max(down) >= SLIDING_PIXELS {
                if across > down { trust() } else { finger.set_value(Finger::Scrolling) }
            }
        }
    };
    view! {
        <input
            type="range"
            aria-label=label
            node_ref=input
            on:input=on_input
            on:pointerdown=on_down
            on:pointermove=on_move
            on:pointercancel=move |_| finger.set_value(Finger::Scrolling)
            on:pointerup=move |_| trust()
            on:touchend=move |_| finger.set_value(Finger::Trusted)
        />
    }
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
                    style=room_for(text)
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
