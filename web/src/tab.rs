//! What the page remembers for as long as its tab is open, and keeps out of every link.

use leptos::prelude::*;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "./tab.js")]
extern "C" {
    pub(crate) fn recall(key: &str) -> Option<String>;
    /// Whether `text` will outlast a reload. `None` forgets the key.
    pub(crate) fn keep(key: &str, text: Option<&str>) -> bool;
    #[wasm_bindgen(js_name = wasReloaded)]
    pub(crate) fn was_reloaded() -> bool;
}

/// A text that the tab keeps, as a signal.
#[derive(Clone, Copy)]
pub(crate) struct Kept {
    key: &'static str,
    pub(crate) text: RwSignal<String>,
    /// Whether it will outlast a reload.
    pub(crate) lasts: RwSignal<bool>,
}

impl Kept {
    pub(crate) fn new(key: &'static str) -> Self {
        let text = RwSignal::new(recall(key).unwrap_or_default());
        Self { key, text, lasts: RwSignal::new(true) }
    }

    pub(crate) fn set(self, text: String) {
        self.lasts.set(keep(self.key, Some(&text)));
        self.text.set(text);
    }
}
