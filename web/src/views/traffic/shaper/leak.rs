//! The leak in a sentence, against the clock, and as the sizes that attain it.

use gtbr_engine::traffic::{CEILINGS, LeakCurve, LeakReport, MeasureLeak, SweepLeak};
use leptos::prelude::*;

use crate::figure::{Chart, Layer, Mark, Scale, Tone};
use crate::query::stale;
use crate::table::Table;
use crate::ui::{Announce, Exports, Plot};
use crate::views::traffic::notes::warnings;
use crate::views::traffic::standing::Standing;

#[component]
pub(super) fn LeakResult(leak: Standing<MeasureLeak>, sweep: Standing<SweepLeak>) -> impl IntoView {
    let curves = move || sweep.read(|_, curves| leak.read(|_, it| against_clock(curves, it)))?;
    view! {
        <section class="card headline" aria-label="Result">
            <div class="figures" data-stale=stale(leak.work)>{leak.map(|_, report| sentences(report))}</div>
            <div class="row foot">
                <p class="note">"A shaper is a real token bucket. A sender can signal through it by packet sizes and times. " {CEILINGS}</p>
                <Exports name="Leak" work=leak.work table=leak.map(|_, report| table(report)) />
            </div>
            <Announce work=leak.work text=leak.map(|_, report| report.sentences.join(" ")) />
        </section>
        <div class="plots leading">
            <Plot
                title="Leak against the clock"
                note="Each line is what sizes and times can hide under one padding rule. If the observer's clock is finer, the times carry more, and no padding can stop that."
                figure=Signal::derive(curves)
                work=[leak.work, sweep.work]
            />
            <Plot
                title="The best sender's sizes"
                note="To hide most in sizes alone, a sender prefers small packets, because more of them pass in a second."
                figure=Signal::derive(leak.map(|_, report| best_sender(report)))
                work=leak.work
            />
        </div>
    }
}

fn sentences(report: &LeakReport) -> AnyView {
    let [sizes, timed] = report.sentences.clone();
    let bits = report.leak.sizes_bits_per_second;
    view! {
        <p class="verdict" data-testid="leak" data-value=bits.to_string()>{sizes}</p>
        <p data-testid="timed-leak">{timed}</p>
        {warnings(&report.warnings)}
    }
    .into_any()
}

fn table(LeakReport { shaper, leak, sizes, padding, .. }: &LeakReport) -> Table {
    let timed = leak.timed_bits_per_second;
    Table::of_quantities([
        ("Rate (bytes/s)", Some(shaper.rate_bytes_per_second.into())),
        ("Burst (bytes)", Some(shaper.burst_bytes.into())),
        ("Packet sizes (bytes)", Some(sizes.as_str().into())),
        ("Padding", Some(padding.as_str().into())),
        ("Clock (s)", Some(leak.clock_seconds.into())),
        ("Sizes alone (bit/s)", Some(leak.sizes_bits_per_second.into())),
        ("Sizes and times, at least (bit/s)", Some(timed.lower.into())),
        ("Sizes and times, at most (bit/s)", Some(timed.upper.into())),
    ])
}

/// Each bracket is a band, which is mostly thinner than the line along its upper edge.
fn against_clock(curves: &[LeakCurve], LeakReport { leak, .. }: &LeakReport) -> Chart {
    let mut layers = Vec::new();
    for LeakCurve { label, is_chosen, points } in curves.iter().rev() {
        let tone = if *is_chosen { Tone::Covert } else { Tone::Ink };
        let band = points.iter().map(|(clock, leak)| (*clock, leak.lower, leak.upper));
        let line = Layer::new(label, if *is_chosen { Mark::Line } else { Mark::Thin }, tone)
            .through(points.iter().map(|(clock, leak)| (*clock, leak.upper)));
        layers.push(Layer::band(label, tone, band).unlisted());
        layers.push(line.faded(if *is_chosen { 1.0 } else { 0.5 }).labelled().guide());
    }
    let here = (leak.clock_seconds, leak.timed_bits_per_second.upper);
    layers.push(
        Layer::new("Your clock", Mark::Dots, Tone::Covert).through([here]).guide().unlisted(),
    );
    Chart::new(
        Scale::new("One tick of the clock (s)").log(true),
        Scale::new("Leak (bit/s)").log(true),
        layers,
    )
}

fn best_sender(report: &LeakReport) -> Chart {
    const LEAST_DRAWN: f64 = 1e-4;

    // The first few are drawn however rare, or a padded sender would be a single bar.
    let shares = report.best_sender.iter().enumerate();
    let drawn = shares.filter(|(rank, share)| *rank < 6 || share.probability >= LEAST_DRAWN);
    let points = drawn.map(|(_, share)| (share.size as f64, share.probability));
    Chart::new(
        Scale::whole("Packet size (bytes)"),
        Scale::new("Share of the packets"),
        [Layer::new("Share of the packets", Mark::Bars, Tone::Covert).through(points).unlisted()],
    )
}
