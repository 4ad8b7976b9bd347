//! The utility of the regulator, and the sender that attains it.

mod compare;
mod details;
mod figures;
mod headline;
mod state;

use gtbr_engine::calculator::{FollowSender, Inspect, RunForEver, Summarize};
use leptos::prelude::*;

use self::compare::Comparison;
use self::details::Details;
use self::headline::Headline;
use crate::format;
use crate::query::{Query, stale};
use crate::setting::Flag;
use crate::state::App;
use crate::ui::{Pick, Plot, StatePicker, Switch, WorkStatus, math};

const LOG: Flag = Flag { key: "log", label: "Log scale" };
const SHAPE: Flag = Flag { key: "shape", label: "Remove the linear part" };

#[component]
pub(super) fn Calculator() -> impl IntoView {
    let app = App::get();
    let middle = Memo::new(move |_| app.regulator().map_or(0, |it| Inspect::usual_slot(&it)));
    let summary = Query::<Summarize>::from_link();
    let inspection = Query::<Inspect>::from_link();
    let sender = Query::<FollowSender>::from_link();
    let long_run = Query::<RunForEver>::from_link();
    let comparison = Comparison::new();
    let works =
        [&[summary.work, inspection.work, sender.work, long_run.work][..], &comparison.works()]
            .concat();

    let slot = Memo::new(move |_| inspection.read(|task, _| task.stage).unwrap_or(middle.get()));
    let [is_log, is_shape] = [LOG, SHAPE].map(|flag| Memo::new(move |_| flag.get(app)));
    let pick_slot = move |pick: Pick| app.select(pick.tag.unwrap_or(pick.x) as usize, None);
    let entropy = inspection.map(|task, answer| {
        let state = math::entropy(&math::number(task.stage), &math::number(task.tokens));
        let value = math::operator("=") + &math::number(format::bits(answer.entropy_bits));
        view! { {math::formula([state + &value])} " bits still to come" }
    });

    let all_pmfs = sender.map(move |_, overview| {
        comparison.with_overview(|pinned| figures::all_pmfs(overview, pinned, slot.get()))
    });
    let curves = sender.map(move |_, overview| {
        comparison.with_state(|pinned| {
            let shape = is_shape.get();
            inspection
                .read(|task, it| figures::entropy_curves(overview, Some((task, it)), pinned, shape))
                .unwrap_or_else(|| figures::entropy_curves(overview, None, pinned, shape))
        })
    });
    let curves_note = move || match is_shape.get() {
        true => {
            "The linear part is what the remaining tokens would carry as contents. The plot shows the rest, to which each further token adds less."
        }
        false => {
            "Each curve shows the bits that can still be sent from its slot on. More tokens in the bucket mean more bits."
        }
    };
    let pmf = inspection.map(move |task, answer| {
        comparison.with_state(|pinned| state::pmf((task, answer), pinned, is_log.get()))
    });
    let fullness = sender.map(move |_, overview| {
        let state = inspection.read(|task, _| (task.stage as f64, task.tokens as f64));
        comparison.with_overview(|pinned| figures::fullness(overview, pinned, state))
    });
    let bits = sender.map(move |_, overview| {
        comparison.with_overview(|pinned| figures::bits_per_slot(overview, pinned, slot.get()))
    });
    view! {
        <WorkStatus of=works />
        <div class="results">
            <Headline summary comparison />
            <Details summary long_run comparison />
        </div>
        <section class="card strip" aria-label="Selected state">
            <StatePicker default_stage=middle />
            <p class="state-entropy" data-stale=stale(inspection.work)>{entropy}</p>
        </section>
        <div class="plots leading">
            <Plot
                title="Optimal pmf of every slot"
                note="A pmf (probability mass function) says how often the best sender picks each packet length."
                figure=Signal::derive(all_pmfs)
                work=sender.work
                on_pick=pick_slot
            />
            <Plot
                title="Entropy still to come"
                note=Signal::derive(curves_note)
                figure=Signal::derive(curves)
                work=sender.work
                on_pick=move |pick: Pick| app.select(pick.tag.unwrap_or(0.0) as usize, Some(pick.x as u64))
            >
                <Switch setting=SHAPE />
            </Plot>
            <Plot
                title="Optimal pmf in the selected state"
                note="A state is a slot and the tokens in the bucket. Of all the packet sequences allowed from here, this share starts with each length."
                figure=Signal::derive(pmf)
                work=inspection.work
            >
                <Switch setting=LOG />
            </Plot>
            <Plot
                title="Every state of the selected slot"
                note="Each row is the pmf of one state. With more tokens in the bucket, longer packets become possible."
                figure=Signal::derive(inspection.map(state::heat_map))
                work=inspection.work
                on_pick=move |pick: Pick| app.select(slot.get(), Some(pick.y as u64))
            />
            <Plot
                title="How full the bucket is"
                note="The best sender saves some tokens, but avoids a full bucket, which loses new ones. The band shows the middle 80% of its levels."
                figure=Signal::derive(fullness)
                work=sender.work
                on_pick=move |pick: Pick| app.select(pick.x as usize, Some(pick.y.round() as u64))
            />
            <Plot
                title="Bits in each slot"
                note="A packet's contents carry the overt bits, and the choice of its length carries the covert bits."
                figure=Signal::derive(bits)
                work=sender.work
                on_pick=pick_slot
            />
        </div>
    }
}
