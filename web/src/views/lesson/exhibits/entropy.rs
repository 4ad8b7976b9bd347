//! How likely each flow of a single slot is under three senders, and the entropy that follows.

use gtbr_core::{Regulator, Sender};
use gtbr_engine::classroom::{SEED, SENDERS, SampleFlows};
use leptos::prelude::*;

use super::card;
use super::counting::with_flows;
use crate::format;
use crate::query::Query;
use crate::ui::{Buttons, WorkStatus};
use crate::views::packets;

const RULES: [(Sender, &str); 3] = [
    (Sender::Greedy, "Longest only"),
    (Sender::Uniform, "Lengths alike"),
    (Sender::Optimal, "Flows alike"),
];

pub(super) fn show(regulator: Regulator, is_answered: Signal<bool>) -> Result<AnyView, String> {
    if regulator.slots() > 1 {
        return Err("This picture needs a regulator with one slot.".to_owned());
    }
    let pressed = RwSignal::new(None);
    let rule =
        Memo::new(
            move |_| if is_answered.get() { pressed.get().unwrap_or(RULES.len() - 1) } else { 0 },
        );
    let asked = regulator.clone();
    let samples = Query::new(move || {
        Ok(SampleFlows {
            regulator: asked.clone(),
            sender: RULES[rule.get()].0,
            seed: SEED.default,
            flows: 1,
        })
    });
    let bars = with_flows(regulator, move |flows, _| {
        let bar = |flow: &Vec<gtbr_core::Packet>| {
            let length = flow[0].length;
            let alike = flows.iter().filter(|other| other[0].length == length).count() as f64;
            let p =
                move || samples.read(|_, it| it.pmfs[0][length as usize] / alike).unwrap_or(0.0);
            view! {
                <div>
                    <small>{move || format::fixed(p(), 2)}</small>
                    <i style=move || format!("--p:{:.3}", p())></i>
                    <ol class="flows">{packets::flow(flow)}</ol>
                </div>
            }
        };
        view! { <div class="chances">{flows.iter().map(bar).collect_view()}</div> }.into_any()
    });
    let entropy = samples.map(|task, samples| {
        let index = SENDERS.iter().position(|&sender| sender == task.sender)?;
        Some(format::fixed(samples.utilities[index].bits, 2))
    });
    Ok(card(view! {
        <WorkStatus of=[samples.work] />
        <p class="note">"The probability " <var>"p"</var> " of each flow"</p>
        {bars}
        <p class="sum">
            "Entropy "
            <Show when=move || is_answered.get()>"= −Σ " <var>"p"</var> " log₂ " <var>"p"</var> " "</Show>
            "= " <b data-testid="entropy">{entropy} " bits"</b>
        </p>
        <Show when=move || is_answered.get()>
            <Buttons
                label="Sender"
                options=RULES.map(|(_, name)| name).to_vec()
                chosen=Signal::derive(move || Some(rule.get()))
                choose=move |index| pressed.set(Some(index))
            />
        </Show>
    }))
}
