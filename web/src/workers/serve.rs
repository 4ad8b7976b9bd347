//! A worker's loop: it takes `[request, file]` and answers with encoded replies.

use gtbr_engine::{Failure, Request, Session, encode};
use js_sys::{Array, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::{Blob, DedicatedWorkerGlobalScope, FileReaderSync, MessageEvent};

pub(crate) fn forever<R: Request>() {
    let mut session = Session::default();
    let serve = Closure::<dyn FnMut(MessageEvent)>::new(move |event: MessageEvent| {
        let message: Array = event.data().unchecked_into();
        let request = Uint8Array::new(&message.get(0)).to_vec();
        let file: Blob = message.get(1).unchecked_into();
        session.serve::<R>(&request, &|| read(&file), &mut |reply| {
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

fn read(file: &Blob) -> Result<Vec<u8>, Failure> {
    let buffer = FileReaderSync::new()
        .and_then(|reader| reader.read_as_array_buffer(file))
        .map_err(|_| "The file cannot be read. If it was moved or changed, choose it again.")?;
    Ok(Uint8Array::new(&buffer).to_vec())
}
