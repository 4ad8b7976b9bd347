//! The keys that a presenter's remote control sends.

use leptos::ev::{self, KeyboardEvent};
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};

use crate::browser;
use crate::mode::Mode;
use crate::state::App;

#[derive(Clone, Copy, PartialEq)]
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

/// Starts the view's animation, and says whether it has one.
pub(super) fn press_play() -> bool {
    let button = document().query_selector("main .play").ok().flatten();
    button.map(|button| button.unchecked_into::<HtmlElement>().click()).is_some()
}

/// Scrolls by most of a screen, and says whether there was more to see that way.
pub(super) fn scroll(click: Click) -> bool {
    /// The page's margin is not worth a click.
    const MARGIN: i32 = 24;

    let Some(page) = document().document_element() else { return false };
    let (above, screen) = (page.scroll_top(), page.client_height());
    let (unseen, direction) = match click {
        Click::Forward => (page.scroll_height() - screen - above, 1.0),
        Click::Back => (above, -1.0),
    };
    if unseen > MARGIN {
        window().scroll_by_with_x_and_y(0.0, 0.8 * direction * f64::from(screen));
    }
    unseen > MARGIN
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
