//! The best lengths for Gaussian frames, beside what other regulators would give.

use gtbr_engine::distortion::{ALLOW, Loss, SAMPLES, ShareTokens, Shared, VARIANCES};
use leptos::prelude::*;

use super::hiding::HidingCost;
use super::water::{MOST_FRAMES, Water};
use crate::figure::{Chart, Layer, Mark, Scale, Tone};
use crate::format;
use crate::query::{Query, stale};
use crate::setting::Flag;
use crate::state::App;
use crate::table::Table;
use crate::ui::{Announce, Exports, Fold, Go, NumberField, Plot, TextField, WorkStatus};
use crate::views::View;
use crate::views::traffic::notes::warnings;

const HIDING: Flag = Flag { key: "hiding", label: "What hiding a message in the lengths costs" };
const MOST_POINTS: usize = 500;

#[component]
pub(super) fn GaussianFrames() -> impl IntoView {
    let app = App::get();
    let shared = Query::<ShareTokens>::from_link();
    let is_long =
        Memo::new(move |_| shared.read(|_, it| it.lengths.len() > MOST_FRAMES) == Some(true));
    let plot = move || {
        view! {
            <Plot
                title="Variance and distortion of the frames"
                note="Frames that can trade tokens share one water level. There are too many frames to drag, so type their variances below."
                figure=Signal::derive(shared.map(chart))
                work=shared.work
            />
        }
    };
    view! {
        <WorkStatus of=shared.work />
        <section class="card headline" aria-label="Result">
            <div class="figures" data-stale=stale(shared.work)>{shared.map(move |task, it| headline(app, task, it))}</div>
            <Announce work=shared.work text=shared.map(|_, it| format!("The mean distortion is {}.", decibels(it.mean))) />
        </section>
        <Show when=move || !is_long.get() fallback=plot><Water shared /></Show>
        <section class="card">
            <div class="row controls frame-fields">
                <TextField setting=VARIANCES />
                <NumberField setting=SAMPLES />
                <Exports name="Best lengths" work=shared.work table=shared.map(table) />
            </div>
            {shared.map(|task, _| warnings(task.0.warning().as_slice()))}
        </section>
        <Fold flag=HIDING is_needed=Signal::derive(move || app.text(ALLOW.key).is_some())><HidingCost /></Fold>
    }
}

pub(super) fn decibels(loss: Loss) -> String {
    format!("{} dB", format::fixed(loss.decibels, 2).replace('-', "−"))
}

fn headline(app: App, task: &ShareTokens, shared: &Shared) -> AnyView {
    let figure = |tone: &'static str, id: &'static str, loss: Loss| {
        view! { <b class=tone data-testid=id data-value=loss.value>{decibels(loss)}</b> }
    };
    let best = shared.best_regulator.as_ref();
    let with_best = best.map(|best| {
        let gap = best.mean.decibels - best.bound.decibels;
        let proof = match best.proven {
            true => " with the best regulator for these frames (proven)".to_owned(),
            false => format!(
                " with the best regulator found (at most {} dB from the best)",
                format::short(gap)
            ),
        };
        view! { ", and " {figure("optimal", "best-regulator-mean", best.mean)} {proof} }
    });
    let better = best.filter(|best| best.mean.decibels < shared.mean.decibels);
    let better = better
        .and_then(|it| task.0.regulator.reshaped(it.increments.clone(), it.depths.clone()).ok());
    let opener = better.map(|regulator| {
        let to = Signal::derive(move || View::Distortion.link_with(&app.link.read(), &regulator));
        view! { <Go to class="button">"Use the best regulator"</Go> }
    });
    let absence = best
        .is_none()
        .then_some(" The best regulator is found for a standard one whose B is at least r.");
    view! {
        <p class="comparison">
            "The mean distortion is " {figure("", "without-bucket", shared.without_bucket)} " with no bucket"
            {if best.is_some() { ", " } else { " and " }}
            {figure("standard", "mean-distortion", shared.mean)} " with this regulator" {with_best}
            "; through this regulator, no code can beat " {figure("", "floor", shared.floor)} "."
        </p>
        <div class="row foot">
            <p class="note">"Lower is better: 3 dB less is half the squared error. With no bucket, each frame spends only its own slot's tokens." {absence}</p>
            <div class="opener">{opener}</div>
        </div>
        {warnings(&shared.warnings)}
    }
    .into_any()
}

fn table(ShareTokens(frames): &ShareTokens, shared: &Shared) -> Table {
    let mut table = Table::new(&[
        "Frame",
        "Variance",
        "Length (tokens)",
        "Distortion (dB)",
        "Water level (dB)",
    ]);
    for (frame, &variance) in frames.variances.iter().enumerate() {
        table.push([
            (frame as u64).into(),
            variance.into(),
            shared.lengths[frame].into(),
            shared.distortions[frame].into(),
            shared.water_levels[frame].into(),
        ]);
    }
    table
}

/// In a long video, each point is the highest of a run of frames.
fn chart(ShareTokens(frames): &ShareTokens, shared: &Shared) -> Chart {
    let run = frames.variances.len().div_ceil(MOST_POINTS);
    let line = |name, mark, tone, values: &[f64]| {
        let highest = values.chunks(run).map(|run| run.iter().copied().fold(f64::MIN, f64::max));
        Layer::new(name, mark, tone)
            .through((0..).step_by(run).map(f64::from).zip(highest))
            .labelled()
    };
    let variances: Vec<_> = frames.variances.iter().map(|it| 10.0 * it.log10()).collect();
    let layers = [
        line("Variance", Mark::Thin, Tone::Token, &variances),
        line("Water level", Mark::Steps, Tone::Ink, &shared.water_levels),
    ];
    let title =
        if run > 1 { format!("Highest of {run} frames (dB)") } else { "Distortion (dB)".into() };
    Chart::new(Scale::whole("Frame"), Scale::new(title), layers)
}
