//! One slot of a flow as a picture: a stack of tokens, which style sheets move.

use gtbr_core::Step;
use leptos::prelude::*;

use super::playback::{Phase, Playback};

const FLOOR: f64 = 250.0;
/// The room for the tallest stack, and the distance to the piles on either side.
const HEIGHT: f64 = 220.0;
const ASIDE: f64 = 150.0;

#[component]
pub(in crate::views) fn Bucket(
    flow: Playback,
    slot_index: usize,
    phase: Memo<Phase>,
) -> impl IntoView {
    let Playback { regulator, steps, .. } = flow;
    let Step { before, increment, length, wasted, after, .. } = steps[slot_index];
    let at_hand =
        regulator.reach().into_iter().zip(regulator.increments()).map(|(most, new)| most + new);
    let thickness = (HEIGHT / at_hand.max().unwrap_or(0).max(1) as f64).min(28.0);
    let level = move |tokens: u64| (FLOOR - tokens as f64 * thickness).max(FLOOR - HEIGHT - 10.0);

    // After the last slot nothing is kept, but the bucket still stands.
    let depth =
        regulator.depths().get(slot_index).or(regulator.depths().last()).copied().unwrap_or(0);
    let is_arriving = phase.get_untracked() <= Phase::Arrived;
    let token = move |index: u64| {
        let is_new = index >= before;
        let (fate, when, shift, base) = match index {
            _ if index >= after + wasted => ("spent", Phase::Sent, ASIDE, after + wasted),
            _ if index >= after => ("lost", Phase::Overflowed, -ASIDE, after),
            _ => ("", Phase::Overflowed, 0.0, 0),
        };
        let class = move || match phase.get() {
            Phase::Waiting if is_new => "token coming".to_owned(),
            now => format!(
                "token {} {}",
                if is_new && is_arriving { "new" } else { "" },
                if now >= when { fate } else { "" }
            ),
        };
        view! {
            <rect
                class=class
                style=format!("--to:translate({shift}px,{}px)", base as f64 * thickness)
                x="188"
                y=level(index + 1)
                width="84"
                height=thickness * 0.86
                rx=(thickness * 0.4).min(8.0)
            />
        }
    };
    let label = move |x: f64,
                      name: &'static str,
                      count: Box<dyn Fn(Phase) -> Option<u64> + Send>| {
        let text =
            move || count(phase.get()).map_or(name.to_owned(), |count| format!("{name}: {count}"));
        view! { <text x=230.0 + x y=FLOOR + 28.0>{text}</text> }
    };
    let in_bucket = move |phase| match phase {
        Phase::Waiting => Some(before),
        Phase::Arrived => Some(before + increment),
        Phase::Sent => Some(after + wasted),
        Phase::Overflowed => Some(after),
    };
    view! {
        <svg class="bucket" viewBox="0 0 460 290" aria-hidden="true">
            <path class="ground" d=format!("M20 {0}h120M320 {0}h120", FLOOR + 2.0) />
            <path class="walls" d=format!("M180 {0}V{1}h100V{0}", level(depth), FLOOR + 2.0) />
            <path class="rim" d=format!("M166 {}h128", level(depth) - 2.0) />
            <text class="depth" x="160" y=level(depth) + 3.0>"holds " {depth}</text>
            // Keyed by nothing that lasts, so that each slot's tokens are new elements.
            <For each=move || 0..before + increment key=move |&index| (slot_index, index) children=token />
            {label(-ASIDE, if slot_index + 1 < regulator.slots() { "Overflow" } else { "Unused" }, Box::new(move |phase| (phase == Phase::Overflowed).then_some(wasted)))}
            {label(0.0, "Tokens", Box::new(in_bucket))}
            {label(ASIDE, "Packet", Box::new(move |phase| (phase >= Phase::Sent).then_some(length)))}
        </svg>
    }
}
