//! Fitted regulators as JSON and as text.

use gtbr_core::limits::Grouped;
use gtbr_input::Link;
use gtbr_traffic::{Fit, Fitted};
use serde_json::{Value, json};

pub(super) fn to_json(fit: &Fit) -> Value {
    let one = |fitted: &Fitted| {
        json!({
            "tokens": fitted.tokens,
            "initial": fitted.initial,
            "max_depth": fitted.max_depth,
            "mean_depth": fitted.mean_depth,
            "utility_bits": fitted.utility.bits,
            "covert_bits": fitted.utility.covert_bits,
            "link": Link::to(&fitted.regulator).to_string(),
        })
    };
    json!({
        "period": fit.period,
        "window": fit.window,
        "token_bits": fit.token_bits,
        "approximation": fit.approximation,
        "generalized": one(&fit.generalized),
        "standard": one(&fit.standard),
    })
}

pub(super) fn describe(fit: &Fit) -> String {
    let row = |name: &str, cells: [String; 4]| {
        format!("{name:11}{}\n", cells.map(|cell| format!(" {cell:>15}")).concat())
    };
    let figures = |fitted: &Fitted| {
        let (mean_depth, bits) = (fitted.mean_depth.round(), fitted.utility.bits.round());
        [fitted.tokens, fitted.max_depth, mean_depth as u64, bits as u64]
            .map(|figure| Grouped(figure).to_string())
    };
    format!(
        "\n{}\n{}{}{}{}",
        fit.description,
        row("", ["tokens", "largest depth", "mean depth", "utility, bits"].map(String::from)),
        row("generalized", figures(&fit.generalized)),
        row("standard", figures(&fit.standard)),
        fit.approximation.as_ref().map(|label| format!("{label}\n")).unwrap_or_default(),
    )
}
