//! Whether timed packets pass a shaper, and what happens to those that do not.

use gtbr_engine::traffic::{CheckPackets, PacketsChecked};
use leptos::prelude::*;

use super::charts::{self, layer};
use crate::figure::{Chart, Mark, Scale, Tone};
use crate::file::OpenFile;
use crate::format;
use crate::query::stale;
use crate::table::Table;
use crate::ui::{Announce, Exports, Plot, WorkStatus, stat};
use crate::views::traffic::columns::{Columns, Reader};
use crate::views::traffic::filter::Filter;
use crate::views::traffic::notes::{notes, warnings};
use crate::views::traffic::shaper_text::{ShaperInput, how_it_was_read};

pub(super) fn analysis(file: &OpenFile) -> AnyView {
    let reader = Reader::new(file, true.into());
    let checked = reader.query::<CheckPackets>(ShaperInput::get().is_missing);
    let has_result = checked.has_answered();
    view! {
        <WorkStatus of=[reader.preview.work, checked.work] />
        <section class="card headline" aria-label="Result">
            <div class="figures" data-stale=stale(checked.work)>{checked.map(|_, it| figures(it))}</div>
            <div class="row foot">
                <Filter reader />
                <Exports name="Trace against a shaper" work=checked.work table=checked.map(move |_, it| reader.with_file(table(it))) />
            </div>
            <Announce work=checked.work text=checked.map(|_, it| it.check.verdict.clone()) />
        </section>
        <Show when=move || has_result.get()>
            <div class="plots leading first-wide">
                <Plot
                    title="Bucket level over time"
                    note="Each packet takes one token per byte. A level below zero shows the bytes that wait in the shaper's queue."
                    figure=Signal::derive(checked.map(|_, it| level(it)))
                    work=checked.work
                />
                <Plot
                    title="Least burst against rate"
                    note="A burst is the bucket's size. On or above the curve, no packet has to wait."
                    figure=Signal::derive(checked.map(|_, it| least_bursts(it)))
                    work=checked.work
                />
                <div class="figures" data-stale=stale(checked.work)>
                    {checked.map(|_, it| view! { {how_it_was_read(&it.shaper)} {notes(&it.notes())} })}
                </div>
            </div>
        </Show>
        <Columns reader work=checked.work />
    }
    .into_any()
}

fn figures(checked: &PacketsChecked) -> AnyView {
    let PacketsChecked { shaper, summary, check, .. } = checked;
    let (tone, verdict) = match check.conforms {
        true => ("verdict passes", "Every packet passes this shaper at once."),
        false => ("verdict fails", "Not every packet passes this shaper at once."),
    };
    let delay = format::short(check.max_delay_seconds * 1e3) + " ms";
    let first_failure = check.first_violation.map(|first| {
        format!(
            "The first packet to find too few tokens comes after {} s. It has {}, with {} at hand.",
            format::short(first.seconds),
            format::counted(first.size_bytes, "byte"),
            format::grouped(first.available_bytes),
        )
    });
    view! {
        <p class=tone>{verdict}</p>
        <dl class="stats">
            <div>
                <dt>"Least burst that passes"</dt>
                <dd>
                    <span data-testid="least-burst">{format::grouped(check.least_burst_bytes)}</span> " bytes"
                    <small>"the shaper has " {format::grouped(shaper.burst_bytes)}</small>
                </dd>
            </div>
            {stat("", "A policer drops", format::counted(check.dropped_packets, "packet"), format!("of {}", format::grouped(summary.rows)))}
            {stat("", "Longest delay in a shaper", delay, format!("{} must wait", format::counted(check.delayed_packets, "packet")))}
        </dl>
        {first_failure.map(|text| view! { <p class="note" data-testid="verdict">{text}</p> })}
        {warnings(&checked.warnings())}
    }
    .into_any()
}

fn table(PacketsChecked { shaper, summary, check, .. }: &PacketsChecked) -> Table {
    Table::of_quantities([
        ("Rate (bytes/s)", Some(shaper.rate_bytes_per_second.into())),
        ("Burst (bytes)", Some(shaper.burst_bytes.into())),
        ("Packets", Some(summary.rows.into())),
        ("Conforms", Some(if check.conforms { "yes" } else { "no" }.into())),
        ("Least burst (bytes)", Some(check.least_burst_bytes.into())),
        ("Packets that a policer drops", Some(check.dropped_packets.into())),
        ("Longest delay in a shaper (s)", Some(check.max_delay_seconds.into())),
    ])
}

fn level(PacketsChecked { shaper, check, .. }: &PacketsChecked) -> Chart {
    let failures = layer("Too few tokens", Mark::Rings, Tone::Danger, &check.violations);
    charts::level(Scale::new("Time (s)"), "bytes", &check.level, shaper.burst_bytes, failures)
}

fn least_bursts(PacketsChecked { shaper, burst_curve, .. }: &PacketsChecked) -> Chart {
    let checked = (8.0 * shaper.rate_bytes_per_second as f64, shaper.burst_bytes as f64);
    let titles = ["Rate (bit/s)", "Burst (bytes)"].map(String::from);
    charts::least_bucket(titles, "Least burst", burst_curve, checked)
}
