//! Packets drawn with their length and their contents apart.

use gtbr_core::Packet;
use leptos::prelude::*;

const SHOWN_BITS: usize = 32;

fn contents(packet: &Packet) -> String {
    let bits = packet.payload.iter().take(SHOWN_BITS).map(|&bit| if bit { '1' } else { '0' });
    bits.chain((packet.payload.len() > SHOWN_BITS).then_some('…')).collect()
}

/// One flow, as an item of a `<ol class="flows">`.
pub(super) fn flow(packets: &[Packet]) -> AnyView {
    let packet = |packet: &Packet| view! { <span><b>{packet.length}</b> " " <code>{contents(packet)}</code> " "</span> };
    view! { <li>{packets.iter().map(packet).collect_view()}</li> }.into_any()
}

pub(super) fn legend() -> AnyView {
    view! {
        <p class="note legend">
            <span class="covert">"length"</span>
            <span class="overt">"contents"</span>
        </p>
    }
    .into_any()
}
