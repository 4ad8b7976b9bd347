use gtbr_core::Regulator;
use gtbr_engine::calculator::{CountFlows, Summarize, Totals};
use leptos::prelude::*;

use crate::format;
use crate::query::{Hold, Query, stale};
use crate::state::App;
use crate::table::Table;
use crate::ui::{Announce, Exports, Go, WorkStatus, stat};
use crate::views::View;

#[component]
pub(super) fn Headline(summary: Query<Summarize>) -> impl IntoView {
    let app = App::get();
    // Counting can take long, so it is asked for anew for each regulator.
    let to_count = RwSignal::new(None::<Regulator>);
    let is_counting =
        Memo::new(move |_| to_count.get().is_some_and(|asked| app.regulator() == Ok(asked)));
    let count = Query::new(move || {
        to_count.get().filter(|_| is_counting.get()).map(CountFlows).ok_or(Hold::Quietly)
    });
    let exact_count =
        move || count.work.is_fresh.get().then(|| count.read(|_, flows| flows.clone()))?;
    let can_count =
        move || !is_counting.get() && summary.read(|_, it| it.flows.is_none()) == Some(true);

    let spoken = summary.map(|_, Totals { utility, .. }| {
        let [all, overt, covert] =
            [utility.bits, utility.overt_bits, utility.covert_bits].map(format::bits);
        format!("Information utility {all} bits: {overt} overt and {covert} covert.")
    });
    let table =
        move || summary.read(|Summarize(regulator), it| table(regulator, it, exact_count()));
    view! {
        <section class="card headline" aria-label="Result">
            <div class="figures" data-stale=stale(summary.work)>
                {summary.map(|Summarize(regulator), it| figures(regulator, it))}
            </div>
            <div class="row foot">
                <p class="note">
                    "The most that any conforming flow can carry. New to this? "
                    <Go to=Signal::derive(move || View::Tour.link(&app.link.read()))>"Take the tour"</Go> "."
                </p>
                <Show when=can_count>
                    <div class="tools">
                        <button on:click=move |_| to_count.set(app.regulator().ok())>"Count the flows exactly"</button>
                    </div>
                </Show>
                <Exports name="Information utility" work=summary.work table />
            </div>
            <WorkStatus of=[count.work] />
            {move || exact_count().map(|flows| view! {
                <textarea class="digits" readonly rows="3" aria-label="Exact number of flows" prop:value=flows />
            })}
            <Announce text=spoken />
        </section>
    }
}

fn figures(regulator: &Regulator, summary: &Totals) -> AnyView {
    let Totals { utility, bits_per_slot, flows, standard } = summary;
    let share = |bits: f64| if utility.bits > 0.0 { 100.0 * bits / utility.bits } else { 0.0 };
    let part = |tone, name, bits| {
        stat(tone, name, format::bits(bits), format!("bits, {:.1}%", share(bits)))
    };
    let flows = flows
        .as_ref()
        .map_or_else(|| format!("≈ {}", format::power_of_two(utility.bits)), format::grouped);
    let wasted = format!("{} tokens wasted on average", format::fixed(utility.wasted_tokens, 2));
    let gain = standard.as_ref().map(|standard| {
        let name =
            format!("Over standard ({}, {}, {})", regulator.slots(), standard.rate, standard.depth);
        stat("standard", &name, format::gain(utility.bits, standard.bits), "with the same totals")
    });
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
            {stat("", "Conforming flows", flows, wasted)}
            {gain}
        </dl>
        <div class="split" style=format!("--overt-share:{:.2}%", share(utility.overt_bits))></div>
    }
    .into_any()
}

fn table(regulator: &Regulator, summary: &Totals, exact_count: Option<String>) -> Table {
    let Totals { utility, bits_per_slot, flows, standard } = summary;
    Table::of_quantities([
        ("Slots N", Some((regulator.slots() as u64).into())),
        ("Increments r", Some(format::list(regulator.increments()).into())),
        ("Depths B", Some(format::list(regulator.depths()).into())),
        ("Bits per token w", Some(u64::from(regulator.token_bits()).into())),
        ("Tokens at the start u₀", Some(regulator.initial_tokens().into())),
        ("Information utility (bits)", Some(utility.bits.into())),
        ("Per slot (bits)", Some((*bits_per_slot).into())),
        ("Overt (bits)", Some(utility.overt_bits.into())),
        ("Covert (bits)", Some(utility.covert_bits.into())),
        ("Wasted tokens", Some(utility.wasted_tokens.into())),
        ("Standard with the same totals (bits)", standard.as_ref().map(|it| it.bits.into())),
        ("Conforming flows", flows.clone().or(exact_count).map(Into::into)),
    ])
}
