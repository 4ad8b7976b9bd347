//! A text becomes conforming packets, and comes back.

use gtbr_engine::classroom::{MESSAGE, Receive, Transmission, Transmit};
use leptos::prelude::*;

use super::packets;
use crate::hold::Hold;
use crate::query::{Query, stale};
use crate::table::Table;
use crate::ui::{Announce, Exports, TextArea, WorkStatus, stat};
use crate::{browser, format};

#[component]
pub(super) fn Message() -> impl IntoView {
    let sent = Query::<Transmit>::from_link();
    // What the receiver gets: the flow as sent, until the user changes it.
    let edited = RwSignal::new(None::<String>);
    let wire = Memo::new(move |_| edited.get().or_else(|| sent.read(|_, it| it.csv.clone())));
    let received = Query::new(move || {
        let regulator = sent.read(|task, _| task.regulator.clone());
        regulator
            .zip(wire.get())
            .map(|(regulator, csv)| Receive { regulator, csv: csv.into() })
            .ok_or(Hold::Quietly)
    });
    let decoded = received.map(|_, text| text.clone());
    view! {
        <section class="card">
            <TextArea setting=MESSAGE />
            <WorkStatus of=[sent.work] />
            <div class="figures" data-stale=stale(sent.work)>{sent.map(rates)}</div>
            <div class="row foot">
                <p class="note">
                    "A flow is one packet in each of the N slots, and it conforms if the tokens pay for every packet. \
                     Sender and receiver give each such flow a number. The message is cut into blocks of bits, and \
                     each block is sent as the flow with that number."
                </p>
                <Exports name="Bits carried" work=sent.work table=sent.map(|_, it| table(it)) />
            </div>
        </section>
        <section class="card">
            <header><h2>"The packets that are sent, one block in each box"</h2> {packets::legend()}</header>
            <div data-stale=stale(sent.work)>{sent.map(blocks)}</div>
        </section>
        <section class="card">
            <h2>"Decoded from the packets alone"</h2>
            <p class="notice with-action" hidden=move || edited.read().is_none()>
                "This decodes your own flow, not the message above."
                <button on:click=move |_| edited.set(None)>"Back to the flow as sent"</button>
            </p>
            <WorkStatus of=[received.work] />
            <p class="decoded" data-testid="decoded" data-stale=stale([sent.work, received.work])>
                {decoded}
            </p>
            <Announce text=move || decoded().map(|text| format!("Decoded: {text:.200}")) />
            <details>
                <summary>"Tamper with the flow, or paste another"</summary>
                <textarea
                    class="digits"
                    rows="8"
                    aria-label="The flow as CSV"
                    spellcheck="false"
                    prop:value=move || wire.get().unwrap_or_default()
                    on:input=move |event| edited.set(Some(event_target_value(&event)))
                />
                <button on:click=move |_| _ = sent.read(|_, it| browser::download("flow.csv", &it.csv))>
                    "Save the flow as sent"
                </button>
            </details>
        </section>
    }
}

fn rates(task: &Transmit, sent: &Transmission) -> AnyView {
    let size = format!(
        "for {}, plus their count and a checksum",
        format::counted(task.message.len() as u64, "byte")
    );
    view! {
        <dl class="stats">
            {stat("optimal", "This code", format::grouped(sent.carried_bits), "bits per block")}
            {stat("", "The most possible, H", format::bits(sent.bound_bits), "bits per block")}
            {stat("overt", "Without using lengths", format::fixed(sent.contents_only_bits, 0), "bits per block")}
            {stat("", "Sent", format::counted(sent.blocks as u64, "block"), size)}
        </dl>
    }
    .into_any()
}

fn table(sent: &Transmission) -> Table {
    let mut table = Table::new(&["Sender", "Bits per block"]);
    table.push(["This code".into(), sent.carried_bits.into()]);
    table.push(["The most possible, H".into(), sent.bound_bits.into()]);
    table.push(["Without using lengths".into(), sent.contents_only_bits.into()]);
    table
}

fn blocks(task: &Transmit, sent: &Transmission) -> AnyView {
    let slots = task.regulator.slots();
    let unseen = (sent.blocks * slots - sent.first_packets.len()) as u64;
    let rest = format!("{} more are in the saved flow.", format::counted(unseen, "packet"));
    view! {
        <ol class="flows large">{sent.first_packets.chunks(slots).map(packets::flow).collect_view()}</ol>
        {(unseen > 0).then(|| view! { <p class="note">{rest}</p> })}
    }
    .into_any()
}
