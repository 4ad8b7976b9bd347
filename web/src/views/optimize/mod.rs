//! The best regulator for a standard one's tokens and depth.

mod curves;
mod optimum;
mod paper;

use gtbr_core::Regulator;
use gtbr_search::{Axis, Problem};
use leptos::prelude::*;

pub(super) use self::curves::{Curves, UtilityCurves};
pub(super) use self::optimum::{IncrementsPlot, Optimum};
pub(super) use self::paper::Paper;
use crate::panel::averaged;
use crate::query::Hold;
use crate::state::App;

/// The standard regulator in the panel, or the one nearest to its lists.
fn standard(app: App) -> Result<Regulator, Hold> {
    let regulator = app.regulator()?;
    Ok(averaged(&regulator).unwrap_or(regulator))
}

fn problem(app: App) -> Result<Problem, Hold> {
    problem_of(&standard(app)?)
}

pub(super) fn problem_of(standard: &Regulator) -> Result<Problem, Hold> {
    problem_varying(standard, None)
}

/// A curve replaces the value on its axis, so that one must not rule the problem out.
fn problem_varying(standard: &Regulator, axis: Option<Axis>) -> Result<Problem, Hold> {
    let (slots, rate) = (standard.slots(), standard.increments()[0]);
    let depth = standard.depths().first().copied().unwrap_or(rate);
    let problem = match axis {
        Some(Axis::Depth) => Problem::new(slots, rate, rate),
        Some(Axis::Rate) => Problem::new(slots, rate.min(depth), depth),
        _ => Problem::new(slots, rate, depth),
    };
    Ok(problem?
        .with_token_bits(standard.token_bits())?
        .with_initial_tokens(standard.initial_tokens())?)
}

/// Says which problem stands in for a generalized regulator.
#[component]
fn ProblemNote() -> impl IntoView {
    let app = App::get();
    move || {
        let problem = problem(app).ok()?;
        let is_stand_in = |regulator: Regulator| regulator != problem.standard();
        let text = format!(
            "This view starts from a standard regulator. The one nearest to your lists is {problem}."
        );
        app.regulator().is_ok_and(is_stand_in).then(|| view! { <p class="notice">{text}</p> })
    }
}
