use gtbr_engine::search::{ALONG, RULE, Sweep};
use gtbr_input::Field;
use gtbr_search::{Axis, Curve, CurvePoint};
use leptos::prelude::*;

use super::{ProblemNote, horizon};
use crate::figure::{Chart, Layer, Mark, Scale, Tone};
use crate::format;
use crate::history::Pace;
use crate::hold::Hold;
use crate::query::{Query, stale};
use crate::state::App;
use crate::table::{Cell, Table};
use crate::ui::{Announce, Choose, Exports, Pick, Plot, TextField, WorkStatus};
use crate::views::View;

fn axis_title(along: Axis) -> &'static str {
    match along {
        Axis::Rate => "Token rate r (tokens per slot)",
        Axis::Slots => "Slots N",
        _ => "Bucket depth B (tokens)",
    }
}

#[component]
pub(in crate::views) fn Curves() -> impl IntoView {
    let app = App::get();
    let sweep = Query::new(move || {
        for end in Sweep::range_keys(ALONG.get(app)?) {
            end.number(app).map_err(|_| Hold::Quietly)?;
        }
        super::task::<Sweep>(app)
    });
    let along = Memo::new(move |_| ALONG.get(app).unwrap_or(Axis::Depth));
    let range_fields = move || {
        Sweep::range_keys(along.get()).map(|setting| {
            let error = Signal::derive(move || setting.number(app).err());
            view! { <TextField setting error /> }
        })
    };
    let summary = sweep.map(|_, curve| summary(curve));
    let is_log = Memo::new(move |_| sweep.read(|task, _| task.is_log) == Some(true));
    let finding = move || {
        let text = is_log.get().then(sweep.map(|_, curve| horizon::finding(curve)))???;
        Some(
            view! { <p class="notice" data-testid="finding" data-stale=stale(sweep.work)>{text}</p> },
        )
    };
    let plot =
        move |title: &'static str, note: &'static str, chart: fn(&Sweep, &Curve) -> Chart| {
            let figure = Signal::derive(sweep.map(chart));
            view! { <Plot title note figure work=sweep.work proviso=RULE on_pick=opener(sweep) /> }
                .into_any()
        };
    let plots = move || {
        let utilities = view! { <UtilityCurves sweep /> }.into_any();
        let percent = plot(
            "Gain over the standard regulator",
            "This is how much more can pass when the same tokens and depth are shared out in the best way.",
            gain_in_percent,
        );
        if is_log.get() {
            let note = "Most of the gain comes from the first and last few slots, so a longer run adds little.";
            [plot("Gain in bits", note, gain_in_bits), percent, utilities]
        } else {
            let note = "This is how many bits one more unit adds. Where it falls, the curve above bends down.";
            [utilities, percent, plot("First differences", note, differences)]
        }
    };
    view! {
        <WorkStatus of=[sweep.work] />
        <ProblemNote />
        <section class="card headline" aria-label="Range">
            <div class="row controls"><Choose setting=&ALONG /> {range_fields}</div>
            {finding}
            <div class="row foot">
                <p class="note" data-stale=stale(sweep.work)>{summary} " Click a point to open it."</p>
                <Exports name="Utility curves" work=sweep.work proviso=RULE table=sweep.map(|_, curve| table(curve)) />
            </div>
            <Announce text=summary work=sweep.work />
        </section>
        <div class="plots leading first-wide">{plots}</div>
    }
}

#[component]
pub(in crate::views) fn UtilityCurves(sweep: Query<Sweep>) -> impl IntoView {
    let title = move || match sweep.read(|_, curve| is_proven(curve)) {
        Some(false) => "Standard and best utility found",
        _ => "Standard and optimal utility",
    };
    view! {
        <Plot
            title=Signal::derive(title)
            note="Utility is the most bits that can pass. More tokens or slots always raise it. More depth stops helping once no token can overflow."
            figure=Signal::derive(sweep.map(utilities))
            work=sweep.work
            proviso=RULE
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
            " More depth stops helping the standard regulator at B = {}, and the optimum at B = {}.",
            at.standard, at.optimal
        )
    });
    let points = format::counted(curve.total as u64, "point");
    format!(
        "{proven} of {points} proven optimal, with at most B tokens arriving in one slot (rₖ ≤ B).{}",
        saturation.unwrap_or_default()
    )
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
        table.rows.push(
            inputs
                .map(Cell::from)
                .into_iter()
                .chain(results.map(|it| Cell::Rounded(it, 6)))
                .collect(),
        );
    }
    table
}

/// Points as (x, y, proven).
fn optimal_series(name: &str, points: &[(u64, f64, bool)]) -> [Layer; 2] {
    let place = |&(x, y, _): &(u64, f64, bool)| (x as f64, y);
    [
        Layer::new(name, Mark::Line, Tone::Optimal).through(points.iter().map(place)),
        Layer::new("Not proven", Mark::Rings, Tone::Danger)
            .through(points.iter().filter(|point| !point.2).map(place)),
    ]
}

fn along(curve: &Curve, value: fn(&CurvePoint) -> f64) -> Vec<(u64, f64, bool)> {
    curve.points.iter().map(|point| (point.x, value(point), point.proven)).collect()
}

fn is_proven(curve: &Curve) -> bool {
    curve.points.iter().all(|point| point.proven)
}

fn best_name(curve: &Curve) -> &'static str {
    if is_proven(curve) { "Optimal" } else { "Best found" }
}

fn figure(sweep: &Sweep, y: Scale, series: impl Into<Vec<Layer>>) -> Chart {
    let mut x = Scale::whole(axis_title(sweep.axis)).log(sweep.is_log);
    if sweep.is_log {
        let powers = sweep.values.iter().filter(|slots| slots.is_power_of_two());
        let every_other = powers.rev().step_by(2);
        x = x.with_ticks(every_other.map(|&slots| (slots as f64, format::grouped(slots))));
    }
    Chart::new(x, y, series)
}

fn utilities(sweep: &Sweep, curve: &Curve) -> Chart {
    let standard = curve.points.iter().map(|point| (point.x as f64, point.standard_bits));
    let [optimal, unproven] =
        optimal_series(best_name(curve), &along(curve, |point| point.optimal_bits));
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
        Layer::new("Standard", Mark::Line, Tone::Standard).through(standard),
        optimal,
        unproven,
        Layer::new("Saturation", Mark::Dots, Tone::Ink).through(saturation.flatten()).guide(),
    ];
    figure(sweep, Scale::new("Utility (bits)").log(sweep.is_log), series)
}

fn gain_in_bits(sweep: &Sweep, curve: &Curve) -> Chart {
    let series = optimal_series("Gain", &along(curve, CurvePoint::gain_bits));
    figure(sweep, Scale::new("Gain (bits)").with_zero(), series)
}

fn gain_in_percent(sweep: &Sweep, curve: &Curve) -> Chart {
    let series = optimal_series("Gain", &along(curve, CurvePoint::gain_percent));
    figure(sweep, Scale::new("Gain (%)").with_zero(), series)
}

fn differences(sweep: &Sweep, curve: &Curve) -> Chart {
    let standard = curve.differences().map(|step| (step.x as f64, step.standard_bits));
    let steps: Vec<_> =
        curve.differences().map(|step| (step.x, step.optimal_bits, step.proven)).collect();
    let [optimal, unproven] = optimal_series(best_name(curve), &steps);
    let standard = Layer::new("Standard", Mark::Line, Tone::Standard).through(standard);
    figure(
        sweep,
        Scale::new(format!("Bits per unit of {}", curve.axis)),
        [standard, optimal, unproven],
    )
}
