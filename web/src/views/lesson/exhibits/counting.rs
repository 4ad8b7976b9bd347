//! From a list of flows to bits, and to a pmf.

use gtbr_core::{Packet, Regulator};
use gtbr_engine::classroom::ListFlows;
use leptos::prelude::*;

use super::card;
use crate::format;
use crate::query::{Query, stale};
use crate::ui::{WorkStatus, alert};
use crate::views::packets;

/// These pictures draw every flow.
const MOST_FLOWS: usize = 32;

type Flows = [Vec<Packet>];

/// Draws the regulator's flows and their bits with `draw`, if they are few enough.
pub(super) fn with_flows(
    regulator: Regulator,
    draw: impl Fn(&Flows, f64) -> AnyView + Copy + Send + Sync + 'static,
) -> AnyView {
    let listed = Query::new(move || Ok(ListFlows(regulator.clone())));
    let picture = listed.map(move |_, listing| match listing {
        Some((flows, bits)) if flows.len() <= MOST_FLOWS => draw(flows, *bits),
        _ => alert(format!(
            "This picture shows up to {MOST_FLOWS} flows, and the step's regulator has more."
        )),
    });
    view! { <WorkStatus of=[listed.work] /> <div class="figures" data-stale=stale(listed.work)>{picture}</div> }.into_any()
}

/// The regulator's flows, among the powers of two around them.
pub(super) fn bits(regulator: Regulator, is_answered: Signal<bool>) -> AnyView {
    card(with_flows(regulator, move |flows, bits| {
        let own = flows.len();
        let below = (1..=own.ilog2()).map(|bits| 1 << bits);
        let mut counts: Vec<_> = below.chain([own, own.next_power_of_two()]).collect();
        counts.dedup();
        let row = |count: usize| {
            let digits = count.ilog2() as usize;
            let name =
                move |index| (count != own && digits <= 3).then(|| format!("{index:0digits$b}"));
            let carried = move || match (count == own, is_answered.get()) {
                (false, _) => format::counted(digits as u64, "bit"),
                (true, false) => "? bits".to_owned(),
                (true, true) => format!("{} bits", format::fixed(bits, 2)),
            };
            view! {
                <li class:own=count == own class:answered=is_answered>
                    <span>{format::counted(count as u64, "flow")}</span>
                    <span class="boxes" aria-hidden="true">{(0..count).map(|index| view! { <i>{name(index)}</i> }).collect_view()}</span>
                    <b>{carried}</b>
                </li>
            }
        };
        view! { <ol class="doubling">{counts.into_iter().map(row).collect_view()}</ol> }.into_any()
    }))
}

/// The flows in a row, and then stacked by the length of their first packet.
pub(super) fn pmf(regulator: Regulator, is_answered: Signal<bool>) -> AnyView {
    card(with_flows(regulator, move |flows, _| {
        let longest = flows.iter().map(|flow| flow[0].length).max().unwrap_or(0);
        let stack = |length: u64| {
            let members: Vec<_> = flows.iter().filter(|flow| flow[0].length == length).collect();
            let (count, all) = (members.len(), flows.len());
            view! {
                <div>
                    <ol class="flows">{members.into_iter().map(|flow| packets::flow(flow)).collect_view()}</ol>
                    <p>"Length " {length} <b>{count} " in " {all}</b></p>
                </div>
            }
        };
        let picture = match is_answered.get() {
            true => view! { <div class="stacks">{(0..=longest).map(stack).collect_view()}</div> }.into_any(),
            false => view! { <ol class="flows large">{flows.iter().map(|flow| packets::flow(flow)).collect_view()}</ol> }.into_any(),
        };
        view! { {picture} {packets::legend()} }.into_any()
    }))
}
