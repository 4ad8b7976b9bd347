use leptos::prelude::*;
use qrcodegen::{QrCode, QrCodeEcc};

use crate::format;
use crate::ui::alert;

/// Scanners need a margin of this many modules.
const QUIET_ZONE: i32 = 4;

pub(super) fn qr_code(address: &str) -> AnyView {
    let Ok(code) = QrCode::encode_binary(address.as_bytes(), QrCodeEcc::Low) else {
        return alert(format!(
            "This link is too long for a QR code: it has {} characters, and a code holds 2,953. \
             Copy the link instead, or shorten it. A lesson can also travel as a file.",
            format::grouped(address.len())
        ));
    };
    let modules = (0..code.size()).flat_map(|y| (0..code.size()).map(move |x| (x, y)));
    let dark = modules.filter(|&(x, y)| code.get_module(x, y));
    let path: String = dark.map(|(x, y)| format!("M{x} {y}h1v1h-1z")).collect();
    let side = code.size() + 2 * QUIET_ZONE;
    view! {
        <svg
            class="qr"
            role="img"
            aria-label="QR code of the link"
            viewBox=format!("-{QUIET_ZONE} -{QUIET_ZONE} {side} {side}")
        >
            <path d=path />
        </svg>
    }
    .into_any()
}
