//! One picture of a step's regulator.

use gtbr_core::Regulator;
use gtbr_engine::FromLink;
use gtbr_engine::classroom::{Unfold, check_drawable};
use gtbr_engine::lesson::Exhibit;
use gtbr_engine::search::{Optimize, Search, Sweep};
use gtbr_input::Link;
use leptos::prelude::*;

use crate::format;
use crate::query::Query;
use crate::state::App;
use crate::ui::{WorkStatus, alert};
use crate::views::optimize::{IncrementsPlot, UtilityCurves};
use crate::views::recursion::{FlowList, TrellisGrid, worked_sum};
use crate::views::watch::{Bucket, Phase, Playback, Player};

/// The app is the step's own. Until the step `is_answered`, the picture gives nothing away.
pub(super) fn show(exhibit: Exhibit, is_answered: Signal<bool>) -> AnyView {
    let regulator = App::get().scenario();
    let picture = move |regulator| match (exhibit, is_answered.get()) {
        (_, false) => saving_up(regulator).map_or_else(alert, |flow| {
            view! { <Bucket flow slot_index=0 phase=Memo::new(|_| Phase::Waiting) /> }.into_any()
        }),
        (Exhibit::Bucket, _) => saving_up(regulator).map_or_else(alert, |flow| {
            let flow = Memo::new(move |_| Some(flow.clone()));
            view! { <section class="card"><Player flow starts=true /></section> }.into_any()
        }),
        (Exhibit::Flows, _) => {
            view! { <FlowList regulator=Signal::stored(Ok(regulator)) /> }.into_any()
        }
        (Exhibit::Recursion, _) => trellis(regulator),
        (Exhibit::Increments, _) => optimum(regulator),
        (Exhibit::Saturation, _) => saturation(regulator),
    };
    (move || regulator.clone().map_or_else(|error| alert(error.to_string()), picture)).into_any()
}

/// Empty packets, and then the longest one that conforms.
fn saving_up(regulator: Regulator) -> Result<Playback, String> {
    check_drawable(&regulator).map_err(|error| error.to_string())?;
    let last = regulator.slots() - 1;
    let longest = regulator.reach()[last] + regulator.increments()[last];
    let steps = regulator.send(std::iter::repeat_n(0, last).chain([longest]));
    Ok(Playback::whole(regulator, steps.map_err(|error| error.to_string())?))
}

fn trellis(regulator: Regulator) -> AnyView {
    let last = regulator.slots() - 1;
    let state = RwSignal::new((last, regulator.reach()[last]));
    let unfolded = Query::new(move || {
        let (stage, tokens) = state.get();
        Ok(Unfold { regulator: regulator.clone(), stage, tokens })
    });
    view! {
        <WorkStatus of=[unfolded.work] />
        <section class="card side-by-side">
            <TrellisGrid unfolded filled=0_usize select=move |cell| state.set(cell) />
            <div class="working">{unfolded.map(worked_sum)}</div>
        </section>
    }
    .into_any()
}

fn optimum(regulator: Regulator) -> AnyView {
    let search = Query::new(move || Ok(Optimize::from_link(&Link::to(&regulator))?));
    let pair = search.map(|task, it| [task.problem.standard(), it.report.optima[0].clone()]);
    let finding = search.map(|_, Search { report, .. }| {
        format!(
            "With {} tokens arriving in turn, a flow carries {} bits. That is {} over an even share.",
            format::list(report.optima[0].increments()),
            format::bits(report.optimal_bits),
            format::gain(report.optimal_bits, report.standard_bits),
        )
    });
    view! {
        <WorkStatus of=[search.work] />
        <p class="notice" data-testid="finding">{finding}</p>
        <IncrementsPlot search pair=Memo::new(move |_| pair()) />
    }
    .into_any()
}

fn saturation(regulator: Regulator) -> AnyView {
    let sweep = Query::new(move || Ok(Sweep::from_link(&Link::to(&regulator))?));
    view! { <WorkStatus of=[sweep.work] /> <UtilityCurves sweep /> }.into_any()
}
