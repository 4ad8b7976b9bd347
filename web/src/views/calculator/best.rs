//! What the best regulator with the same budgets carries, beside the headline.

use std::time::Duration;

use gtbr_core::Regulator;
use gtbr_engine::Task;
use gtbr_engine::calculator::Summarize;
use gtbr_engine::search::Reshare;
use gtbr_search::{Budgets, Error, PROOF_TOLERANCE_BITS, Report};
use leptos::prelude::*;

use crate::format::{self, counted};
use crate::history::Pace;
use crate::hold::Hold;
use crate::query::{Query, stale};
use crate::state::App;
use crate::ui::has_drawn_a_plot;

/// A search starts unasked if it is expected to take no longer than this, and during a drag if
/// it is expected to keep up.
const UNASKED_SECONDS: f64 = 1.0;
const DRAGGING_SECONDS: f64 = 0.02;
const UNASKED_LIMIT: Duration = Duration::from_secs(2);
const ASKED_LIMIT: Duration = Duration::from_secs(10);
const TOO_SHALLOW: &str =
    "The paper looks for one only where the bucket is at least as deep as the token rate.";

#[derive(Clone, Copy)]
pub(super) struct Best {
    pub(super) search: Query<Reshare>,
    plan: Memo<Plan>,
    asked: RwSignal<Option<Budgets>>,
}

#[derive(Clone, PartialEq)]
enum Plan {
    /// There is no headline yet, or a single slot with nothing to share out.
    Nothing,
    Impossible(String),
    Offer(Budgets),
    Search(Reshare),
}

impl Best {
    pub(super) fn new(summary: Query<Summarize>) -> Self {
        let (app, asked) = (App::get(), RwSignal::new(None));
        let plan = Memo::new(move |earlier: Option<&Plan>| {
            let has_headline = summary.read(|_, _| ()).is_some();
            match app.regulator() {
                _ if !has_headline => Plan::Nothing,
                Err(_) => earlier.cloned().unwrap_or(Plan::Nothing),
                Ok(regulator) if regulator.slots() == 1 => Plan::Nothing,
                Ok(regulator) => match Budgets::of(&regulator) {
                    Ok(budgets) => Plan::of(budgets, asked.get() == Some(budgets)),
                    Err(Error::DepthBelowRate { .. }) => Plan::Impossible(TOO_SHALLOW.to_owned()),
                    Err(cause) => Plan::Impossible(cause.to_string()),
                },
            }
        });
        let task = Memo::new(move |earlier: Option<&Option<Reshare>>| {
            let Plan::Search(task) = plan.get() else { return None };
            // Loading the second worker must not hold up the first plot.
            if !has_drawn_a_plot() && asked.get().is_none() {
                return None;
            }
            let can_wait = task.seconds() > DRAGGING_SECONDS && earlier != Some(&Some(task));
            (!(can_wait && app.recorder.is_dragging.get())).then_some(task)
        });
        Self { search: Query::new(move || task.get().ok_or(Hold::Quietly)), plan, asked }
    }
}

impl Plan {
    fn of(budgets: Budgets, is_asked: bool) -> Self {
        let whole = Reshare { budgets, time_limit: ASKED_LIMIT };
        match is_asked {
            true => Self::Search(whole),
            false if whole.seconds() > UNASKED_SECONDS => Self::Offer(budgets),
            false => Self::Search(Reshare { budgets, time_limit: UNASKED_LIMIT }),
        }
    }
}

#[component]
pub(super) fn BestRegulator(best: Best, summary: Query<Summarize>) -> impl IntoView {
    let (app, Best { search, plan, asked }) = (App::get(), best);
    let staleness = stale([search.work, summary.work]);
    let finding = move || {
        summary.read(|Summarize(present), totals| {
            search.read(|task, report| {
                Finding::new(present, totals.utility.bits, task.budgets, report)
            })
        })?
    };
    let apply = move |_| {
        let optimum = search.read(|_, report| report.optima[0].clone());
        if let Some(optimum) = optimum.filter(|_| staleness.get().is_none()) {
            app.edit(Pace::Single, |link| link.set_regulator(&optimum));
        }
    };
    let found = move || {
        let Finding { before, bits, after, terms, action } = finding()?;
        Some(view! {
            <p>
                {before} <b data-testid="best-bits" data-value=bits.to_string()>{format::bits(bits)}</b> {after} " "
                <small>{terms}</small>
            </p>
            {action.map(|action| view! { <button class="primary" on:click=apply>{action}</button> })}
        })
    };
    // One search looks like the next, so a drag does not build it anew.
    let obstacle = Memo::new(move |_| Some(plan.get()).filter(|it| !matches!(it, Plan::Search(_))));
    move || {
        match obstacle.get() {
        Some(Plan::Nothing) => ().into_any(),
        Some(Plan::Impossible(cause)) => view! {
            <div class="best"><p><small>"There is no best regulator to compare with. " {cause}</small></p></div>
        }
        .into_any(),
        Some(Plan::Offer(budgets)) => {
            let ask = move |_| {
                asked.set(Some(budgets));
                app.is_engaged.set(true);
            };
            view! {
                <div class="best">
                    <p>
                        "The same tokens may carry more if they come at other times. "
                        <small>"For a regulator of this size, the search can take up to " {ASKED_LIMIT.as_secs()} " seconds."</small>
                    </p>
                    <button on:click=ask>"Find the best"</button>
                </div>
            }
            .into_any()
        }
        _ => view! {
            <div class="best" data-stale=staleness>
                {move || found().map_or_else(|| view! { <p>"Looking for the best regulator…"</p> }.into_any(), IntoAny::into_any)}
            </div>
        }
        .into_any(),
    }
    }
}

/// A sentence around the best regulator's `bits`.
struct Finding {
    before: String,
    bits: f64,
    after: String,
    /// How sure it is, and under which rule.
    terms: String,
    action: Option<&'static str>,
}

impl Finding {
    fn new(present: &Regulator, present_bits: f64, budgets: Budgets, report: &Report) -> Self {
        let Report { problem, optimal_bits: bits, proven, .. } = *report;
        let tokens = counted(budgets.tokens(), "token");
        let action = Some(if proven { "Make it optimal" } else { "Use it" });
        let (before, after, action) = match bits - present_bits {
            gain if gain > PROOF_TOLERANCE_BITS => {
                let after = match 100.0 * gain / present_bits {
                    percent @ 0.1..1e3 => format!(" bits (+{percent:.1}%)."),
                    _ => format!(" bits, which is {} more.", format::short(gain)),
                };
                (format!("The same {tokens} could carry "), after, action)
            }
            gain if gain < -PROOF_TOLERANCE_BITS => {
                let breaks_rule = present.increments().iter().any(|&it| it > problem.depth());
                let rival = if breaks_rule {
                    "the best that keeps the paper's rule"
                } else {
                    "the best found"
                };
                (format!("This carries more than {rival}, which has "), " bits.".to_owned(), None)
            }
            _ if proven => {
                (format!("This is the best use of {tokens}: "), " bits.".to_owned(), None)
            }
            _ => (format!("This is the best use of {tokens} found: "), " bits.".to_owned(), None),
        };
        let rule = format!(
            "the paper's rule that no slot gets more than B = {}",
            counted(problem.depth(), "token")
        );
        let terms = match proven {
            true => format!("Proven, under {rule}."),
            false => format!(
                "Not proven: under {rule}, another may carry up to {} bits more.",
                format::short(report.gap_bits())
            ),
        };
        Self { before, bits, after, terms, action }
    }
}
