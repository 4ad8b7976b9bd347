//! Both workers. `crates/splitter` moves all that only [`extras`] leads to into a file of its
//! own, so the first result does not wait for it.

mod serve;

use gtbr_engine::{CoreRequest, ExtrasRequest};
use wasm_bindgen::prelude::*;
use wasm_split_helpers::{SplitLoaderError, wasm_split};

/// `worker-boot.js` calls [`start`] instead, as that can wait and fail.
fn main() {}

/// Serves the lane of this `name` from now on.
///
/// # Errors
///
/// If the code for it cannot be fetched.
#[wasm_bindgen]
pub async fn start(name: &str) -> Result<(), JsError> {
    match name {
        "extras" => extras().await?,
        _ => serve::forever::<CoreRequest>(),
    }
    Ok(())
}

#[wasm_split(extras, fallible)]
fn extras() -> Result<(), SplitLoaderError> {
    serve::forever::<ExtrasRequest>();
    Ok(())
}
