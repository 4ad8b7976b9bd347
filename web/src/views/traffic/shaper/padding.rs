//! The padding that keeps the leak within a budget and adds the fewest bytes to a trace.

use gtbr_engine::traffic::{BUDGET, FindPadding, PAD, WeighPaddings};
use gtbr_traffic::{BestPadding, PaddingFrontier, PaddingPoint};
use leptos::prelude::*;

use crate::figure::{Chart, Layer, Mark, Scale, Tone};
use crate::file::OpenFile;
use crate::format;
use crate::history::Pace;
use crate::query::stale;
use crate::state::App;
use crate::table::Table;
use crate::ui::{Announce, Exports, Plot, TextField, WorkStatus};
use crate::views::traffic::columns::{Columns, Reader};
use crate::views::traffic::filter::Filter;
use crate::views::traffic::notes::warnings;
use crate::views::traffic::shaper_text::ShaperInput;
use crate::views::traffic::source::{Example, Source, for_each_file, shown_file};

#[component]
pub(super) fn BestPaddingView() -> impl IntoView {
    let file = shown_file(App::get(), Example::Packets.into());
    view! { <Source file /> {for_each_file(file, analysis)} }
}

fn analysis(file: &OpenFile) -> AnyView {
    let reader = Reader::new(file, false.into());
    let no_shaper = ShaperInput::get().is_missing;
    let best = reader.query::<FindPadding>(no_shaper);
    let frontier = reader.query::<WeighPaddings>(no_shaper);
    let chart = move || frontier.read(|_, frontier| chart(frontier, best.read(|_, it| point(it))));
    view! {
        <WorkStatus of=[reader.preview.work, best.work, frontier.work] />
        <div class="plots">
            <section class="card" aria-label="The best padding">
                <TextField setting=BUDGET />
                <div class="figures" data-stale=stale(best.work)>{best.map(|_, best| result(best))}</div>
                <Filter reader />
                <div class="row foot"><Exports name="Best padding" work=best.work table=best.map(move |_, best| reader.with_file(table(best))) /></div>
                <Announce work=best.work text=best.map(|_, best| sentence(best)) />
            </section>
            <Plot
                title="Bytes added against leak"
                note="Each point of the line is the cheapest padding for its leak. A rule above the line adds more bytes than it needs to. A padding that adds none is only in the table."
                figure=Signal::derive(chart)
                work=[best.work, frontier.work]
            />
        </div>
        <Columns reader work=best.work />
    }
    .into_any()
}

fn percent(added_bytes: u64, trace_bytes: u64) -> f64 {
    100.0 * added_bytes as f64 / trace_bytes.max(1) as f64
}

fn point(best: &BestPadding) -> (f64, f64) {
    (best.sizes_bits_per_second, percent(best.added_bytes, best.trace_bytes))
}

fn size_list(best: &BestPadding, separator: &str) -> String {
    best.sizes.iter().map(ToString::to_string).collect::<Vec<_>>().join(separator)
}

fn sentence(best: &BestPadding) -> String {
    format!(
        "Padding to {} adds {} ({:.1}%), and lets sizes hide {} bit/s.",
        format::counted(best.sizes.len() as u64, "size"),
        format::counted(best.added_bytes, "byte"),
        percent(best.added_bytes, best.trace_bytes),
        format::fixed(best.sizes_bits_per_second, 1),
    )
}

fn result(best: &BestPadding) -> AnyView {
    let (app, rule) = (App::get(), size_list(best, ","));
    view! {
        <p class="verdict" data-testid="best-padding" data-value=best.added_bytes.to_string()>{sentence(best)}</p>
        <p>"The sizes, in bytes: " {size_list(best, ", ")} "."</p>
        {warnings(&best.warnings)}
        <p><button on:click=move |_| app.set(Pace::Single, PAD.key, &rule)>"Use this padding above"</button></p>
    }
    .into_any()
}

fn table(best: &BestPadding) -> Table {
    Table::of_quantities([
        ("Padded sizes (bytes)", Some(size_list(best, ", ").into())),
        ("Bytes in the trace", Some(best.trace_bytes.into())),
        ("Bytes added", Some(best.added_bytes.into())),
        ("Sizes alone (bit/s)", Some(best.sizes_bits_per_second.into())),
    ])
}

fn chart(frontier: &PaddingFrontier, chosen: Option<(f64, f64)>) -> Chart {
    let place = |point: &PaddingPoint| {
        (point.sizes_bits_per_second, percent(point.added_bytes, frontier.trace_bytes))
    };
    // The costs span three powers of ten, and a log scale has no place for 0.
    let adds_bytes = |point: &&PaddingPoint| point.added_bytes > 0;
    let rule = |rule: &PaddingPoint| {
        Layer::new(&rule.label, Mark::Dots, Tone::Standard).through([place(rule)]).labelled()
    };
    let best = frontier.best.iter().filter(adds_bytes).map(place);
    let mut layers = vec![Layer::new("The cheapest", Mark::Line, Tone::Optimal).through(best)];
    layers.extend(frontier.rules.iter().filter(adds_bytes).map(rule));
    let chosen = chosen.filter(|&(_, added)| added > 0.0);
    layers.push(Layer::new("Your budget", Mark::Rings, Tone::Optimal).through(chosen));

    let mut table = Table::new(&["Padding", "Sizes alone (bit/s)", "Bytes added"]);
    for point in frontier.rules.iter().chain(&frontier.best) {
        let leak = point.sizes_bits_per_second;
        table.push([point.label.as_str().into(), leak.into(), point.added_bytes.into()]);
    }
    let leak = Scale::new("Hidden in sizes alone (bit/s)").with_zero();
    Chart::new(leak, Scale::new("Bytes added (%)").log(true), layers).with_table(table)
}
