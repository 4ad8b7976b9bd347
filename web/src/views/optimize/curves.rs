use gtbr_engine::search::{ALONG, Sweep};
use gtbr_input::Field;
use gtbr_search::{Axis as Along, Curve, CurvePoint};
use leptos::prelude::*;

use super::ProblemNote;
use crate::figure::{Axis, Figure, Mark, Series, Tone};
use crate::format;
use crate::history::Pace;
use crate::query::{Query, stale};
use crate::state::App;
use crate::table::{Cell, Table};
use crate::ui::{Announce, Choose, Exports, Pick, Plot, TextField, WorkStatus};
use crate::views::View;

fn axis_title(along: Along) -> &'static str {
    match along {
        Along::Rate => "Token rate r (tokens per slot)",
        Along::Slots => "Slots N",
        _ => "Bucket depth B (tokens)",
    }
}

#[component]
pub(in crate::views) fn Curves() -> impl IntoView {
    let app = App::get();
    let sweep = Query::<Sweep>::from_link();
    let along = Memo::new(move |_| ALONG.get(app).unwrap_or(Along::Depth));
    let range_fields =
        move || Sweep::range_keys(along.get()).map(|setting| view! { <TextField setting /> });
    let summary = sweep.map(|_, curve| summary(curve));
    view! {
        <WorkStatus of=[sweep.work] />
        <ProblemNote />
        <section class="card" aria-label="Range">
            <div class="row controls"><Choose setting=&ALONG /> {range_fields}</div>
            <div class="row foot">
                <p class="note" data-stale=stale(sweep.work)>{summary} " Click a point to open it. The paper gives no parameters for its own two curves, so these are our choice."</p>
                <Exports name="Utility curves" work=sweep.work table=sweep.map(|_, curve| table(curve)) />
            </div>
            <Announce text=summary />
        </section>
        <div class="plots first-wide">
            <UtilityCurves sweep />
            <Plot
                title="Gain over the standard regulator"
                note="What sharing out the same tokens and depth anew is worth."
                figure=Signal::derive(sweep.map(|_, curve| gains(curve)))
                work=sweep.work
                on_pick=opener(sweep)
            />
            <Plot
                title="First differences"
                note="What one more unit adds. Where this falls, the curve is concave."
                figure=Signal::derive(sweep.map(|_, curve| differences(curve)))
                work=sweep.work
                on_pick=opener(sweep)
            />
        </div>
    }
}

#[component]
pub(in crate::views) fn UtilityCurves(sweep: Query<Sweep>) -> impl IntoView {
    view! {
        <Plot
            title="Standard and optimal utility"
            note="More depth stops helping once no token can overflow; more tokens or slots always help."
            figure=Signal::derive(sweep.map(|_, curve| utilities(curve)))
            work=sweep.work
            on_pick=opener(sweep)
        />
    }
}

/// Opens the clicked point in the Optimum view.
fn opener(sweep: Query<Sweep>) -> Callback<Pick> {
    let app = App::get();
    Callback::new(move |pick: Pick| {
        let point = sweep
            .read(|_, curve| curve.points.iter().find(|point| point.x as f64 == pick.x).cloned());
        if let Some(point) = point.flatten() {
            let mut link = View::Optimum.link_with(&app.link.get(), &point.problem.standard());
            // A regulator of one slot has no depth, but the way back to the curve needs it.
            link.set(Field::Depth.key(), point.problem.depth().to_string());
            app.replace(Pace::Single, link);
        }
    })
}

fn summary(curve: &Curve) -> String {
    let proven = curve.points.iter().filter(|point| point.proven).count();
    let saturation = curve.saturation.map(|at| {
        format!(
            " The standard regulator saturates at B = {}, the optimum at B = {}.",
            at.standard, at.optimal
        )
    });
    let points = format::counted(curve.total as u64, "point");
    format!("{proven} of {points} proven optimal.{}", saturation.unwrap_or_default())
}

fn table(curve: &Curve) -> Table {
    let mut table = Table::new(&[
        "N",
        "r",
        "B",
        "w",
        "u₀",
        "Standard (bits)",
        "Best (bits)",
        "Bound (bits)",
        "Gain (%)",
    ]);
    for point @ CurvePoint { problem, .. } in &curve.points {
        let (slots, token_bits) = (problem.slots() as u64, problem.token_bits().into());
        let inputs = [slots, problem.rate(), problem.depth(), token_bits, problem.initial_tokens()];
        let results =
            [point.standard_bits, point.optimal_bits, point.upper_bound_bits, point.gain_percent()];
        table
            .rows
            .push(inputs.map(Cell::from).into_iter().chain(results.map(Cell::from)).collect());
    }
    table
}

/// Points as (x, y, proven).
fn optimal_series(name: &str, points: &[(u64, f64, bool)]) -> [Series; 2] {
    let place = |&(x, y, _): &(u64, f64, bool)| (x as f64, y);
    [
        Series::new(name, Mark::Line, Tone::Optimal).through(points.iter().map(place)),
        Series::new("Not proven", Mark::Rings, Tone::Danger)
            .through(points.iter().filter(|point| !point.2).map(place)),
    ]
}

fn along(curve: &Curve, value: fn(&CurvePoint) -> f64) -> Vec<(u64, f64, bool)> {
    curve.points.iter().map(|point| (point.x, value(point), point.proven)).collect()
}

fn figure(curve: &Curve, y: Axis, series: impl Into<Vec<Series>>) -> Figure {
    Figure::new(Axis::whole(axis_title(curve.axis)), y, series)
}

fn utilities(curve: &Curve) -> Figure {
    let standard = curve.points.iter().map(|point| (point.x as f64, point.standard_bits));
    let [optimal, unproven] = optimal_series("Optimal", &along(curve, |point| point.optimal_bits));
    let saturated = |from: u64, bits: fn(&CurvePoint) -> f64| {
        let is_within = curve.points.first()?.x <= from;
        curve
            .points
            .iter()
            .find(|point| is_within && point.x >= from)
            .map(|point| (from as f64, bits(point)))
    };
    let saturation = curve.saturation.into_iter().flat_map(|at| {
        [
            saturated(at.standard, |point| point.standard_bits),
            saturated(at.optimal, |point| point.optimal_bits),
        ]
    });
    let series = [
        Series::new("Standard", Mark::Line, Tone::Standard).through(standard),
        optimal,
        unproven,
        Series::new("Saturation", Mark::Dots, Tone::Ink).through(saturation.flatten()).guide(),
    ];
    figure(curve, Axis::new("Utility (bits)"), series)
}

fn gains(curve: &Curve) -> Figure {
    figure(
        curve,
        Axis::new("Gain (%)").with_zero(),
        optimal_series("Gain", &along(curve, CurvePoint::gain_percent)),
    )
}

fn differences(curve: &Curve) -> Figure {
    let standard = curve.differences().map(|step| (step.x as f64, step.standard_bits));
    let steps: Vec<_> =
        curve.differences().map(|step| (step.x, step.optimal_bits, step.proven)).collect();
    let [optimal, unproven] = optimal_series("Optimal", &steps);
    let standard = Series::new("Standard", Mark::Line, Tone::Standard).through(standard);
    figure(
        curve,
        Axis::new(format!("Bits per unit of {}", curve.axis)),
        [standard, optimal, unproven],
    )
}
