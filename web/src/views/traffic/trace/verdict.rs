//! Whether the trace conforms, and the depth that it needs.

use gtbr_engine::traffic::{CheckTrace, Checked};
use leptos::prelude::*;

use super::series;
use crate::figure::{Axis, Figure, Mark, Series, Tone};
use crate::format;
use crate::query::{Query, stale};
use crate::table::Table;
use crate::ui::{Announce, Exports, Plot, stat};
use crate::views::traffic::sentences;

#[component]
pub(super) fn Verdict(checked: Query<CheckTrace>) -> impl IntoView {
    let notes = checked
        .map(|_, it| sentences("note", &[&it.summary.notes[..], &it.conformance.notes].concat()));
    view! {
        <section class="card headline" aria-label="Result">
            <div class="figures" data-stale=stale(checked.work)>{checked.map(|_, it| figures(it))}</div>
            <div class="row foot">{notes} <Exports name="Trace" work=checked.work table=checked.map(|_, it| table(it)) /></div>
            <Announce text=checked.map(|_, it| it.conformance.verdict.clone()) />
        </section>
        <div class="plots">
            <Plot
                title="Bucket level over time"
                note="Below zero the trace does not conform: that much would have to wait in a queue."
                figure=Signal::derive(checked.map(|_, it| level(it)))
                work=checked.work
            />
            <Plot
                title="Least depth against rate"
                note="Every bucket on or above the curve lets the trace through, starting full."
                figure=Signal::derive(checked.map(|_, it| least_depths(it)))
                work=checked.work
            />
        </div>
    }
}

fn figures(Checked { summary, conformance, .. }: &Checked) -> AnyView {
    let unit = summary.unit.name();
    let conforms = conformance.conforms.map(|_| match conformance.first_violation {
        None => stat("proven", "Conforms", "Yes".to_owned(), "in every slot"),
        Some(first) => stat(
            "fails",
            "Conforms",
            "No".to_owned(),
            format!("first in slot {}", format::grouped(first.slot)),
        ),
    });
    view! {
        <dl class="stats">
            <div class="lead">
                <dt>"Least depth"</dt>
                <dd>
                    <strong data-testid="min-depth">{format::grouped(conformance.min_depth)}</strong> " " {unit}
                    <small>{format!("at {} {unit} a slot", format::short(conformance.rate))}</small>
                </dd>
            </div>
            {conforms}
            {stat("", "Rows", format::grouped(summary.rows), format!("in {}", format::counted(summary.slots, "slot")))}
            {stat("", "Total", format::grouped(summary.total), unit)}
            {stat("", "Largest", format::grouped(summary.max), unit)}
        </dl>
        <p data-testid="verdict">{conformance.verdict.clone()}</p>
    }
    .into_any()
}

fn table(Checked { summary, conformance, .. }: &Checked) -> Table {
    let (depth, first) = (conformance.depth, conformance.first_violation);
    Table::of_quantities([
        ("Unit", Some(summary.unit.name().into())),
        ("Rows", Some(summary.rows.into())),
        ("Slots", Some(summary.slots.into())),
        ("Slot length (s)", summary.slot_seconds.map(Into::into)),
        ("Total", Some(summary.total.into())),
        ("Largest", Some(summary.max.into())),
        ("Rate per slot", Some(conformance.rate.into())),
        ("Least depth", Some(conformance.min_depth.into())),
        ("Depth checked", depth.map(Into::into)),
        ("First violating slot", first.map(|first| first.slot.into())),
    ])
}

fn level(Checked { summary, conformance, .. }: &Checked) -> Figure {
    let depth = conformance.depth.unwrap_or(conformance.min_depth) as f64;
    let across = |height| [0.0, summary.slots as f64 - 1.0].map(|slot| (slot, height));
    let failure = conformance
        .first_violation
        .map(|it| (it.slot as f64, it.available as f64 - it.length as f64));
    let series = [
        series("Level", Mark::Thin, Tone::Token, &conformance.level),
        Series::new("Depth", Mark::Dashes, Tone::Standard).through(across(depth)).guide(),
        Series::new("Empty", Mark::Thin, Tone::Ink)
            .through(across(0.0))
            .faded(0.4)
            .guide()
            .unlisted(),
        Series::new("First violation", Mark::Rings, Tone::Danger).through(failure).guide(),
    ];
    Figure::new(Axis::whole("Slot"), Axis::new(format!("Level ({})", summary.unit.name())), series)
}

fn least_depths(Checked { summary, conformance, depth_curve }: &Checked) -> Figure {
    let unit = summary.unit.name();
    let bucket = (conformance.rate, conformance.depth.unwrap_or(conformance.min_depth) as f64);
    let series = [
        series("Least depth", Mark::Thin, Tone::Standard, depth_curve),
        Series::new("This bucket", Mark::Dots, Tone::Ink).through([bucket]).guide(),
    ];
    Figure::new(
        Axis::new(format!("Rate ({unit} per slot)")),
        Axis::new(format!("Depth ({unit})")).with_zero(),
        series,
    )
}
