//! The best regulator for a standard one's tokens and depth.

mod curves;
mod horizon;
mod optimum;
mod paper;
mod schedule;

use gtbr_engine::search::stand_in_note;
use leptos::prelude::*;

pub(super) use self::curves::{Curves, UtilityCurves};
pub(super) use self::optimum::{IncrementsPlot, Optimum};
pub(super) use self::paper::Paper;
use crate::state::App;

/// Says which problem stands in for a generalized regulator.
#[component]
fn ProblemNote() -> impl IntoView {
    let app = App::get();
    move || stand_in_note(&app.link.read()).map(|text| view! { <p class="notice">{text}</p> })
}
