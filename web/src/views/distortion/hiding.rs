//! What hiding costs: a slider from the paper's sender to the best picture.

use gtbr_engine::distortion::{ALLOW, Hidden, Hide, PICTURE, SweepHiding};
use leptos::prelude::*;

use super::gaussian::decibels;
use crate::figure::{Chart, Layer, Mark, Scale, Tone};
use crate::format;
use crate::history::Pace;
use crate::query::{Query, stale};
use crate::state::App;
use crate::ui::{Plot, Slider, WorkStatus};
use crate::views::pmfs::{MOST_PANELS, Panels, visible_bins};

#[component]
pub(super) fn HidingCost() -> impl IntoView {
    let app = App::get();
    let (hidden, curve) = (Query::<Hide>::from_link(), Query::<SweepHiding>::from_link());
    let reading = Signal::derive(move || {
        let percent = match ALLOW.chosen(app) {
            Some(_) => hidden.read(|_, it| it.percent),
            None => PICTURE.get(app).ok(),
        };
        [PICTURE.least, percent.unwrap_or(PICTURE.default), PICTURE.most]
    });
    let slide = move |percent: u64| {
        app.edit(Pace::Gradual, |link| {
            link.remove(ALLOW.key);
            link.set(PICTURE.key, percent.to_string());
        });
    };
    let trade = move || {
        curve.read(|_, points| trade(points, hidden.read(|_, it| (it.mean.decibels, it.bits))))
    };
    view! {
        <WorkStatus of=[hidden.work, curve.work] />
        <section class="card">
            <p class="note">
                "The packets' contents now hold the video, so only their lengths can hide a message. \
                To say something, the sender must sometimes pick lengths other than the best."
            </p>
            <div class="trade-off">
                <span aria-hidden="true">"The paper's sender"</span>
                <Slider label=PICTURE.label reading slide />
                <span aria-hidden="true">"The best picture"</span>
            </div>
            <div data-stale=stale(hidden.work)>{hidden.map(|_, it| sentence(it))}</div>
        </section>
        <div class="plots">
            <Plot
                title="Hidden bits against distortion"
                note="The mark is this sender. The first bits cost the picture very little, and the last ones a great deal."
                figure=Signal::derive(trade)
                work=[curve.work, hidden.work]
            />
            <Plot
                title="Lengths of the hiding sender"
                note="Towards the best picture, each slot's probability gathers on its best length."
                figure=Signal::derive(hidden.map(|_, it| lengths(it)))
                work=hidden.work
            />
        </div>
    }
}

fn sentence(hidden: &Hidden) -> AnyView {
    view! {
        <p class="comparison">
            "This sender hides "
            <b class="covert" data-testid="hidden-bits" data-value=hidden.bits>{format::fixed(hidden.bits, 2)} " bits"</b>
            ". Its mean distortion is " {decibels(hidden.mean)} " on average, which is "
            {format::fixed(hidden.cost_decibels, 2)} " dB worse than the best picture."
        </p>
    }
    .into_any()
}

fn trade(points: &[(f64, f64)], chosen: Option<(f64, f64)>) -> Chart {
    let layers = [
        Layer::new("Hidden bits", Mark::Line, Tone::Covert)
            .through(points.iter().copied())
            .unlisted(),
        Layer::new("This sender", Mark::Dots, Tone::Ink).through(chosen).guide().unlisted(),
    ];
    Chart::new(
        Scale::new("Mean distortion (dB)"),
        Scale::new("Hidden in the lengths (bits)").with_zero(),
        layers,
    )
}

/// Too many slots for a row of small charts make a heat map.
fn lengths(Hidden { overview, .. }: &Hidden) -> Chart {
    let series = [("Hiding", Tone::Covert, overview)];
    if overview.lengths.len() <= MOST_PANELS {
        return Panels::of(&series).chart(&series);
    }
    let (pmfs, bins) = (&overview.lengths, visible_bins(overview));
    let slots = pmfs.iter().map(|pmf| pmf.stage as f64).collect();
    let mut heat = Layer::new("Probability", Mark::Heat, Tone::Covert)
        .on(slots, overview.length_bins.middles().take(bins).collect());
    let row =
        |bin| pmfs.iter().map(|pmf| pmf.probabilities.get(bin).copied().unwrap_or(0.0)).collect();
    heat.z = (0..bins).map(row).collect();
    Chart::new(Scale::whole("Slot k"), Scale::whole("Packet length ℓ (tokens)"), [heat])
}
