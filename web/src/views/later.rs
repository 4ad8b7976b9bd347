//! The views that the calculator and the classroom do without.
//!
//! `crates/splitter` moves all that only [`load`] leads to into a file of its own, which is
//! fetched when one of these views is first opened.

use std::sync::OnceLock;

use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_split_helpers::{SplitLoaderError, wasm_split};

use super::{column, distortion, optimize, traffic};
use crate::client;
use crate::ui::Breakdown;

#[derive(Clone, Copy)]
pub(super) struct Views {
    pub(super) optimum: Show,
    pub(super) curves: Show,
    pub(super) paper: Show,
    pub(super) distortion: Show,
    pub(super) leak: Show,
    pub(super) trace: Show,
}

type Show = fn() -> AnyView;

#[wasm_split(views, fallible)]
fn load() -> Result<Views, SplitLoaderError> {
    Ok(Views {
        optimum: || column(optimize::Optimum),
        curves: || column(optimize::Curves),
        paper: || optimize::Paper().into_any(),
        distortion: || distortion::DistortionView().into_any(),
        leak: || traffic::ShaperView().into_any(),
        trace: || traffic::TraceView().into_any(),
    })
}

/// The view that `pick` takes, once it is there.
pub(super) fn show(pick: fn(Views) -> Show) -> AnyView {
    static LOADED: OnceLock<Views> = OnceLock::new();
    if let Some(&views) = LOADED.get() {
        return pick(views)();
    }
    let outcome = RwSignal::new(None);
    let fetch = move || {
        outcome.set(None);
        // The user may have gone on to another view by then.
        let finish = move |result| _ = outcome.try_set(Some(result));
        spawn_local(async move {
            match load().await {
                Ok(views) => finish(Ok(*LOADED.get_or_init(|| views))),
                Err(_) => client::explain_missing("This view", move |cause| finish(Err(cause))),
            }
        });
    };
    fetch();
    let content = move || match outcome.get() {
        None => column(
            || view! { <p class="note" role="status" aria-busy="true">"Loading this view…"</p> },
        ),
        Some(Ok(views)) => pick(views)(),
        Some(Err(cause)) => column(|| view! { <Breakdown cause retry=fetch /> }),
    };
    content.into_any()
}
