//! Rows that are frames of video: how often they come, and the packets that they are cut into.

use gtbr_engine::traffic::{FRAME_RATE, MTU};
use leptos::prelude::*;

use crate::setting::Flag;
use crate::state::App;
use crate::ui::{Fold, TextField};
use crate::views::traffic::columns::Reader;

const FOLD: Flag = Flag { key: "asvideo", label: "For video: frame rate and MTU" };

/// It opens by itself for a file with no times, or one that `has_frames` too large to pass.
#[component]
pub(super) fn Video(reader: Reader, #[prop(optional)] has_frames: Signal<bool>) -> impl IntoView {
    let app = App::get();
    let is_needed = move || {
        has_frames.get()
            || [FRAME_RATE, MTU].iter().any(|setting| app.text(setting.key).is_some())
            || reader.lacks_times()
    };
    view! {
        <Fold flag=FOLD is_needed=Signal::derive(is_needed)>
            <section class="card">
                <div class="row controls"><TextField setting=FRAME_RATE /> <TextField setting=MTU /></div>
                <p class="note">
                    "With a frame rate such as 30, the rows come evenly and the file needs no times. \
                     With an MTU such as 1500, each frame is cut into packets that arrive together."
                </p>
            </section>
        </Fold>
    }
}
