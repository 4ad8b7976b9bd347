//! The best regulator for a standard one's tokens and depth.

mod curves;
mod horizon;
mod optimum;
mod paper;
mod schedule;

use gtbr_engine::FromLink;
use gtbr_engine::search::{Objection, stand_in_note};
use gtbr_input::Field;
use leptos::prelude::*;

pub(super) use self::curves::{Curves, UtilityCurves};
pub(super) use self::optimum::Optimum;
pub(super) use self::paper::Paper;
use crate::hold::Hold;
use crate::state::App;

/// What the optimiser has against `field` of the panel, if the present view uses the optimiser.
pub(crate) fn objection(app: App, field: Field) -> Option<String> {
    at_a_field(app).filter(|it| it.field == field).map(|it| it.to_string())
}

/// An objection to the average of a list has no one field to stand at.
fn at_a_field(app: App) -> Option<Objection> {
    let link = app.link.read();
    let is_standard = !link.has_lists() && link.get(Field::Slots.key()).is_some();
    Objection::in_view_of(&link).filter(|_| is_standard)
}

/// What the link asks of the optimiser. The panel shows what is wrong with its fields.
fn task<T: FromLink>(app: App) -> Result<T, Hold> {
    at_a_field(app).map_or_else(|| app.task(), |_| Err(Hold::Quietly))
}

/// Says which problem stands in for a generalized regulator.
#[component]
fn ProblemNote() -> impl IntoView {
    let app = App::get();
    move || stand_in_note(&app.link.read()).map(|text| view! { <p class="notice">{text}</p> })
}
