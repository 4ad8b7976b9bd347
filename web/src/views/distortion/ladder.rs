//! A real video: the best encoding for each chunk.

use gtbr_engine::distortion::*;
use leptos::prelude::*;

use super::files::{Files, Ladder, Source};
use super::plan_charts;
use crate::figure::Chart;
use crate::query::{Query, Status, stale};
use crate::setting::Flag;
use crate::state::App;
use crate::ui::{Announce, Choose, Fold, Go, NumberField, Plot, TextField, WorkStatus, stat};
use crate::views::View;
use crate::views::traffic::notes::{notes, warnings};
use crate::views::traffic::shaper_text::{ShaperFields, ShaperInput};
use crate::{browser, format};

const READING: Flag = Flag { key: "vcolumns", label: "How to read the files" };

#[component]
pub(super) fn LadderPanel(files: Files) -> impl IntoView {
    let app = App::get();
    // The task reports a bad value.
    let kind = Memo::new(move |_| BUCKET.get(app).unwrap_or(BucketKind::Bytes));
    let fields = move || {
        match kind.get() {
        BucketKind::Bytes => view! {
            <div class="row controls">{[VIDEO_RATE, VIDEO_DEPTH, VIDEO_START].map(|setting| view! { <TextField setting /> })}</div>
            <p class="note">"Plain numbers are bytes, and the rate is for each frame. Units work too, as in 300 kbit/s and 40 kB."</p>
        }
        .into_any(),
        BucketKind::Vbv => view! {
            <div class="row controls">
                <NumberField setting=VBV_RATE /> <NumberField setting=VBV_BUFFER /> <TextField setting=VBV_START />
            </div>
            <p class="note">"These are an encoder's settings for the player's buffer: vbv-maxrate, vbv-bufsize and vbv-init."</p>
        }
        .into_any(),
        BucketKind::Shaper => {
 ShaperInput::provide();
 view! { <ShaperFields /> }.into_any()
}
        BucketKind::Regulator => view! {
            <p class="note">
                "The video goes through "
                <Go to=Signal::derive(move || View::Calculator.link(&app.link.read()))>"the calculator's regulator"</Go>
                ", which starts afresh every N frames. A token pays for one byte, unless you set its bits there."
            </p>
        }
        .into_any(),
    }
    };
    view! {
        <section class="card panel ladder" aria-label="Video and bucket">
            <Source files />
            <Choose setting=&BUCKET />
            {fields}
            <div class="row controls"><TextField setting=VIDEO_FPS /> <TextField setting=CHUNK /></div>
            <p class="note">"On auto, the frame rate and the chunks come from the files' times and key frames."</p>
            <Choose setting=&GOAL />
        </section>
    }
}

/// Gives each ladder a view of its own, so that no result outlives its files.
pub(super) fn plan(files: Files) -> AnyView {
    let id = Memo::new(move |_| files.shown.read().as_ref().map(|ladder| ladder.joined.id));
    let awaited = move || {
        let text = format!(
            "This link is for files, which no link holds: {}. Choose them again.",
            files.awaited()?
        );
        Some(view! { <p class="notice" role="status">{text}</p> })
    };
    let shown = move || {
        id.get().and(files.shown.get_untracked()).map(|ladder| untrack(|| analysis(ladder)))
    };
    view! { {awaited} {shown} }.into_any()
}

fn analysis(Ladder { parts, joined, .. }: Ladder) -> AnyView {
    let app = App::get();
    let task = move || Ok(PlanVideo::new(&app.link.read(), parts.clone())?);
    let report = Query::with_file(task, StoredValue::new_local(joined));
    let has_result = Memo::new(move |_| report.read(|_, _| ()).is_some());
    let has_plan = Memo::new(move |_| report.read(|_, it| it.outcome.is_ok()) == Some(true));
    let is_refused = Memo::new(move |_| matches!(*report.work.status.read(), Status::Refused(_)));
    let chart = move |draw: fn(&VideoReport, &Planned) -> Chart| {
        Signal::derive(move || {
            report.read(|_, it| Some(draw(it, it.outcome.as_ref().ok()?))).flatten()
        })
    };
    let staleness = stale(report.work);
    let save = move |_| {
        report.read(|_, it| {
            it.outcome.as_ref().map(|plan| browser::download("plan.csv", &it.csv(plan))).ok()
        });
    };
    let needs_choices = move || {
        is_refused.get() && !has_result.get()
            || OF_THE_LADDER.iter().any(|key| app.text(key).is_some())
    };
    view! {
        <WorkStatus of=report.work />
        <section class="card headline" aria-label="Result" hidden=move || !has_result.get() || is_refused.get()>
            <div class="figures" data-stale=staleness>{report.map(|_, it| figures(it))}</div>
            <div class="row foot">
                <p class="note" data-stale=staleness>{report.map(|_, it| format!("The bucket has {}.", it.bucket))}</p>
                <button hidden=move || !has_plan.get() disabled=move || staleness.get().is_some() on:click=save>"Save the plan as CSV"</button>
            </div>
            <Announce work=report.work text=report.map(|_, it| verdict(it)) />
        </section>
        <Show when=move || has_plan.get()>
            <div class="plots first-wide">
                <Plot
                    title="Quality over time"
                    note="For the best mean, a plan spends its bytes where they help most, even if a hard scene suffers. Aim for the worst frame to protect it."
                    figure=chart(plan_charts::quality)
                    work=report.work
                />
                <Plot
                    title="Encoding of each chunk"
                    note="A chunk runs from one chance to switch to the next, which is usually a key frame."
                    figure=chart(plan_charts::choices)
                    work=report.work
                />
                <Plot
                    title="Bucket level over time"
                    note="These tokens are left after each frame. They never fall below zero, so every frame passes."
                    figure=chart(plan_charts::level)
                    work=report.work
                />
            </div>
        </Show>
        <Fold flag=READING is_needed=Signal::derive(needs_choices)>
            <section class="card">
                <div class="row controls">
                    {[QUALITY_COLUMN, LADDER_COLUMN, ENCODING_COLUMN, LADDER_FILTERS].map(|setting| view! { <TextField setting /> })}
                    <Choose setting=&BETTER /> <Choose setting=&LADDER_UNIT />
                </div>
                <p class="note">"Give a column by its name, or by its number counted from 1."</p>
                <div data-stale=staleness>{report.map(|_, it| notes(&it.notes))}</div>
            </section>
        </Fold>
    }
    .into_any()
}

fn verdict(report: &VideoReport) -> String {
    let Ok(plan) = &report.outcome else {
        return "No choice of encodings passes this bucket.".into();
    };
    let figure = if plan.is_for_worst { "worst frame's" } else { "mean" };
    match &plan.single {
        None => "No single encoding passes, but a plan that switches between them does.".into(),
        Some(single) if single.gain <= 0.0 => {
            format!(
                "No switching improves on the {figure} {} of “{}”.",
                report.metric.name, report.encodings[single.encoding]
            )
        }
        Some(single) => format!(
            "Switching between encodings improves the {figure} {} by {}{}.",
            report.metric.name,
            in_digits_of(plan.mean, single.gain),
            if report.metric.is_psnr() { " dB" } else { "" }
        ),
    }
}

fn quality(number: f64) -> String {
    in_digits_of(number, number)
}

/// Enough decimals for a `quality` such as a PSNR of 40 or an SSIM of 0.99, and never a false 0.
fn in_digits_of(quality: f64, number: f64) -> String {
    match (quality.abs(), number.abs()) {
        (2.0.., 0.01..) => format::fixed(number, 2),
        _ => format::short(number),
    }
}

fn figures(report: &VideoReport) -> AnyView {
    let (tone, details) = match &report.outcome {
        Ok(plan) => ("verdict", stats(report, plan)),
        Err(impasse) => (
            "verdict fails",
            view! { <p role="alert">{impasse.explanation.clone()}</p> }.into_any(),
        ),
    };
    view! { <p class=tone>{verdict(report)}</p> {details} {warnings(&report.warnings)} }.into_any()
}

fn stats(report: &VideoReport, plan: &Planned) -> AnyView {
    let proof = |mean: f64, bound: f64, proven| match proven {
        true => "proven best".to_owned(),
        false => format!("within {} of the best", format::short((mean - bound).abs())),
    };
    let direction = if report.metric.is_higher_better { "higher" } else { "lower" };
    let single = plan.single.as_ref().map(|single| {
        let (figure, value) =
            if plan.is_for_worst { ("worst frame", single.worst) } else { ("mean", single.mean) };
        let detail = format!("the {figure} of “{}”", report.encodings[single.encoding]);
        stat("standard", "Best single encoding that passes", quality(value), detail)
    });
    let reshaped = plan.best_regulator.as_ref().map(|best| {
        stat(
            "",
            "Mean with the best regulator",
            quality(best.mean),
            proof(best.mean, best.bound, best.proven),
        )
    });
    let size = format!(
        "of {} in {}",
        format::counted(report.frames() as u64, "frame"),
        format::counted(report.encodings.len() as u64, "encoding")
    );
    view! {
        <dl class="stats">
            <div class="optimal">
                <dt>"Mean " {report.metric.name.clone()} " of the plan"</dt>
                <dd>
                    <span data-testid="plan-mean" data-value=plan.mean>{quality(plan.mean)}</span>
                    <small>{proof(plan.mean, plan.bound, plan.proven)} {plan.is_for_worst.then_some(" for that worst frame")}</small>
                </dd>
            </div>
            {stat("", "Its worst frame", quality(plan.worst), if plan.is_for_worst { "proven best".into() } else { format!("{direction} is better") })}
            {single}
            {reshaped}
            {stat("", "Chunks", format::grouped(plan.choices.len()), size)}
        </dl>
    }
    .into_any()
}
