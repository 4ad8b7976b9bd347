use leptos::prelude::*;
use qrcodegen::{QrCode, QrCodeEcc, QrSegment};

use crate::format;
use crate::ui::alert;

/// Scanners need a margin of this many modules.
const QUIET_ZONE: i32 = 4;

pub(super) fn qr_code(address: &str) -> AnyView {
    // A packed link ends in capitals and digits, for which a code has a denser form.
    let start = address.trim_end_matches(|it: char| it.is_ascii_uppercase() || it.is_ascii_digit());
    let segments = [
        QrSegment::make_bytes(start.as_bytes()),
        QrSegment::make_alphanumeric(&address[start.len()..]),
    ];
    let Ok(code) = QrCode::encode_segments(&segments, QrCodeEcc::Low) else {
        return alert(format!(
            "With {} characters, this link is too long for a QR code. Copy the link instead, or \
             shorten it. A lesson can also travel as a file.",
            format::grouped(address.len())
        ));
    };
    let modules = (0..code.size()).flat_map(|y| (0..code.size()).map(move |x| (x, y)));
    let dark = modules.filter(|&(x, y)| code.get_module(x, y));
    let path: String = dark.map(|(x, y)| format!("M{x} {y}h1v1h-1z")).collect();
    let side = code.size() + 2 * QUIET_ZONE;
    let fills_screen = RwSignal::new(false);
    view! {
        <div class="qr-frame" class:filling=fills_screen>
            <svg
                class="qr"
                role="img"
                aria-label="QR code of the link"
                viewBox=format!("-{QUIET_ZONE} -{QUIET_ZONE} {side} {side}")
            >
                <path d=path />
            </svg>
            <button on:click=move |_| fills_screen.update(|fills| *fills ^= true)>
                {move || if fills_screen.get() { "Shrink" } else { "Fill the screen" }}
            </button>
        </div>
    }
    .into_any()
}
