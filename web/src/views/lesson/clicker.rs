//! The keys that a presenter's remote control sends.

use leptos::ev::{self, KeyboardEvent};
use leptos::prelude::*;
use web_sys::Element;

use crate::browser;
use crate::mode::Mode;
use crate::state::App;

#[derive(Clone, Copy)]
pub(super) enum Click {
    Forward,
    Back,
}

/// Only in projector mode, as everywhere else these keys scroll.
pub(super) fn on_clicker(app: App, act: impl Fn(Click) + 'static) {
    let listener = window_event_listener(ev::keydown, move |event| {
        if let Some(click) = click(&event).filter(|_| Mode::of(app) == Mode::Present) {
            event.prevent_default();
            act(click);
            browser::keep_focus();
        }
    });
    on_cleanup(move || listener.remove());
}

fn click(event: &KeyboardEvent) -> Option<Click> {
    // A slider or a field needs its arrows, but must not hold on to the clicker.
    const KEEP_ARROWS: &str = "dialog, input, select, textarea";
    let (click, kept_by) = match event.key().as_str() {
        "PageDown" => (Click::Forward, "dialog"),
        "PageUp" => (Click::Back, "dialog"),
        "ArrowRight" | "ArrowDown" => (Click::Forward, KEEP_ARROWS),
        "ArrowLeft" | "ArrowUp" => (Click::Back, KEEP_ARROWS),
        _ => return None,
    };
    let is_plain = !(event.alt_key() || event.ctrl_key() || event.meta_key() || event.repeat());
    (is_plain && event_target::<Element>(event).closest(kept_by) == Ok(None)).then_some(click)
}
