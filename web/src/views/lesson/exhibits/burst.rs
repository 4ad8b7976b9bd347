//! Why a network limits bursts: all of a regulator's tokens, spent at once, meet a router.
//!
//! The router passes on r bits in a slot and has room for B more, so it loses nothing of a flow
//! that keeps to the bucket (r, B).

use gtbr_core::Regulator;
use gtbr_engine::limits::CLASSROOM_TOKENS;
use leptos::prelude::*;

use super::card;

const FLOOR: f64 = 118.0;
const HEAP_WIDTH: f64 = 66.0;
/// The left edge of the heap at the sender, of those dropped, of the queue, and of those passed on.
const SENDER: f64 = 12.0;
const DROPPED: f64 = 104.0;
const QUEUE: f64 = 196.0;
const PASSED: f64 = 300.0;

pub(super) fn show(regulator: &Regulator, is_answered: Signal<bool>) -> Result<AnyView, String> {
    let total = regulator.total_tokens();
    CLASSROOM_TOKENS.check(total).map_err(|error| error.to_string())?;
    let passed = regulator.increments()[0].min(total);
    let room = regulator.depths().first().map_or(0, |&depth| depth.min(total));
    let waiting = room.min(total - passed);
    let dropped = total - passed - waiting;

    let across = total.isqrt().max(3);
    let size = HEAP_WIDTH / across as f64;
    let place = move |left: f64, index: u64| {
        let [column, row] = [index % across, index / across].map(|it| (it as f64 + 0.5) * size);
        format!("translate({}px,{}px)", left + column, FLOOR - row)
    };
    let bit = move |index: u64| {
        let (fate, end) = match index {
            _ if index < dropped => ("dropped", place(DROPPED, index)),
            _ if index < dropped + waiting => ("", place(QUEUE, index - dropped)),
            _ => ("", place(PASSED, index - dropped - waiting)),
        };
        let delay = 1.5 * (total - index) as f64 / total as f64;
        let style = move || {
            let at = if is_answered.get() { end.clone() } else { place(SENDER, index) };
            format!("transform:{at};transition-delay:{delay:.2}s")
        };
        view! { <rect class=move || if is_answered.get() { fate } else { "" } style=style x=-0.42 * size y=-0.42 * size width=0.84 * size height=0.84 * size /> }
    };
    let label = move |left: f64, before: [String; 2], after: [String; 2]| {
        let line = move |line: usize| {
            let texts = [before[line].clone(), after[line].clone()];
            let text = move || texts[usize::from(is_answered.get())].clone();
            view! { <text x=left + HEAP_WIDTH / 2.0 y=FLOOR + 20.0 + 16.0 * line as f64>{text}</text> }
        };
        [line(0), line(1)]
    };
    let lines = |first: &str, second: String| [first.to_owned(), second];
    let rim = FLOOR - room.div_ceil(across) as f64 * size - 3.0;
    let summary = move || match is_answered.get() {
        true => {
            format!("Of {total} bits, {passed} pass, {waiting} wait and {dropped} are dropped.")
        }
        false => format!("{total} bits are about to reach a router with room for {room}."),
    };
    Ok(card(view! {
        <svg class="burst" viewBox="0 0 380 162" role="img" aria-label=summary>
            <path class="way" d=format!("M{} 14H368m-8 -5l8 5l-8 5", SENDER) />
            <path class="queue" d=format!("M{} {rim}V{}h{}V{rim}", QUEUE - 3.0, FLOOR + 3.0, HEAP_WIDTH + 6.0) />
            {(0..total).map(bit).collect_view()}
            {label(SENDER, lines("You", format!("{total} bits")), lines("You", "none left".to_owned()))}
            {label(DROPPED, lines("", String::new()), lines("Dropped", dropped.to_string()))}
            {label(QUEUE, lines("Router", format!("room for {room}")), lines("Router", format!("{waiting} wait")))}
            {label(PASSED, lines("Passed on", format!("{passed} a slot")), lines("Passed on", passed.to_string()))}
        </svg>
    }))
}
