//! The live part of a step: a whole view, or one picture of its regulator.

use gtbr_core::Regulator;
use gtbr_engine::FromLink;
use gtbr_engine::classroom::{Unfold, check_drawable};
use gtbr_engine::lesson::{Exhibit, whole_page};
use gtbr_engine::search::{Optimize, Search, Sweep};
use gtbr_input::Link;
use leptos::context::Provider;
use leptos::prelude::*;

use crate::format;
use crate::history::Pace;
use crate::panel::Panel;
use crate::query::Query;
use crate::state::App;
use crate::ui::{WorkStatus, alert};
use crate::views::optimize::{IncrementsPlot, UtilityCurves};
use crate::views::recursion::{FlowList, TrellisGrid, worked_sum};
use crate::views::watch::{Bucket, Phase, Playback, Player};
use crate::views::{ShowView, VIEW, View};

/// The view in `link`, whose controls change a link of its own. `explored` follows that one.
pub(super) fn whole_view(link: Link, explored: RwSignal<Link>) -> AnyView {
    let page = App::get();
    let step = untrack(|| page.showing(link));
    let shown = untrack(|| VIEW.get(step));
    let first = shown.clone();
    Effect::new(move || {
        explored.set(step.link.get());
        // A link to another view leads out of the lesson.
        if VIEW.get(step) != first {
            untrack(|| page.replace(Pace::Single, whole_page(&step.link.get(), &page.link.get())));
        }
    });
    let content = move |view: View| {
        view! { <Provider value=step>{view.has_panel().then(Panel)} {view.show()}</Provider> }
            .into_any()
    };
    shown.map_or_else(alert, content)
}

/// What stands there until the question is answered. The bucket at rest gives nothing away.
pub(super) fn curtain(exhibit: Option<Exhibit>, link: &Link) -> AnyView {
    let regulator = link.regulator().ok().filter(|_| exhibit == Some(Exhibit::Bucket));
    let flow = regulator.and_then(|regulator| saving_up(regulator).ok());
    let phase = Memo::new(|_| Phase::Waiting);
    view! {
        <div class="view curtain">
            {flow.map(|flow| view! { <Bucket flow slot_index=0 phase /> })}
            <p>"Make a prediction to see what happens."</p>
        </div>
    }
    .into_any()
}

/// With `is_hands_free`, what can play starts by itself, as a clicker has no key for Play.
pub(super) fn show(exhibit: Exhibit, link: &Link, is_hands_free: bool) -> AnyView {
    let picture = |regulator| match exhibit {
        Exhibit::Bucket => saving_up(regulator).map_or_else(alert, |flow| {
            let flow = Memo::new(move |_| Some(flow.clone()));
            view! { <section class="card"><Player flow starts=is_hands_free /></section> }
                .into_any()
        }),
        Exhibit::Flows => view! { <FlowList regulator=Signal::stored(Ok(regulator)) /> }.into_any(),
        Exhibit::Recursion => trellis(regulator),
        Exhibit::Increments => optimum(regulator),
        Exhibit::Saturation => saturation(regulator),
    };
    let picture = link.regulator().map_or_else(|error| alert(error.to_string()), picture);
    view! { <div class="view">{picture}</div> }.into_any()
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
