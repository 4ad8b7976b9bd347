//! A file of the user's. The page holds only a handle, and the worker reads it.

use std::sync::atomic::{AtomicU32, Ordering};

use gtbr_engine::FileId;
use gtbr_engine::traffic::FileStamp;
use js_sys::Array;
use leptos::prelude::StoredValue;
use wasm_bindgen::UnwrapThrowExt;
use wasm_bindgen::prelude::Closure;
use web_sys::{Blob, File};

use crate::browser;

#[derive(Clone)]
pub(crate) struct OpenFile {
    /// A file that was chosen later has a larger one.
    pub(crate) id: FileId,
    pub(crate) stamp: FileStamp,
    pub(crate) contents: Blob,
}

impl OpenFile {
    /// Calls `opened` once enough of `file` has been read for its fingerprint.
    pub(crate) fn read(file: File, opened: impl FnOnce(Self) + 'static) {
        let id = next_id();
        let start = file.slice_with_f64_and_f64(0.0, FileStamp::HASHED_BYTES.into()).unwrap_throw();
        // If it cannot be read, the worker will say so.
        let stamp = Closure::once_into_js(move |start: Option<Vec<u8>>| {
            let stamp = FileStamp::new(file.name(), file.size() as u64, &start.unwrap_or_default());
            opened(Self { id, stamp, contents: file.into() });
        });
        browser::read_file(&start, &stamp);
    }

    pub(crate) fn of_text(name: &str, text: &str) -> Self {
        Self {
            id: next_id(),
            stamp: FileStamp::new(name.to_owned(), text.len() as u64, text.as_bytes()),
            contents: Blob::new_with_str_sequence(&Array::of1(&text.into())).unwrap_throw(),
        }
    }
}

/// The context of a view whose results are of one file, which its exports then name.
#[derive(Clone, Copy)]
pub(crate) struct ResultsOf(pub(crate) StoredValue<FileStamp>);

fn next_id() -> FileId {
    static IDS: AtomicU32 = AtomicU32::new(0);
    IDS.fetch_add(1, Ordering::Relaxed)
}
