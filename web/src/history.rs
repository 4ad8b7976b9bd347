//! Keeps the address and the browser's history in step with the link.

use std::time::Duration;

use gtbr_engine::lesson::{for_others, for_the_address_bar, shortened, with_own_answer};
use gtbr_input::Link;
use leptos::ev;
use leptos::prelude::*;
use wasm_bindgen::JsValue;

use crate::tab;

/// Safari allows 100 history entries in 30 s.
const REST: Duration = Duration::from_millis(320);
/// The link that the page had when it was left, if the address did not have it yet.
const UNRECORDED: &str = "unrecorded";

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Pace {
    /// A click, which is a history step of its own.
    Single,
    /// Typing or dragging, which becomes one step when it ends.
    Gradual,
}

#[derive(Clone, Copy)]
pub(crate) struct Recorder {
    link: RwSignal<Link>,
    pub(crate) is_dragging: RwSignal<bool>,
    is_pending: StoredValue<bool>,
    timer: StoredValue<Option<TimeoutHandle>>,
}

impl Recorder {
    pub(crate) fn new(link: RwSignal<Link>) -> Self {
        let recorder = Self {
            link,
            is_dragging: RwSignal::new(false),
            is_pending: StoredValue::new(false),
            timer: StoredValue::new(None),
        };
        let release = move |_| {
            recorder.is_dragging.set(false);
            recorder.flush();
        };
        window_event_listener(ev::pointerdown, move |event| {
            recorder.flush();
            // Only a slider is sure to report its release; a menu or a plot may swallow it.
            let target = event_target::<web_sys::Element>(&event);
            recorder.is_dragging.set(target.get_attribute("type").as_deref() == Some("range"));
        });
        window_event_listener(ev::pointerup, release);
        window_event_listener(ev::pointercancel, release);
        // By now a reload has taken the address, so what is pending must get there another way.
        window_event_listener(ev::pagehide, move |_| {
            if recorder.is_pending.get_value() {
                tab::keep(UNRECORDED, Some(&for_the_address_bar(&link.read_untracked())));
            }
        });
        recorder
    }

    /// Calls `arrive` with the address now, and after Back, Forward or a pasted link.
    pub(crate) fn follow_address(self, arrive: impl Fn(&str) + 'static) {
        let follow = move || {
            self.is_pending.set_value(false);
            arrive(&location().hash().unwrap_or_default());
        };
        if let Some(fragment) = tab::recall(UNRECORDED).filter(|_| tab::was_reloaded()) {
            push(&fragment);
        }
        tab::keep(UNRECORDED, None);
        follow();
        window_event_listener(ev::hashchange, move |_| follow());
    }

    pub(crate) fn record(self, pace: Pace) {
        self.is_pending.set_value(true);
        self.timer.get_value().inspect(TimeoutHandle::clear);
        if pace == Pace::Single {
            self.flush();
        } else if !self.is_dragging.get_untracked() {
            self.timer.set_value(set_timeout_with_handle(move || self.flush(), REST).ok());
        }
    }

    fn flush(self) {
        if !self.is_pending.get_value() {
            return;
        }
        // If the browser refuses, the step stays pending and goes in with the next.
        self.is_pending.set_value(!push(&for_the_address_bar(&self.link.read_untracked())));
    }
}

/// Whether the address now has `fragment`.
fn push(fragment: &str) -> bool {
    // A frame shares its host's history, whose Back button is not ours to take.
    let is_framed = window().parent().ok().flatten() != Some(window());
    let push = |history: web_sys::History| match is_framed {
        true => history.replace_state_with_url(&JsValue::NULL, "", Some(fragment)),
        false => history.push_state_with_url(&JsValue::NULL, "", Some(fragment)),
    };
    location().hash().as_deref() == Ok(fragment) || window().history().and_then(push).is_ok()
}

/// The page's address without a link.
pub(crate) fn page_address() -> String {
    let here = location().href().unwrap_or_default();
    here.split('#').next().unwrap_or_default().to_owned()
}

/// The whole address of `link`, to give to others.
pub(crate) fn address(link: &Link) -> String {
    format!("{}{}", page_address(), shortened(&for_others(link)))
}

/// The same with the student's answer to a challenge, which [`address`] leaves out.
pub(crate) fn answer_address(link: &Link) -> String {
    format!("{}{}", page_address(), shortened(&with_own_answer(link)))
}
