//! The two plots of the first screen, and the four that are folded away.

use gtbr_engine::calculator::{FollowSender, Inspect, LOG_SCALE, MORE_PLOTS};
use leptos::prelude::*;

use super::compare::Comparison;
use super::{figures, state};
use crate::format;
use crate::query::{Query, stale};
use crate::setting::Flag;
use crate::state::App;
use crate::ui::{Fold, Pick, Plot, SaveAllPmfs, StatePicker, Switch, math};

const SHAPE: Flag = Flag { key: "shape", label: "Remove the linear part" };

#[component]
pub(super) fn FirstPlots(
    sender: Query<FollowSender>,
    inspection: Query<Inspect>,
    comparison: Comparison,
) -> impl IntoView {
    let app = App::get();
    let is_shape = Memo::new(move |_| SHAPE.get(app));
    let pmfs = sender.map(move |_, overview| {
        comparison.with_overview(|pinned| figures::all_pmfs(overview, pinned))
    });
    let pick_slot = move |pick: Pick| {
        let slot = sender.read(|_, overview| {
            comparison.with_overview(|pinned| figures::slot_at(overview, pinned, pick.x))
        });
        slot.flatten().inspect(|&slot| app.select(slot, None));
    };
    let curves = sender.map(move |_, overview| {
        comparison.with_state(|pinned| {
            let shape = is_shape.get();
            let with = |task: &_, it: &_| {
                figures::entropy_curves(overview, Some((task, it)), pinned, shape)
            };
            let selected = comparison.is_inspecting.get().then(|| inspection.read(with)).flatten();
            selected.unwrap_or_else(|| figures::entropy_curves(overview, None, pinned, shape))
        })
    });
    let curves_note = move || match is_shape.get() {
        true => {
            "This leaves out what the remaining tokens would carry as contents. Each further token adds less."
        }
        false => {
            "Each curve shows the bits that can still be sent from its slot on. Saved tokens mean more bits."
        }
    };
    view! {
        <div class="plots first">
            <Plot
                title="Optimal pmf of every slot"
                note="A pmf (probability mass function) says how often the best sender picks each packet length."
                figure=Signal::derive(pmfs)
                work=sender.work
                awaits=comparison.works()
                more=|| view! { <SaveAllPmfs /> }
                on_pick=pick_slot
            />
            <Plot
                title="Entropy still to come"
                note=Signal::derive(curves_note)
                figure=Signal::derive(curves)
                work=sender.work
                awaits=comparison.works()
                on_pick=move |pick: Pick| app.select(pick.tag.unwrap_or(0.0) as usize, Some(pick.x as u64))
            >
                <Switch setting=SHAPE />
            </Plot>
        </div>
    }
}

#[component]
pub(super) fn MorePlots(
    sender: Query<FollowSender>,
    inspection: Query<Inspect>,
    comparison: Comparison,
) -> impl IntoView {
    let app = App::get();
    let middle = Memo::new(move |_| app.regulator().map_or(0, |it| Inspect::usual_slot(&it)));
    let slot = Memo::new(move |_| inspection.read(|task, _| task.stage).unwrap_or(middle.get()));
    let is_log = Memo::new(move |_| LOG_SCALE.get(app));
    let entropy = inspection.map(|task, answer| {
        let state = math::entropy(&math::number(task.stage), &math::number(task.tokens));
        let value = math::operator("=") + &math::number(format::bits(answer.entropy_bits));
        view! { {math::formula([state + &value])} " bits still to come" }
    });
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
        <Fold flag=MORE_PLOTS is_needed=comparison.is_inspecting>
            <section class="card strip" aria-label="Selected state">
                <StatePicker default_stage=middle />
                <p class="state-entropy" data-stale=stale(inspection.work)>{entropy}</p>
            </section>
            <div class="plots">
                <Plot
                    title="Optimal pmf in the selected state"
                    note="A state is a slot and the tokens in the bucket. Of all the flows allowed from here, this share starts with each length."
                    figure=Signal::derive(pmf)
                    work=inspection.work
                    awaits=comparison.works()
                >
                    <Switch setting=LOG_SCALE />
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
                    awaits=comparison.works()
                    on_pick=move |pick: Pick| app.select(pick.x as usize, Some(pick.y.round() as u64))
                />
                <Plot
                    title="Bits in each slot"
                    note="A packet's contents carry the overt bits, and the choice of its length carries the covert bits."
                    figure=Signal::derive(bits)
                    work=sender.work
                    awaits=comparison.works()
                    on_pick=move |pick: Pick| app.select(pick.x as usize, None)
                />
            </div>
        </Fold>
    }
}
