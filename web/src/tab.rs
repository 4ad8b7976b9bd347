//! What the page remembers for as long as its tab is open, and keeps out of every link.

use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "./tab.js")]
extern "C" {
    pub(crate) fn recall(key: &str) -> Option<String>;
    /// Whether `text` will outlast a reload. `None` forgets the key.
    pub(crate) fn keep(key: &str, text: Option<&str>) -> bool;
    #[wasm_bindgen(js_name = wasReloaded)]
    pub(crate) fn was_reloaded() -> bool;
}
