//! What a shaper or a policer does to timed packets.

use gtbr_engine::traffic::{CHOOSE, CheckPackets, MAX_DELAY, PacketsChecked};
use gtbr_traffic::{Outcome, Series};
use leptos::prelude::*;

use super::charts::{self, layer};
use super::choose::ChooseView;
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
use crate::views::traffic::shaper_text::{ShaperInput, how_it_was_read};

const WAITS: [&str; 2] = [
    "Wait over time",
    "How long the last packet in the queue still has to wait. That grows while packets come \
     faster than the rate. A ring marks a drop.",
];
const LEVELS: [&str; 2] = [
    "Bucket level over time",
    "Each packet takes one token per byte, and passes at once while there are enough. \
     A ring marks a drop.",
];

pub(super) fn analysis(file: &OpenFile) -> AnyView {
    let (app, reader) = (App::get(), Reader::new(file, true.into()));
    let checked = reader.query::<CheckPackets>(ShaperInput::get().is_missing);
    let has_result = checked.has_answered();
    let texts = checked.map(|_, it| if uses_queue(&it.check.outcome) { WAITS } else { LEVELS });
    let texts = Memo::new(move |shown| texts().or(shown.copied()).unwrap_or(WAITS));
    let has_frames = checked.map(|_, it| it.check.outcome.oversized_packets > 0);
    let lacks_times = Memo::new(move |_| reader.lacks_times());
    view! {
        // Where the frame rate brings the first result, its field must not be pushed away by it.
        <Show when=move || lacks_times.get()><Video reader /></Show>
        <WorkStatus of=[reader.preview.work, checked.work] />
        <section class="card headline" aria-label="Result">
            <div class="figures" data-stale=stale(checked.work)>{checked.map(|_, it| figures(it))}</div>
            <div class="row foot">
                <Filter reader />
                <Exports name="Trace against a shaper" work=checked.work table=checked.map(move |_, it| reader.with_file(table(it))) />
            </div>
            <Announce work=checked.work text=checked.map(|_, it| it.check.outcome.headline.clone()) />
        </section>
        <Show when=move || has_result.get()>
            <div class="plots leading">
                <Plot
                    title=Signal::derive(move || texts.get()[0])
                    note=Signal::derive(move || texts.get()[1])
                    figure=Signal::derive(checked.map(|_, it| history(it)))
                    work=checked.work
                />
            </div>
            <Fold flag=CHOOSE is_needed=Signal::derive(move || app.text(MAX_DELAY.key).is_some())>
                <ChooseView reader check=checked.work />
            </Fold>
        </Show>
        <Show when=move || !lacks_times.get()>
            <Video reader has_frames=Signal::derive(move || has_frames() == Some(true)) />
        </Show>
        <Show when=move || has_result.get()>
            <div class="figures" data-stale=stale(checked.work)>
                {checked.map(|_, it| view! { {how_it_was_read(&it.shaper)} {notes(&it.notes())} })}
            </div>
        </Show>
        <Columns reader work=checked.work />
    }
    .into_any()
}

/// Where nothing is held back, the tokens to spare say more than a flat line at no wait.
fn uses_queue(outcome: &Outcome) -> bool {
    outcome.has_queue && outcome.delayed_packets + outcome.dropped_packets > 0
}

fn figures(checked: &PacketsChecked) -> AnyView {
    let PacketsChecked { summary, check, .. } = checked;
    let outcome = &check.outcome;
    let tone = if outcome.dropped_packets > 0 { "verdict fails" } else { "verdict passes" };
    let of_all = format!("of {}", format::grouped(summary.rows));
    let packets = |count| format::counted(count, "packet");
    let held = match outcome.has_queue {
        true => stat("", "Had to wait", packets(outcome.delayed_packets), &of_all),
        false => stat("", "Marked", packets(outcome.marked_packets), &of_all),
    };
    view! {
        <p class=tone data-testid="outcome">{outcome.headline.clone()}</p>
        <dl class="stats">
            {stat("", "Dropped", packets(outcome.dropped_packets), &of_all)}
            {held}
            <div>
                <dt>"Least burst that holds none back"</dt>
                <dd>
                    <span data-testid="least-burst">{format::grouped(outcome.least_burst)}</span> " " {outcome.burst_unit.clone()}
                    <small>"the shaper has " {format::grouped(outcome.burst)}</small>
                </dd>
            </div>
        </dl>
        <p class="note" data-testid="verdict">{outcome.details.join(" ")}</p>
        {warnings(&checked.warnings())}
    }
    .into_any()
}

fn table(PacketsChecked { shaper, summary, check, .. }: &PacketsChecked) -> Table {
    let outcome = &check.outcome;
    let mut table = Table::of_quantities([
        ("Rate (bytes/s)", Some(shaper.rate_bytes_per_second.into())),
        ("Burst (bytes)", Some(shaper.burst_bytes.into())),
        ("Packets", Some(summary.rows.into())),
        ("Conforms", Some(if check.conforms { "yes" } else { "no" }.into())),
        ("Packets dropped", Some(outcome.dropped_packets.into())),
        ("Packets that wait", outcome.has_queue.then(|| outcome.delayed_packets.into())),
        ("Longest wait (s)", outcome.has_queue.then(|| outcome.max_delay_seconds.into())),
        ("Packets marked", (!outcome.has_queue).then(|| outcome.marked_packets.into())),
    ]);
    let name = format!("Least burst ({})", outcome.burst_unit);
    table.push([name.into(), outcome.least_burst.into()]);
    table
}

fn history(PacketsChecked { shaper, check, .. }: &PacketsChecked) -> Chart {
    let (outcome, time) = (&check.outcome, Scale::new("Time (s)"));
    if !uses_queue(outcome) {
        let (level, full) = match outcome.has_queue {
            true => (&check.level, shaper.burst_bytes),
            false => (&outcome.history, outcome.burst),
        };
        let drops = layer("Dropped", Mark::Rings, Tone::Danger, &outcome.drops);
        return charts::level(time, "bytes", level, full, drops);
    }
    let (unit, per_second) = if outcome.max_delay_seconds < 1.0 { ("ms", 1e3) } else { ("s", 1.0) };
    let waits = |name, mark, tone, Series { x, y, .. }: &Series| {
        Layer::new(name, mark, tone).on(x.clone(), y.iter().map(|wait| wait * per_second).collect())
    };
    let layers = [
        waits("Wait", Mark::Thin, Tone::Standard, &outcome.history).unlisted(),
        waits("Dropped", Mark::Rings, Tone::Danger, &outcome.drops),
    ];
    Chart::new(time, Scale::new(format!("Wait ({unit})")).with_zero(), layers)
}
