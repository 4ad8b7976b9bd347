use leptos::prelude::*;
#[component]
pub(super) fn ShaperView() -> impl IntoView {}
#[component]
pub(super) fn TraceView() -> impl IntoView {}
