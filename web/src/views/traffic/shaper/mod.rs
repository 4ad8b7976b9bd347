//! What real packets can hide from a shaper.

mod leak;
mod padding;
mod slot_model;

use gtbr_engine::traffic::{
    BUDGET, CLOCK, HORIZON, MeasureLeak, PAD, SIZES, SLOT_LENGTH, SweepLeak, TOKEN_BYTES,
};
use leptos::prelude::*;

use self::leak::LeakResult;
use self::padding::BestPaddingView;
use self::slot_model::SlotModel;
use super::shaper_text::{MissingShaper, ShaperFields, ShaperInput, how_it_was_read};
use crate::query::stale;
use crate::setting::Flag;
use crate::state::App;
use crate::ui::{Fold, TextField, WorkStatus, suggestions};

const PADDING: Flag = Flag { key: "padding", label: "Find the cheapest padding for a trace" };
const SLOT_MODEL: Flag = Flag { key: "slotmodel", label: "The paper's model of one packet a slot" };

#[component]
pub(in crate::views) fn ShaperView() -> impl IntoView {
    let app = App::get();
    let shaper = ShaperInput::provide();
    let (leak, sweep) = (shaper.query::<MeasureLeak>(), shaper.query::<SweepLeak>());
    let has_any = |keys: &'static [&'static str]| {
        Signal::derive(move || keys.iter().any(|key| app.text(key).is_some()))
    };
    let rules = [
        ("none", "None"),
        ("padme", "Padmé"),
        ("128", "Multiples of 128"),
        ("pow2", "Powers of two"),
        ("max", "The largest"),
    ];
    view! {
        <section class="card panel" aria-label="Shaper">
            <ShaperFields />
            <div class="row controls"><TextField setting=SIZES /> <TextField setting=CLOCK /></div>
            <TextField setting=PAD />
            {suggestions(PAD.key, "Usual rules", rules.map(|(text, label)| (text.into(), label.into())).into())}
            <p class="note">
                "Padding rounds each packet's size up, so that fewer sizes are left to choose from. \
                 You can also list the sizes, as in 576,1514."
            </p>
        </section>
        <div class="view">
            <MissingShaper />
            <WorkStatus of=[leak.work, sweep.work] />
            <LeakResult leak sweep />
            <div data-stale=stale(leak.work)>{leak.map(|_, report| how_it_was_read(&report.shaper))}</div>
            <Fold flag=PADDING is_needed=has_any(&[BUDGET.key])><BestPaddingView /></Fold>
            <Fold flag=SLOT_MODEL is_needed=has_any(&[SLOT_LENGTH.key, HORIZON.key, TOKEN_BYTES.key])><SlotModel /></Fold>
        </div>
    }
}
