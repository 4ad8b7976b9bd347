use gtbr_core::Regulator;
use gtbr_engine::classroom::ListFlows;
use gtbr_engine::limits;
use leptos::prelude::*;

use crate::format;
use crate::hold::Hold;
use crate::query::{Query, stale};
use crate::ui::WorkStatus;
use crate::ui::math::{formula, log2, name, number, operator};
use crate::views::{ShowView, View, packets};

/// Every flow of a tiny regulator.
#[component]
pub(in crate::views) fn FlowList(
    regulator: Signal<Result<Regulator, Hold>>,
    /// Leaves out the bits, for a reader who has not met them yet.
    #[prop(optional)]
    only_counts: bool,
) -> impl IntoView {
    let listed = Query::new(move || regulator.get().map(ListFlows));
    let list = listed.map(move |_, listing| {
        let Some((flows, bits)) = listing else {
            let most = format::grouped(limits::LISTED_FLOWS.max());
            let tiny = Regulator::standard(2, 1, 1).ok().map(|it| View::Recursion.opener(it, "", "Try a tiny one"));
            return view! { <p>"Up to " {most} " flows can be listed, and this regulator has more. " {tiny} "."</p> }.into_any();
        };
        let equals = operator("=");
        let count = number(format::grouped(flows.len()));
        let sum = format!("{}{equals}{}{count}{equals}{}", name("H"), log2(), number(format::bits(*bits)));
        view! {
            <p data-testid="flow-count">
                {format::counted(flows.len() as u64, "flow")} " in all"
                {(!only_counts).then(|| view! { ", so " {formula([sum])} " bits" })} "."
            </p>
            <ol class="flows listing" tabindex="0" aria-label="All flows">
                {flows.iter().map(|flow| packets::flow(flow)).collect_view()}
            </ol>
        }
        .into_any()
    });
    view! {
        <section class="card">
            <header><h2>"Every flow that passes"</h2> {packets::legend()}</header>
            <p class="note">"Each box is one flow. For each packet it shows the length in orange, and then the contents in blue."</p>
            <WorkStatus of=[listed.work] />
            <div data-stale=stale(listed.work)>{list}</div>
        </section>
    }
}
