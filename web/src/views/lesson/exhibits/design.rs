//! What the optimiser makes of a regulator's tokens.

use gtbr_core::Regulator;
use gtbr_engine::calculator::DrawFlow;
use gtbr_engine::classroom::SEED;
use gtbr_engine::search::{Optimize, Search, Sweep};
use leptos::prelude::*;

use super::{at_rest, card};
use crate::format;
use crate::hold::Hold;
use crate::query::{Query, stale};
use crate::ui::WorkStatus;
use crate::ui::picture::{Picture, Scene};
use crate::views::optimize::UtilityCurves;

/// The even share, and then the best one.
pub(super) fn optimum(is_answered: Signal<bool>) -> AnyView {
    let search = Query::<Optimize>::from_link();
    let shown = search.map(move |task, Search { report, .. }| match is_answered.get() {
        true => report.optima[0].clone(),
        false => task.problem.standard(),
    });
    let flow = Query::new(move || {
        Ok(DrawFlow { regulator: shown().ok_or(Hold::Quietly)?, seed: SEED.default })
    });
    let scene =
        move || flow.read(|task, lengths| Scene::new(&task.regulator, lengths)).unwrap_or_default();
    let finding = search.map(move |_, Search { report, .. }| match is_answered.get() {
        false => {
            format!("With an even share, {} bits can pass.", format::fixed(report.standard_bits, 2))
        }
        true => format!(
            "With {} tokens arriving in turn, {} bits can pass, against {} for an even share. \
             That is {} when no slot gets more than {}.",
            format::list(report.optima[0].increments()),
            format::fixed(report.optimal_bits, 2),
            format::fixed(report.standard_bits, 2),
            if report.proven { "proven to be the most" } else { "the most found" },
            report.problem.depth(),
        ),
    });
    card(view! {
        <WorkStatus of=[search.work] />
        <div class:rearranged=is_answered data-stale=stale(flow.work)><Picture scene=Signal::derive(scene) /></div>
        <p data-testid="finding">{finding}</p>
    })
}

pub(super) fn saturation(regulator: Regulator, is_answered: Signal<bool>) -> AnyView {
    let sweep = Query::<Sweep>::from_link();
    let picture = move || match is_answered.get() {
        true => view! { <WorkStatus of=[sweep.work] /> <UtilityCurves sweep /> }.into_any(),
        false => at_rest(&regulator),
    };
    picture.into_any()
}
