//! Real shapers and real traces.

mod shaper;
mod trace;

use leptos::prelude::*;

pub(super) use self::shaper::ShaperView;
pub(super) use self::trace::TraceView;

fn sentences(class: &'static str, sentences: &[String]) -> AnyView {
    let item = |sentence: &String| view! { <li>{sentence.clone()}</li> };
    let list = || view! { <ul class=class>{sentences.iter().map(item).collect_view()}</ul> };
    (!sentences.is_empty()).then(list).into_any()
}

fn approximation(label: Option<&String>) -> AnyView {
    label.map(|label| view! { <p class="notice">{label.clone()}</p> }).into_any()
}
