//! The utility and its two parts, with the best and the pinned regulator beside it.

use gtbr_core::{Regulator, Utility};
use gtbr_engine::calculator::{Summarize, Totals};
use leptos::prelude::*;

use super::best::{Best, BestRegulator};
use super::compare::{Comparison, describe};
use crate::format;
use crate::query::{Query, stale};
use crate::state::App;
use crate::ui::{Announce, Go, alert};
use crate::views::View;

#[component]
pub(super) fn Headline(
    summary: Query<Summarize>,
    best: Best,
    comparison: Comparison,
) -> impl IntoView {
    let spoken = summary.map(move |_, Totals { utility, .. }| {
        let [all, overt, covert] =
            [utility.bits, utility.overt_bits, utility.covert_bits].map(format::bits);
        let gain = comparison.with_totals(|pinned| {
            Some(format!(" Against the pinned regulator: {}.", gain(utility, &pinned?.1.utility)))
        });
        let gain = gain.unwrap_or_default();
        format!("{all} bits can pass: {overt} in contents and {covert} in lengths.{gain}")
    });
    let pinned = move || {
        let present = summary.read(|_, totals| totals.utility)?;
        comparison.with_totals(|pinned| pinned.map(|(it, totals)| against(&present, it, totals)))
    };
    let pinned_staleness = stale(comparison.totals.work);
    let app = App::get();
    let tour = Signal::derive(move || View::Tour.link(&app.link.read()));
    view! {
        <section class="card headline capacity" aria-label="Result">
            <div class="carried" data-stale=stale(summary.work)>{summary.map(|_, totals| carried(&totals.utility))}</div>
            <p class="note about">
                "A token bucket limits your packets. "
                <span data-stale=stale(summary.work)>{summary.map(|_, totals| allowed(totals))}</span> " "
                <Go to=tour>"New here? Take the tour"</Go>
            </p>
            {move || comparison.error().map(alert)}
            <Show when=move || comparison.is_on() && comparison.error().is_none()>
                <p class="pinned" data-testid="pinned" data-stale=pinned_staleness>{pinned}</p>
            </Show>
            <BestRegulator best summary />
            <Announce text=spoken work=summary.work />
        </section>
    }
}

fn gain(present: &Utility, pinned: &Utility) -> String {
    format::gain(present.bits, pinned.bits)
}

fn carried(&Utility { bits, overt_bits, covert_bits, .. }: &Utility) -> AnyView {
    let overt_share = if bits > 0.0 { 100.0 * overt_bits / bits } else { 0.0 };
    view! {
        <p><strong data-testid="utility-bits" data-value=bits.to_string()>{format::bits(bits)}</strong> " bits can pass"</p>
        <div class="parts">
            <p class="legend">
                <span class="overt"><b>{format::fixed(overt_bits, 2)}</b> " in contents"</span>
                <span class="covert"><b>{format::fixed(covert_bits, 2)}</b> " hidden in lengths"</span>
            </p>
            <div class="split" hidden=bits == 0.0 style=format!("--overt-share:{overt_share:.2}%")></div>
        </div>
    }
    .into_any()
}

fn allowed(Totals { utility, flows, .. }: &Totals) -> String {
    match flows.as_deref() {
        Some("1") => "This one allows only empty packets, which carry nothing.".to_owned(),
        exact => {
            let about = || format!("about {}", format::power_of_two(utility.bits));
            let flows = exact.map_or_else(about, format::grouped);
            format!(
                "This one allows {flows} different sequences of them, and the bits are log₂ of that."
            )
        }
    }
}

fn against(present: &Utility, regulator: &Regulator, Totals { utility, .. }: &Totals) -> AnyView {
    let verdict = if present == utility {
        "Now change the regulator, and see both.".to_owned()
    } else {
        format!("The present one against it: {}.", gain(present, utility))
    };
    view! { "Pinned: " {describe(regulator)} " carries " <b>{format::bits(utility.bits)} " bits"</b> ". " {verdict} }
        .into_any()
}
