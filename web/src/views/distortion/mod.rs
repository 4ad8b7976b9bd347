//! The lengths that give the best picture: for a class's Gaussian frames, or for a real video.

mod files;
mod gaussian;
mod hiding;
mod ladder;
mod plan_charts;
mod water;

use gtbr_engine::distortion::IS_LADDER;
use leptos::prelude::*;

use crate::panel::Panel;
use crate::state::App;
use crate::ui::{Choose, alert};

#[component]
pub(super) fn DistortionView() -> impl IntoView {
    let app = App::get();
    let is_ladder = Memo::new(move |_| IS_LADDER.get(app));
    let files = files::Files::new(app);
    let panel = move || match is_ladder.get() {
        Ok(true) => view! { <ladder::LadderPanel files /> }.into_any(),
        _ => view! { <Panel /> }.into_any(),
    };
    let content = move || match is_ladder.get() {
        Ok(true) => ladder::plan(files),
        Ok(false) => view! { <gaussian::GaussianFrames /> }.into_any(),
        Err(cause) => alert(cause),
    };
    view! {
        {panel}
        <div class="view distortion">
            <div class="row kind-of-video">
                <Choose setting=&IS_LADDER />
                <p class="note">"A longer frame has less distortion. Which lengths give the best picture?"</p>
            </div>
            {content}
        </div>
    }
}
