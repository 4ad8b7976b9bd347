//! Whether a trace in slots conforms, and the depth that it needs.

use gtbr_engine::traffic::{BIN, CheckTrace, Checked, FIT, FIT_TOKEN_BYTES, FitTrace};
use leptos::prelude::*;

use super::charts;
use super::fit::FitView;
use super::video::Video;
use crate::figure::{Chart, Layer, Mark, Scale, Tone};
use crate::file::OpenFile;
use crate::format;
use crate::query::stale;
use crate::state::App;
use crate::table::Table;
use crate::ui::{Announce, Exports, Fold, Plot, WorkStatus, stat};
use crate::views::traffic::columns::{Columns, Reader};
use crate::views::traffic::filter::Filter;
use crate::views::traffic::notes::{notes, warnings};

pub(super) fn analysis(file: &OpenFile) -> AnyView {
    let app = App::get();
    let reader = Reader::new(file, Signal::derive(move || BIN.chosen(app).is_some()));
    let checked = reader.query::<CheckTrace>(false.into());
    let has_result = checked.has_answered();
    let has_fit_keys = move || FitTrace::is_asked(app) || app.text(FIT_TOKEN_BYTES.key).is_some();
    view! {
        <WorkStatus of=[reader.preview.work, checked.work] />
        <section class="card headline" aria-label="Result">
            <div class="figures" data-stale=stale(checked.work)>{checked.map(|_, it| figures(it))}</div>
            <div class="row foot">
                <Filter reader />
                <Exports name="Trace" work=checked.work table=checked.map(move |_, it| reader.with_file(table(it))) />
            </div>
            <Announce work=checked.work text=checked.map(|_, it| it.conformance.verdict.clone()) />
        </section>
        <Show when=move || BIN.chosen(app).is_some()><Video reader /></Show>
        <Show when=move || has_result.get()>
            <div class="plots leading first-wide">
                <Plot
                    title="Bucket level over time"
                    note="The trace conforms as long as the bucket has tokens for it. A level below zero shows how much would have to wait."
                    figure=Signal::derive(checked.map(|_, it| level(it)))
                    work=checked.work
                />
                <Plot
                    title="Least depth against rate"
                    note="Every bucket on or above the curve lets the trace through, if it starts full."
                    figure=Signal::derive(checked.map(|_, it| least_depths(it)))
                    work=checked.work
                />
                <section class="card" data-stale=stale(checked.work)>
                    <h2>"How it was checked"</h2>
                    {checked.map(|_, it| notes(&it.notes()))}
                </section>
            </div>
            <Fold flag=FIT is_needed=Signal::derive(has_fit_keys)><FitView reader /></Fold>
        </Show>
        <Columns reader work=checked.work />
    }
    .into_any()
}

fn figures(checked: &Checked) -> AnyView {
    let Checked { summary, conformance, .. } = checked;
    let unit = summary.unit.name();
    let (tone, verdict) = match (conformance.conforms, conformance.first_violation) {
        (None, _) => ("verdict", conformance.verdict.clone()),
        (_, None) => ("verdict passes", "The bucket has the tokens for every slot.".to_owned()),
        (_, Some(first)) => (
            "verdict fails",
            format!(
                "The bucket runs out of tokens, first in slot {}.",
                format::grouped(first.slot)
            ),
        ),
    };
    let detail = conformance.conforms.map(|_| conformance.verdict.clone());
    view! {
        <p class=tone>{verdict}</p>
        <dl class="stats">
            <div>
                <dt>"Least depth that passes"</dt>
                <dd>
                    <span data-testid="min-depth">{format::grouped(conformance.min_depth)}</span> " " {unit}
                    <small>{format!("at {} {unit} a slot", format::short(conformance.rate))}</small>
                </dd>
            </div>
            {stat("", "Rows", format::grouped(summary.rows), format!("in {}", format::counted(summary.slots, "slot")))}
            {stat("", "Total", format::grouped(summary.total), unit)}
            {stat("", "Largest", format::grouped(summary.max), unit)}
        </dl>
        {detail.map(|text| view! { <p class="note" data-testid="verdict">{text}</p> })}
        {warnings(&checked.warnings)}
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

fn level(Checked { summary, conformance, .. }: &Checked) -> Chart {
    let failure = conformance
        .first_violation
        .map(|it| (it.slot as f64, it.available as f64 - it.length as f64));
    charts::level(
        Scale::whole("Slot"),
        summary.unit.name(),
        &conformance.level,
        conformance.depth.unwrap_or(conformance.min_depth),
        Layer::new("First violation", Mark::Rings, Tone::Danger).through(failure),
    )
}

fn least_depths(Checked { summary, conformance, depth_curve, .. }: &Checked) -> Chart {
    let unit = summary.unit.name();
    let checked = (conformance.rate, conformance.depth.unwrap_or(conformance.min_depth) as f64);
    let titles = [format!("Rate ({unit} per slot)"), format!("Depth ({unit})")];
    charts::least_bucket(titles, "Least depth", depth_curve, checked)
}
