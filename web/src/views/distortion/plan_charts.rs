//! A plan over time.

use gtbr_engine::distortion::{Planned, VideoReport};

use crate::figure::{Chart, Layer, Mark, Scale, Tone};

/// A longer video is cut into so many runs, and each is drawn by its lowest and its highest frame.
const MOST_RUNS: usize = 600;

pub(super) fn quality(report: &VideoReport, plan: &Planned) -> Chart {
    let single = plan.single.iter().map(|single| {
        let name = format!("Only “{}”", report.encodings[single.encoding]);
        Layer::new(name, Mark::Thin, Tone::Standard).through(points(report, &single.qualities))
    });
    let planned =
        Layer::new("The plan", Mark::Line, Tone::Optimal).through(points(report, &plan.qualities));
    let direction = if report.metric.is_higher_better { "higher" } else { "lower" };
    let scale = Scale::new(format!("{} ({direction} is better)", report.metric.name));
    Chart::new(
        time(report),
        scale,
        single.chain([planned]).map(Layer::labelled).collect::<Vec<_>>(),
    )
}

pub(super) fn choices(report: &VideoReport, plan: &Planned) -> Chart {
    let rung =
        |choice| 1.0 + report.by_size.iter().position(|&it| it == choice).unwrap_or(0) as f64;
    let chunks = report.edges.windows(2).zip(&plan.choices);
    let rungs: Vec<_> =
        chunks.flat_map(|(edges, &choice)| vec![rung(choice); edges[1] - edges[0]]).collect();
    let steps = points(report, &rungs);
    let name = |&choice: &usize| {
        let ends = [steps[0].0, steps[steps.len() - 1].0].map(|time| (time, rung(choice)));
        Layer::new(&report.encodings[choice], Mark::Thin, Tone::Ink)
            .through(ends)
            .faded(0.15)
            .guide()
            .labelled()
    };
    let mut layers: Vec<_> = report.by_size.iter().map(name).collect();
    layers.push(Layer::new("Encoding", Mark::Steps, Tone::Optimal).through(steps).unlisted());
    Chart::new(time(report), Scale::whole("Encoding, by size"), layers)
}

pub(super) fn level(report: &VideoReport, plan: &Planned) -> Chart {
    let layer = Layer::new("Tokens left", Mark::Thin, Tone::Token)
        .through(points(report, &plan.tokens_left));
    Chart::new(
        time(report),
        Scale::new(format!("Level ({})", report.unit)).with_zero(),
        [layer.unlisted()],
    )
}

fn time(report: &VideoReport) -> Scale {
    if report.frame_time.is_some() { Scale::new("Time (s)") } else { Scale::whole("Frame") }
}

fn points(report: &VideoReport, values: &[f64]) -> Vec<(f64, f64)> {
    let run = values.len().div_ceil(MOST_RUNS);
    let mut shown = Vec::new();
    for start in (0..values.len()).step_by(run) {
        let frames = start..values.len().min(start + run);
        let by_value = |a: &usize, b: &usize| values[*a].total_cmp(&values[*b]);
        let (low, high) = (frames.clone().min_by(by_value), frames.max_by(by_value));
        shown.extend([low.min(high), low.max(high)].into_iter().flatten());
    }
    shown.dedup();
    shown
        .into_iter()
        .map(|frame| (report.seconds(frame).unwrap_or(frame as f64), values[frame]))
        .collect()
}
