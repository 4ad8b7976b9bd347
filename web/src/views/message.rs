//! A text becomes conforming packets, and comes back.

use gtbr_core::limits::Limit;
use gtbr_engine::classroom::{MESSAGE, Receive, Transmission, Transmit};
use leptos::prelude::*;

use super::packets;
use crate::hold::Hold;
use crate::query::{Query, stale};
use crate::table::Table;
use crate::ui::{Announce, Exports, OpenButton, TextArea, WorkStatus, alert, stat};
use crate::{browser, format, tab};

static FLOW_BYTES: Limit = Limit::new(
    50_000_000,
    "bytes in a flow for the page",
    "The command “gtbr decode” reads longer ones.",
);
/// With more, the text field would hold up the page.
const MOST_EDITED_BYTES: usize = 1_000_000;

/// A flow that the user gives the receiver, in place of the one that was sent.
#[derive(Clone)]
struct OwnFlow {
    /// The file's name, unless the flow was typed.
    file: Option<String>,
    csv: Vec<u8>,
}

impl OwnFlow {
    const KEYS: [&str; 2] = ["flow", "flow-file"];

    fn recall() -> Option<Self> {
        let [csv, file] = Self::KEYS.map(tab::recall);
        Some(Self { file, csv: csv?.into() })
    }

    /// A flow that cannot be edited is a file's, which its user still has.
    fn keep(flow: Option<&Self>) {
        let csv = flow.and_then(|flow| editable(&flow.csv));
        tab::keep(Self::KEYS[0], csv);
        tab::keep(Self::KEYS[1], flow.and_then(|flow| flow.file.as_deref()));
    }

    fn notice(&self) -> String {
        let name = self.file.as_ref().map_or("your own flow".to_owned(), |it| format!("“{it}”"));
        format!("This decodes {name}, not the message above. The regulator must be the sender's.")
    }
}

fn editable(csv: &[u8]) -> Option<&str> {
    str::from_utf8(csv).ok().filter(|text| text.len() <= MOST_EDITED_BYTES)
}

#[component]
pub(super) fn Message() -> impl IntoView {
    let sent = Query::<Transmit>::from_link();
    let (own, unopened) = (RwSignal::new(OwnFlow::recall()), RwSignal::new(None));
    let take = move |flow: Option<OwnFlow>| {
        OwnFlow::keep(flow.as_ref());
        own.set(flow);
        unopened.set(None);
    };
    let open = move |file: Result<(String, Vec<u8>), String>| match file {
        Ok((name, csv)) => take(Some(OwnFlow { file: Some(name), csv })),
        Err(cause) => unopened.set(Some(cause)),
    };
    let wire = Memo::new(move |_| {
        own.get().map(|own| own.csv).or_else(|| sent.read(|_, it| it.csv.clone().into()))
    });
    let text =
        Memo::new(move |_| editable(wire.read().as_deref().unwrap_or_default()).map(str::to_owned));
    let received = Query::new(move || {
        let regulator = sent.read(|task, _| task.regulator.clone());
        regulator
            .zip(wire.get())
            .map(|(regulator, csv)| Receive { regulator, csv })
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
            <div class="row">
                <button
                    disabled=move || !sent.work.is_fresh.get()
                    on:click=move |_| _ = sent.read(|_, it| browser::download("flow.csv", &it.csv))
                >
                    "Save the flow as sent"
                </button>
                <OpenButton label="Open a saved flow" limit=&FLOW_BYTES opened=open />
            </div>
            {move || unopened.get().map(alert)}
        </section>
        <section class="card">
            <h2>"Decoded from the packets alone"</h2>
            <p class="notice with-action" hidden=move || own.read().is_none()>
                {move || own.read().as_ref().map(OwnFlow::notice)}
                <button on:click=move |_| take(None)>"Back to the flow as sent"</button>
            </p>
            <WorkStatus of=[received.work] />
            <p class="decoded" data-testid="decoded" data-stale=stale([sent.work, received.work])>
                {decoded}
            </p>
            <Announce text=move || decoded().map(|text| format!("Decoded: {text:.200}")) work=[sent.work, received.work] />
            <details>
                <summary>"Tamper with the flow, or paste another"</summary>
                <textarea
                    class="digits"
                    rows="8"
                    aria-label="The flow as CSV"
                    spellcheck="false"
                    hidden=move || text.read().is_none()
                    prop:value=move || text.get().unwrap_or_default()
                    on:input=move |event| take(Some(OwnFlow { file: None, csv: event_target_value(&event).into() }))
                />
                <p class="note" hidden=move || text.read().is_some()>
                    "Only a flow of up to 1 MB, in UTF-8, can be edited here."
                </p>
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
