//! The utility of the regulator, and the sender that attains it.

mod figures;
mod headline;

use gtbr_engine::calculator::{FollowSender, Inspect, Summarize};
use leptos::prelude::*;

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
    let survey = Query::<FollowSender>::from_link();

    let stage = Memo::new(move |_| inspection.read(|task, _| task.stage).unwrap_or(middle.get()));
    let [is_log, is_shape] = [LOG, SHAPE].map(|flag| Memo::new(move |_| flag.get(app)));
    let pick_stage = move |pick: Pick| app.select(pick.tag.unwrap_or(pick.x) as usize, None);
    let entropy = inspection.map(|task, answer| {
        let state = math::entropy(&math::number(task.stage), &math::number(task.tokens));
        let value = math::operator("=") + &math::number(format::bits(answer.entropy_bits));
        view! { {math::formula([state + &value])} " bits still to come" }
    });
    let curves = move || {
        let selected =
            inspection.read(|task, answer| figures::selected_curve(task, answer, is_shape.get()));
        survey.read(|_, overview| figures::entropy_curves(overview, selected, is_shape.get()))
    };
    let fullness = move || {
        let state = inspection.read(|task, _| (task.stage as f64, task.tokens as f64));
        survey.read(|_, overview| figures::fullness(overview, state))
    };
    view! {
        <WorkStatus of=[summary.work, inspection.work, survey.work] />
        <Headline summary />
        <section class="card strip" aria-label="Selected state">
            <StatePicker default_stage=middle />
            <p class="state-entropy" data-stale=stale(inspection.work)>{entropy}</p>
        </section>
        <div class="plots">
            <Plot
                title="Optimal pmf of every stage"
                note="Each shape is a slot's pmf: how often the best sender picks each length. Click one to select it."
                figure=Signal::derive(survey.map(move |_, overview| figures::all_pmfs(overview, stage.get())))
                work=survey.work
                on_pick=pick_stage
            />
            <Plot
                title="Optimal pmf in the selected state"
                note="Each length is as likely as the number of flows that start with it."
                figure=Signal::derive(inspection.map(move |task, answer| figures::pmf(task, answer, is_log.get())))
                work=inspection.work
            >
                <Switch setting=LOG />
            </Plot>
            <Plot
                title="Every state of the selected stage"
                note="Each row is a pmf. With more tokens in the bucket, longer packets become possible."
                figure=Signal::derive(inspection.map(figures::heat_map))
                work=inspection.work
                on_pick=move |pick: Pick| app.select(stage.get(), Some(pick.y as u64))
            />
            <Plot
                title="Entropy still to come"
                note="One curve a stage, the earliest on top. Beyond the linear part, each further token adds less."
                figure=Signal::derive(curves)
                work=survey.work
                on_pick=move |pick: Pick| app.select(pick.tag.unwrap_or(0.0) as usize, Some(pick.x as u64))
            >
                <Switch setting=SHAPE />
            </Plot>
            <Plot
                title="How full the bucket is"
                note="The optimal sender keeps tokens in reserve, but stays clear of the rim, where they are lost."
                figure=Signal::derive(fullness)
                work=survey.work
                on_pick=move |pick: Pick| app.select(pick.x as usize, Some(pick.y.round() as u64))
            />
            <Plot
                title="Bits in each slot"
                note="Contents carry the overt bits; the choice of length carries the covert ones."
                figure=Signal::derive(survey.map(move |_, overview| figures::bits_per_slot(overview, stage.get())))
                work=survey.work
                on_pick=pick_stage
            />
        </div>
    }
}
