//! The live part of each step, on the step's own regulator.

use gtbr_core::Regulator;
use gtbr_engine::FromLink;
use gtbr_engine::classroom::Unfold;
use gtbr_engine::search::{Optimize, Search, Sweep};
use gtbr_input::Link;
use leptos::prelude::*;

use crate::format;
use crate::query::Query;
use crate::ui::WorkStatus;
use crate::views::optimize::{IncrementsPlot, UtilityCurves};
use crate::views::recursion::{FlowList, TrellisGrid, worked_sum};
use crate::views::watch::{Flow, Player};

/// Empty packets, and then the longest one that conforms.
pub(super) fn saving_up(regulator: Regulator) -> AnyView {
    let last = regulator.slots() - 1;
    let longest = regulator.reach()[last] + regulator.increments()[last];
    let steps = regulator.send(std::iter::repeat_n(0, last).chain([longest])).ok();
    let flow = steps.map(|steps| Flow::whole(regulator, steps));
    view! { <section class="card"><Player flow=Memo::new(move |_| flow.clone()) /></section> }
        .into_any()
}

pub(super) fn all_flows(regulator: Regulator) -> AnyView {
    view! { <FlowList regulator=Signal::stored(Ok(regulator)) /> }.into_any()
}

pub(super) fn trellis(regulator: Regulator) -> AnyView {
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

pub(super) fn optimum(regulator: Regulator) -> AnyView {
    let search = Query::new(move || Ok(Optimize::from_link(&Link::to(&regulator))?));
    let pair = search.map(|task, it| [task.problem.standard(), it.report.optima[0].clone()]);
    let finding = search.map(|_, Search { report, .. }| {
        format!(
            "Increments of {} carry {} bits, {} over the standard regulator.",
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

pub(super) fn saturation(regulator: Regulator) -> AnyView {
    let sweep = Query::new(move || Ok(Sweep::from_link(&Link::to(&regulator))?));
    view! { <WorkStatus of=[sweep.work] /> <UtilityCurves sweep /> }.into_any()
}
