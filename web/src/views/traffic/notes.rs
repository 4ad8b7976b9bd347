//! The sentences that stand beside a result.

use leptos::prelude::*;

pub(in crate::views) fn warnings(sentences: &[String]) -> AnyView {
    list("warnings", sentences)
}

pub(in crate::views) fn notes(sentences: &[String]) -> AnyView {
    list("note", sentences)
}

pub(super) fn approximation(label: Option<&String>) -> AnyView {
    label.map(|label| view! { <p class="notice">{label.clone()}</p> }).into_any()
}

fn list(class: &'static str, sentences: &[String]) -> AnyView {
    let item = |sentence: &String| view! { <li>{sentence.clone()}</li> };
    let list = || view! { <ul class=class>{sentences.iter().map(item).collect_view()}</ul> };
    (!sentences.is_empty()).then(list).into_any()
}
