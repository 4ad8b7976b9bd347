//! The calculator's plots of all slots. Each takes the pinned regulator too, if there is one.

use gtbr_engine::calculator::{EntropyCurve, Overview, Stretch};

use super::state::{Inspected, TOKENS_AXIS, marker};
use crate::figure::{Chart, Layer, Mark, Scale, Tone};
use crate::views::pmfs::{self, MOST_PANELS, Panels, Series};

/// As many as there is room to label.
const MOST_CURVES: usize = 8;

fn series<'a>(overview: &'a Overview, pinned: Option<&'a Overview>) -> Vec<Series<'a>> {
    let pinned = pinned.map(|pinned| ("Pinned", Tone::Standard, pinned));
    [("Present", Tone::Covert, overview)].into_iter().chain(pinned).collect()
}

fn panels(series: &[Series]) -> Option<Panels> {
    series.iter().all(|(.., it)| it.lengths.len() <= MOST_PANELS).then(|| Panels::of(series))
}

pub(super) fn all_pmfs(overview: &Overview, pinned: Option<&Overview>) -> Chart {
    let series = series(overview, pinned);
    match panels(&series) {
        Some(panels) => panels.chart(&series),
        None => columns(overview, pinned).with_table(pmfs::table(&series)),
    }
}

/// The slot that lies at `x` in the plot of all pmfs.
pub(super) fn slot_at(overview: &Overview, pinned: Option<&Overview>, x: f64) -> Option<usize> {
    panels(&series(overview, pinned)).map_or(Some(x as usize), |panels| panels.slot_at(x))
}

/// A column of colour for each pmf, under a line through their means.
fn columns(overview: &Overview, pinned: Option<&Overview>) -> Chart {
    let Overview { lengths: pmfs, length_bins: bins, .. } = overview;
    let shown = pmfs::visible_bins(overview);
    let slots = pmfs.iter().map(|pmf| pmf.stage as f64).collect();
    let mut heat = Layer::new("Probability", Mark::Heat, Tone::Covert)
        .on(slots, bins.middles().take(shown).collect());
    heat.z =
        (0..shown).map(|bin| pmfs.iter().map(|pmf| pmf.probabilities[bin]).collect()).collect();
    let means = |whose: &str, mark, Overview { lengths, length_bins: bins, .. }: &Overview| {
        let mean = |pmf: &[f64]| bins.middles().zip(pmf).map(|(length, p)| length * p).sum();
        let means = lengths.iter().map(|pmf| (pmf.stage as f64, mean(&pmf.probabilities)));
        let name = format!("{whose}{}", if bins.width > 1 { " (from bins)" } else { "" });
        Layer::new(name, mark, Tone::Ink).through(means)
    };
    let mut layers = vec![heat.unlisted(), means("Mean length", Mark::Thin, overview)];
    layers.extend(pinned.map(|pinned| means("Pinned", Mark::Dashes, pinned)));
    Chart::new(Scale::whole("Slot k"), Scale::whole("Length ℓ (tokens)"), layers)
}

pub(super) fn entropy_curves(
    overview: &Overview,
    selected: Option<Inspected>,
    pinned: Option<Inspected>,
    is_shape: bool,
) -> Chart {
    let line = |name: &str, mark, tone, curve: &EntropyCurve| {
        let bits = if is_shape { &curve.excess_bits } else { &curve.bits };
        let tokens = curve.tokens.iter().map(|&tokens| tokens as f64).collect();
        let name = format!("{name} {}", curve.stage);
        let mut line = Layer::new(name, mark, tone).on(tokens, bits.clone()).labelled();
        line.tags = vec![curve.stage as f64; bits.len()];
        line
    };
    // From the last, as it is the one that differs most.
    let step = overview.curves.len().div_ceil(MOST_CURVES);
    let mut curves: Vec<_> = overview.curves.iter().rev().step_by(step).rev().collect();
    if let Some((task, _)) = selected {
        // The selected curve takes the place of the nearest.
        let nearest = (0..curves.len()).min_by_key(|&at| curves[at].stage.abs_diff(task.stage));
        nearest.map(|nearest| curves.remove(nearest));
    }
    let mut layers: Vec<_> =
        curves.iter().map(|curve| line("Slot", Mark::Thin, Tone::Token, curve)).collect();
    layers.extend(pinned.map(|(_, it)| line("Pinned, slot", Mark::Dashes, Tone::Ink, &it.curve)));
    if let Some((task, answer)) = selected {
        let bits = if is_shape { answer.excess_bits } else { answer.entropy_bits };
        let mut state = marker((task.tokens as f64, bits));
        state.tags.push(task.stage as f64);
        layers.extend([line("Slot", Mark::Thin, Tone::Ink, &answer.curve), state]);
    }
    let title = if is_shape { "H(u) − linear part (bits)" } else { "Entropy (bits)" };
    Chart::new(Scale::whole(TOKENS_AXIS), Scale::new(title), layers)
}

fn along(overview: &Overview, value: impl Fn(&Stretch) -> Option<f64>) -> Vec<(f64, f64)> {
    let point = |stretch: &Stretch| Some((stretch.slots.start as f64, value(stretch)?));
    overview.stretches.iter().filter_map(point).collect()
}

fn pinned_line(points: Vec<(f64, f64)>) -> Layer {
    Layer::new("Pinned", Mark::Dashes, Tone::Ink).through(points)
}

pub(super) fn fullness(
    overview: &Overview,
    pinned: Option<&Overview>,
    state: Option<(f64, f64)>,
) -> Chart {
    let usual = overview.stretches.iter().map(|Stretch { slots, usual_tokens, .. }| {
        (slots.start as f64, usual_tokens[0] as f64, usual_tokens[1] as f64)
    });
    let mean = |overview| along(overview, |stretch| Some(stretch.mean_tokens));
    let depth = along(overview, |stretch| stretch.depth.map(|depth| depth as f64));
    let mut layers = vec![
        Layer::band("Middle 80%", Tone::Token, usual).unlisted(),
        Layer::new("Mean", Mark::Line, Tone::Token).through(mean(overview)).labelled(),
        Layer::new("Depth", Mark::Dashes, Tone::Standard).through(depth).labelled(),
    ];
    layers.extend(pinned.map(|pinned| pinned_line(mean(pinned)).labelled()));
    layers.extend(state.map(marker));
    Chart::new(Scale::whole("Slot k"), Scale::whole(TOKENS_AXIS).with_zero(), layers)
}

pub(super) fn bits_per_slot(overview: &Overview, pinned: Option<&Overview>, slot: usize) -> Chart {
    let bars = |name, tone, bits: fn(&Stretch) -> f64| {
        Layer::new(name, Mark::Bars, tone).through(along(overview, |stretch| Some(bits(stretch))))
    };
    let total = |stretch: &Stretch| Some(stretch.overt_bits + stretch.covert_bits);
    let selected = along(overview, |it| total(it).filter(|_| it.slots.contains(&(slot as u64))));
    let mut layers = vec![
        bars("Overt", Tone::Overt, |stretch| stretch.overt_bits),
        bars("Covert", Tone::Covert, |stretch| stretch.covert_bits),
    ];
    layers.extend(pinned.map(|pinned| pinned_line(along(pinned, total))));
    layers.extend(selected.into_iter().map(marker));
    let slots = match overview.stretches[0].slots.end {
        1 => "Slot k".to_owned(),
        width => format!("Slot k (each bar is the mean of {width})"),
    };
    Chart::new(Scale::whole(slots), Scale::new("Bits per slot"), layers).stacked()
}
