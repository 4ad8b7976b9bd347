//! A worker's loop: it takes `[request]` or `[request, file, file's id]`, and answers with encoded replies.

use std::io::{self, BufReader, Read};

use gtbr_engine::{Failure, FileId, Request, Session, UserFile, encode};
use js_sys::{Array, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::{Blob, DedicatedWorkerGlobalScope, FileReaderSync, MessageEvent};

pub(crate) fn forever<R: Request>() {
    let mut session = Session::default();
    let serve = Closure::<dyn FnMut(MessageEvent)>::new(move |event: MessageEvent| {
        let message: Array = event.data().unchecked_into();
        let request = Uint8Array::new(&message.get(0)).to_vec();
        let blob = message.get(1).unchecked_into();
        let file = message.get(2).as_f64().map(|id| BlobFile { id: id as FileId, blob });
        let file = file.as_ref().map(|file| file as &dyn UserFile);
        session.serve::<R>(&request, file, &mut |reply| {
            post(&Uint8Array::from(encode(&reply).as_slice()));
        });
    });
    scope().set_onmessage(Some(serve.into_js_value().unchecked_ref()));
    // Tells the page that requests can come.
    post(&JsValue::NULL);
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn post(message: &JsValue) {
    scope().post_message(message).unwrap_throw();
}

struct BlobFile {
    id: FileId,
    blob: Blob,
}

impl UserFile for BlobFile {
    fn id(&self) -> FileId {
        self.id
    }

    fn size(&self) -> Option<u64> {
        Some(self.blob.size() as u64)
    }

    fn open(&self) -> Result<Box<dyn Read + '_>, Failure> {
        /// Each slice is a round trip to the browser's own process.
        const SLICE_BYTES: usize = 8 << 20;
        let slices = Slices { blob: &self.blob, start: 0.0 };
        Ok(Box::new(BufReader::with_capacity(SLICE_BYTES, slices)))
    }
}

struct Slices<'a> {
    blob: &'a Blob,
    start: f64,
}

impl Read for Slices<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        const UNREADABLE: &str = "If it was moved or changed, choose it again.";
        let slice = self.blob.slice_with_f64_and_f64(self.start, self.start + buffer.len() as f64);
        let bytes = slice.and_then(|slice| FileReaderSync::new()?.read_as_array_buffer(&slice));
        let bytes = Uint8Array::new(&bytes.map_err(|_| io::Error::other(UNREADABLE))?.into());
        let length = bytes.length() as usize;
        bytes.copy_to(&mut buffer[..length]);
        self.start += length as f64;
        Ok(length)
    }
}
