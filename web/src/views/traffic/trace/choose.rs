//! The least rate for the longest wait that the user accepts, and a line to copy.

use gtbr_engine::traffic::{ChooseShaper, Chosen, MAX_DELAY};
use leptos::prelude::*;

use crate::figure::{Chart, Layer, Mark, Scale, Tone};
use crate::format;
use crate::query::{Status, Work, stale};
use crate::state::App;
use crate::ui::{Announce, CopyButton, Go, Plot, TextField, WorkStatus};
use crate::views::traffic::columns::Reader;
use crate::views::traffic::notes::{notes, warnings};
use crate::views::traffic::shaper_text::ShaperInput;

/// `check` is the work on the given shaper, which reports any fault in it or in the file.
#[component]
pub(super) fn ChooseView(reader: Reader, check: Work) -> impl IntoView {
    let (app, is_missing) = (App::get(), ShaperInput::get().is_missing);
    let is_blocked = move || is_missing.get() || matches!(*check.status.read(), Status::Refused(_));
    let chosen = reader.query::<ChooseShaper>(Memo::new(move |_| is_blocked()).into());
    let tried = chosen.map(move |_, it| it.tried_in(&app.link.read()));
    let answer = move |Chosen { sizing, verdict, .. }: &Chosen| {
        view! {
            <p class="verdict" data-testid="least-rate">{sizing.headline.clone()}</p>
            <p>{verdict.clone()} " This line drops nothing and keeps the wait:"</p>
            <code class="suggestion" data-testid="suggestion">{sizing.suggestion.clone()}</code>
            <div class="row">
                <CopyButton label="Copy the line" text=sizing.suggestion.clone().into() />
                <Go to=Signal::derive(move || tried().unwrap_or_else(|| app.link.get()))>"Check the trace against it"</Go>
            </div>
            {warnings(&sizing.warnings)}
            {notes(&sizing.notes)}
        }
    };
    view! {
        <div class="plots">
            <section class="card choice" aria-label="Choose a shaper">
                <TextField setting=MAX_DELAY />
                <WorkStatus of=[chosen.work] />
                <div class="figures" data-stale=stale(chosen.work)>{chosen.map(move |_, it| answer(it))}</div>
                <Announce work=chosen.work text=chosen.map(|_, it| it.sizing.headline.clone()) />
            </section>
            <Plot
                title="Least rate against burst"
                note="A tbf on or above the line keeps the wait, if its queue is long enough. A larger burst needs less rate."
                figure=Signal::derive(chosen.map(|_, it| curve(it)))
                work=chosen.work
            />
        </div>
    }
}

fn curve(Chosen { sizing, rate_bytes_per_second, burst_bytes, .. }: &Chosen) -> Chart {
    let (curve, given) = (&sizing.curve, 8.0 * *rate_bytes_per_second as f64);
    let rates = || curve.y.iter().copied().chain([given]);
    let (lowest, highest) = (rates().fold(given, f64::min), rates().fold(given, f64::max));
    let units = [("Gbit/s", 1e9), ("Mbit/s", 1e6), ("kbit/s", 1e3)];
    let (unit, size) = units.into_iter().find(|it| highest >= it.1).unwrap_or(("bit/s", 1.0));
    let line = curve.x.iter().zip(&curve.y).map(|(&burst, rate)| (burst / 1e3, rate / size));
    let yours = [(*burst_bytes as f64 / 1e3, given / size)];
    let layers = [
        Layer::new("Least rate", Mark::Line, Tone::Standard).through(line).unlisted(),
        Layer::new("Yours", Mark::Dots, Tone::Ink).through(yours).guide().labelled(),
    ];
    // Rates that lie far apart would press the line against the axis.
    let rate = Scale::new(format!("Rate ({unit})"));
    let rate = if highest > 20.0 * lowest {
        log_scale(rate, lowest / size, highest / size)
    } else {
        rate.with_zero()
    };
    let [least, most] = [curve.x.first(), curve.x.last()].map(|end| end.map_or(1.0, |it| it / 1e3));
    Chart::new(log_scale(Scale::new("Burst (kB)"), least, most), rate, layers)
}

/// With ticks in plain numbers: at 1, 2, 5, 10 and so on, or only at powers of ten if they are many.
fn log_scale(scale: Scale, least: f64, most: f64) -> Scale {
    let steps: &[f64] = if most > 300.0 * least { &[1.0] } else { &[1.0, 2.0, 5.0] };
    let powers = least.log10().floor() as i32..=most.log10().ceil() as i32;
    let ticks = powers.flat_map(|power| steps.iter().map(move |step| step * 10_f64.powi(power)));
    scale.log(true).with_ticks(ticks.map(|tick| (tick, format::short(tick))))
}
