//! The best regulator for a standard one's tokens and depth.

mod curves;
mod optimum;
mod paper;

use gtbr_core::Regulator;
use gtbr_search::Problem;
use leptos::prelude::*;

pub(super) use self::curves::{Curves, UtilityCurves};
pub(super) use self::optimum::{IncrementsPlot, Optimum};
pub(super) use self::paper::Paper;
use crate::panel::averaged;
use crate::query::Hold;
use crate::state::App;

/// The problem of the standard regulator in the panel, or of the one nearest to its lists.
fn problem(app: App) -> Result<Problem, Hold> {
    let regulator = app.regulator()?;
    problem_of(&averaged(&regulator).unwrap_or(regulator))
}

pub(super) fn problem_of(standard: &Regulator) -> Result<Problem, Hold> {
    let (rate, depth) = (standard.increments()[0], standard.depths().first().copied());
    Ok(Problem::new(standard.slots(), rate, depth.unwrap_or(rate))?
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
