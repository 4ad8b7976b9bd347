//! MathML from numbers and fixed symbols. No user's text goes in.

use std::fmt::Display;

use leptos::prelude::*;

pub(crate) fn name(symbol: &str) -> String {
    format!("<mi>{symbol}</mi>")
}

pub(crate) fn number(value: impl Display) -> String {
    format!("<mn>{value}</mn>")
}

pub(crate) fn operator(symbol: &str) -> String {
    format!("<mo>{symbol}</mo>")
}

pub(crate) fn sub(base: &str, index: &str) -> String {
    format!("<msub>{base}<mrow>{index}</mrow></msub>")
}

pub(crate) fn two_to(exponent: &str) -> String {
    format!("<msup><mn>2</mn><mrow>{exponent}</mrow></msup>")
}

pub(crate) fn call(function: &str, argument: &str) -> String {
    let bracket = |side| format!("<mo stretchy=\"false\">{side}</mo>");
    format!("{function}{}{argument}{}", bracket('('), bracket(')'))
}

/// Hₖ(u).
pub(crate) fn entropy(stage: &str, tokens: &str) -> String {
    call(&sub(&name("H"), stage), tokens)
}

pub(crate) fn log2() -> String {
    sub(&name("log"), &number(2)) + "<mspace width=\"0.2em\"/>"
}

/// Each of `pieces` is its own formula, so that a long one can wrap between them.
pub(crate) fn formula(pieces: impl IntoIterator<Item = String>) -> AnyView {
    let html: String = pieces
        .into_iter()
        .map(|piece| format!("<math displaystyle=\"true\">{piece}</math> "))
        .collect();
    view! { <span class="formula" inner_html=html></span> }.into_any()
}
