//! The figures beside the headline, and the table of them all.

use gtbr_core::Regulator;
use gtbr_engine::calculator::{CountFlows, RunForEver, Summarize, Totals};
use leptos::prelude::*;

use super::compare::{Comparison, PinButtons};
use crate::format;
use crate::hold::Hold;
use crate::query::{Query, stale};
use crate::state::App;
use crate::table::{Cell, Table};
use crate::ui::{Exports, WorkStatus};

#[component]
pub(super) fn Details(
    summary: Query<Summarize>,
    long_run: Query<RunForEver>,
    comparison: Comparison,
) -> impl IntoView {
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

    let for_ever = move || long_run.read(|_, bits| bits.clone().ok()).flatten();
    let table = summary.map(move |Summarize(regulator), totals| {
        let for_ever = for_ever().filter(|_| long_run.work.is_fresh.get());
        let present = quantities(regulator, totals, exact_count(), for_ever);
        comparison.with_totals(|pinned| {
            table(&present, pinned.map(|(it, totals)| quantities(it, totals, None, None)))
        })
    });
    view! {
        <section class="card details" aria-label="More results">
            <dl class="facts" data-stale=stale([summary.work, long_run.work])>
                {summary.map(move |_, totals| facts(totals, for_ever()))}
            </dl>
            <div class="row foot">
                <PinButtons comparison />
                <Show when=can_count>
                    <div class="tools">
                        <button on:click=move |_| to_count.set(app.regulator().ok())>"Count the flows exactly"</button>
                    </div>
                </Show>
                <Exports name="Information utility" work=summary.work awaits=[&comparison.works()[..], &[long_run.work]].concat() table />
            </div>
            <WorkStatus of=[count.work] />
            {move || exact_count().map(|flows| view! {
                <textarea class="digits" readonly rows="3" aria-label="Exact number of flows" prop:value=flows />
            })}
        </section>
    }
}

fn facts(totals: &Totals, for_ever: Option<f64>) -> Vec<AnyView> {
    let Totals { utility, bits_per_slot, standard, .. } = totals;
    let mut facts = vec![
        ("Bits per slot".to_owned(), format::bits(*bits_per_slot)),
        ("Tokens wasted, on average".to_owned(), format::fixed(utility.wasted_tokens, 2)),
    ];
    facts.extend(for_ever.map(|bits| {
        ("If it ran for ever".to_owned(), format!("{} bits per slot", format::bits(bits)))
    }));
    facts.extend(standard.as_ref().map(|standard| {
        let name =
            format!("Against r = {} and B = {} in every slot", standard.rate, standard.depth);
        (name, format::gain(utility.bits, standard.bits))
    }));
    let fact = |(name, value)| view! { <div><dt>{name}</dt><dd>{value}</dd></div> }.into_any();
    facts.into_iter().map(fact).collect()
}

type Quantities = [(&'static str, Option<Cell>); 13];

fn quantities(
    regulator: &Regulator,
    totals: &Totals,
    exact_count: Option<String>,
    for_ever: Option<f64>,
) -> Quantities {
    let Totals { utility, bits_per_slot, flows, standard } = totals;
    [
        ("Slots N", Some((regulator.slots() as u64).into())),
        ("Increments r", Some(regulator.increments().into())),
        ("Depths B", Some(regulator.depths().into())),
        ("Bits per token w", Some(u64::from(regulator.token_bits()).into())),
        ("Tokens at the start u₀", Some(regulator.initial_tokens().into())),
        ("Information utility (bits)", Some(utility.bits.into())),
        ("Per slot (bits)", Some((*bits_per_slot).into())),
        ("Per slot in the long run (bits)", for_ever.map(Into::into)),
        ("Overt (bits)", Some(utility.overt_bits.into())),
        ("Covert (bits)", Some(utility.covert_bits.into())),
        ("Wasted tokens", Some(utility.wasted_tokens.into())),
        ("Standard with the same totals (bits)", standard.as_ref().map(|it| it.bits.into())),
        ("Conforming flows", flows.clone().or(exact_count).map(Into::into)),
    ]
}

fn table(present: &Quantities, pinned: Option<Quantities>) -> Table {
    let Some(pinned) = pinned else { return Table::of_quantities(present.clone()) };
    let mut table = Table::new(&["Quantity", "Present", "Pinned"]);
    for ((name, present), (_, pinned)) in present.iter().cloned().zip(pinned) {
        if present.is_some() || pinned.is_some() {
            let [present, pinned] = [present, pinned].map(|cell| cell.unwrap_or("".into()));
            table.push([name.into(), present, pinned]);
        }
    }
    table
}
