//! A file of the user's. The page holds only a handle, and the worker reads it.

use std::sync::atomic::{AtomicU32, Ordering};

use gtbr_engine::FileId;
use js_sys::Array;
use wasm_bindgen::UnwrapThrowExt;
use web_sys::Blob;

#[derive(Clone)]
pub(crate) struct OpenFile {
    pub(crate) id: FileId,
    pub(crate) name: String,
    pub(crate) contents: Blob,
}

impl OpenFile {
    pub(crate) fn new(name: impl Into<String>, contents: Blob) -> Self {
        static IDS: AtomicU32 = AtomicU32::new(0);
        Self { id: IDS.fetch_add(1, Ordering::Relaxed), name: name.into(), contents }
    }

    pub(crate) fn of_text(name: &str, text: &str) -> Self {
        Self::new(name, Blob::new_with_str_sequence(&Array::of1(&text.into())).unwrap_throw())
    }
}
