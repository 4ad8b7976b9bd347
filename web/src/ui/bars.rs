//! A number for each slot, as bars that a hand can move.

use leptos::ev::PointerEvent;
use leptos::prelude::*;

use super::Slider;
use crate::format;
use crate::state::App;

/// A mouse drags a bar and the arrow keys step it. A finger must be free to scroll, so its tap
/// opens a row of controls for that bar.
#[component]
pub(crate) fn Bars(
    /// The letter before each bar's subscript.
    symbol: &'static str,
    #[prop(into)] values: Signal<Vec<u64>>,
    /// The value of a full bar. It is followed once the hand has left.
    #[prop(into)]
    top: Signal<u64>,
    /// Takes a slot and the value asked for. The bar shows whatever `values` then holds.
    #[prop(into)]
    set: Callback<(usize, u64)>,
) -> impl IntoView {
    let is_dragging = App::get().recorder.is_dragging;
    let [is_hovered, has_focus] = [(); 2].map(|()| RwSignal::new(false));
    let tapped = RwSignal::new(None);
    let count = Memo::new(move |_| values.read().len());
    let edited = Memo::new(move |_| tapped.get().filter(|&slot| slot < count.get()));
    let top = Memo::new(move |earlier: Option<&u64>| {
        let is_in_hand = is_hovered.get() || has_focus.get() || edited.get().is_some();
        let has_room = |top: u64| values.read().iter().all(|&value| value < top);
        let steady = earlier.filter(|&&top| is_dragging.get() || is_in_hand && has_room(top));
        steady.copied().unwrap_or_else(|| top.get())
    });

    let name = move |slot| format!("{symbol}{}", format::subscript(slot));
    let value = move |slot: usize| values.read().get(slot).copied().unwrap_or(0);
    let slider = move |slot, label: String| {
        let reading = Signal::derive(move || [0, value(slot), top.get()]);
        view! { <Slider label reading slide=move |value| set.run((slot, value)) /> }
    };
    let bar = move |slot| {
        let fill = move || format!("--fill:{}%", 100 * value(slot) / top.get().max(1));
        // A finger that scrolls is cancelled, and is never lifted.
        let on_lift = move |event: PointerEvent| {
            tapped.set((event.pointer_type() != "mouse").then_some(slot));
        };
        view! {
            <div style=fill class:tapped=move || edited.get() == Some(slot) on:pointerup=on_lift>
                {slider(slot, name(slot))}
                <span aria-hidden="true">{move || value(slot)}</span>
            </div>
        }
    };
    let editor = move |slot| {
        let step = move |verb, sign, change| {
            let press = move |_| set.run((slot, value(slot).saturating_add_signed(change)));
            view! { <button aria-label=format!("{verb} {}", name(slot)) on:click=press>{sign}</button> }
        };
        view! {
            <div class="bar-editor">
                <span>{move || format!("{} = {}", name(slot), value(slot))}</span>
                {step("Lower", "−", -1)}
                {slider(slot, "The tapped bar".to_owned())}
                {step("Raise", "+", 1)}
            </div>
        }
    };
    view! {
        <div
            role="group"
            aria-label=format!("Bars of {symbol}")
            on:pointerenter=move |_| is_hovered.set(true)
            on:pointerleave=move |_| is_hovered.set(false)
            on:focusin=move |_| has_focus.set(true)
            on:focusout=move |_| has_focus.set(false)
        >
            <div class="bars" style=move || grid(count.get(), top.get())>
                <For each=move || 0..count.get() key=|&slot| slot children=bar />
            </div>
            {move || edited.get().map(editor)}
        </div>
    }
}

/// Even rows of bars, each wide enough for the digits of `top`.
fn grid(count: usize, top: u64) -> String {
    const DIGITS_IN_A_ROW: usize = 32;
    let digits = top.to_string().len().max(2);
    let rows = count.div_ceil(DIGITS_IN_A_ROW / digits).max(1);
    format!("--rows:{rows};--columns:{}", count.div_ceil(rows))
}
