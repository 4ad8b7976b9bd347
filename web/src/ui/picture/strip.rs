//! A long horizon, as three low strips.

use std::fmt::Write;

use leptos::prelude::*;

use super::scene::{Scene, Slot};
use crate::format;

type Measure = fn(&Slot) -> u64;

pub(super) fn rows(scene: Memo<Scene>) -> [AnyView; 3] {
    let kept: Measure = |slot| slot.kept_and_lost().unwrap_or_default().0;
    [
        strip(scene, "tokens", |slot| slot.increment, |_| 0),
        strip(scene, "tokens", kept, |slot| slot.depth.unwrap_or(0)),
        strip(scene, "packets", |slot| slot.sent().unwrap_or(0), |_| 0),
    ]
}

/// A bar for the `value` of each slot, in front of one for its `room`, with the strip's scale.
fn strip(scene: Memo<Scene>, class: &'static str, value: Measure, room: Measure) -> AnyView {
    let draw = move || {
        let scene = scene.read();
        let top = scene.most(|slot| value(slot).max(room(slot)));
        let bars = |height: Measure| {
            scene.slots.iter().enumerate().fold(String::new(), |mut path, (index, slot)| {
                let share = height(slot) as f64 / top.max(1) as f64;
                _ = write!(path, "M{index}.1 0v-{share:.3}h.8V0z");
                path
            })
        };
        view! {
            <svg class=format!("blocks {class}") viewBox=format!("0 -1 {} 1", scene.slots.len()) preserveAspectRatio="none" aria-hidden="true">
                <path class="places" d=bars(room) />
                <path d=bars(value) />
            </svg>
            <small>"0 to " {format::grouped(top)}</small>
        }
    };
    view! { <div class="strip">{draw}</div> }.into_any()
}

pub(super) fn note(scene: Memo<Scene>, is_editable: bool) -> AnyView {
    let extent = move || {
        let (drawn, horizon) = scene.with(|scene| (scene.slots.len(), scene.horizon));
        match drawn < horizon {
            true => format!(
                "Each bar is one of the first {drawn} of {} slots.",
                format::grouped(horizon)
            ),
            false => format!("Each bar is one of the {drawn} slots."),
        }
    };
    let advice =
        is_editable.then_some(" To change single slots, choose Generalized and edit the lists.");
    view! { <p class="note">{extent} {advice}</p> }.into_any()
}
