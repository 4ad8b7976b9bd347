//! The utility and its two parts.

use gtbr_core::{Regulator, Utility};
use gtbr_engine::calculator::{Summarize, Totals};
use leptos::prelude::*;

use super::compare::{Comparison, describe};
use crate::format;
use crate::query::{Query, stale};
use crate::state::App;
use crate::ui::{Announce, Go, alert, stat};
use crate::views::View;

#[component]
pub(super) fn Headline(summary: Query<Summarize>, comparison: Comparison) -> impl IntoView {
    let app = App::get();
    let spoken = summary.map(move |_, Totals { utility, .. }| {
        let [all, overt, covert] =
            [utility.bits, utility.overt_bits, utility.covert_bits].map(format::bits);
        let gain = comparison.with_totals(|pinned| {
            Some(format!(" Against the pinned regulator: {}.", gain(utility, &pinned?.1.utility)))
        });
        let gain = gain.unwrap_or_default();
        format!("Information utility {all} bits: {overt} overt and {covert} covert.{gain}")
    });
    let pinned = move || {
        let present = summary.read(|_, totals| totals.utility)?;
        comparison.with_totals(|pinned| pinned.map(|(it, totals)| against(&present, it, totals)))
    };
    let pinned_staleness = stale(comparison.works());
    view! {
        <section class="card headline" aria-label="Result">
            <p class="note about">
                "A token bucket limits the packets that a sender may send, and this page finds the \
                 most information that they can still carry. "
                <Go to=Signal::derive(move || View::Tour.link(&app.link.read()))>"Take the tour"</Go>
            </p>
            <div class="figures" data-stale=stale(summary.work)>
                {summary.map(|_, totals| figures(totals))}
            </div>
            {move || comparison.error().map(alert)}
            <Show when=move || comparison.is_on() && comparison.error().is_none()>
                <div class="figures pinned" data-testid="pinned" data-stale=pinned_staleness>{pinned}</div>
            </Show>
            <Announce text=spoken />
        </section>
    }
}

fn gain(present: &Utility, pinned: &Utility) -> String {
    format::gain(present.bits, pinned.bits)
}

fn percent(bits: f64, utility: &Utility) -> f64 {
    if utility.bits > 0.0 { 100.0 * bits / utility.bits } else { 0.0 }
}

fn figures(Totals { utility, bits_per_slot, .. }: &Totals) -> AnyView {
    let part = |tone, name, bits| {
        stat(tone, name, format::bits(bits), format!("bits, {:.1}%", percent(bits, utility)))
    };
    let overt_share = format!("--overt-share:{:.2}%", percent(utility.overt_bits, utility));
    view! {
        <dl class="stats">
            <div class="lead">
                <dt>"Information utility " <var>"H"</var></dt>
                <dd>
                    <strong data-testid="utility-bits" data-value=utility.bits.to_string()>{format::bits(utility.bits)}</strong>
                    " bits"
                    <small>{format::bits(*bits_per_slot)} " bits per slot"</small>
                </dd>
            </div>
            {part("overt", "Overt, in contents", utility.overt_bits)}
            {part("covert", "Covert, in lengths", utility.covert_bits)}
        </dl>
        <div class="split" style=overt_share></div>
    }
    .into_any()
}

fn against(present: &Utility, regulator: &Regulator, Totals { utility, .. }: &Totals) -> AnyView {
    let [all, overt, covert] =
        [utility.bits, utility.overt_bits, utility.covert_bits].map(format::bits);
    let verdict = if present == utility {
        "Now change the regulator, and see both.".to_owned()
    } else {
        format!("The present regulator against it: {}", gain(present, utility))
    };
    view! {
        <p class="note">"Pinned: " {describe(regulator)}</p>
        <p><b>{all} " bits"</b> {format!(", {overt} overt and {covert} covert")}</p>
        <p>{verdict}</p>
    }
    .into_any()
}
