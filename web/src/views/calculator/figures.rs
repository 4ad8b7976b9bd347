use gtbr_engine::Bins;
use gtbr_engine::calculator::{EntropyCurve, Inspect, Inspection, Overview, Stretch};

use crate::figure::{Axis, Figure, Mark, Series, Tone};
use crate::format;
use crate::views::ridge;

const TOKENS_AXIS: &str = "Tokens in the bucket u";

fn length_axis(bins: Bins) -> Axis {
    Axis::whole(match bins.width {
        1 => "Length ℓ (tokens)".to_owned(),
        width => format!("Length ℓ (tokens, in bins of {})", format::grouped(width)),
    })
}

pub(super) fn all_pmfs(overview: &Overview, stage: usize) -> Figure {
    let shape = || Series::new("pmf", Mark::Shape, Tone::Covert).unlisted();
    let (mut others, mut selected) = (shape().faded(0.45), shape());
    let nearest = overview.lengths.iter().map(|pmf| pmf.stage).min_by_key(|at| at.abs_diff(stage));
    let scale = ridge::scale(overview);
    for pmf in &overview.lengths {
        let shape = if Some(pmf.stage) == nearest { &mut selected } else { &mut others };
        ridge::outline(shape, pmf, overview.length_bins, scale);
    }
    ridge::figure([others, selected], ridge::table(&[("given", overview)]))
}

pub(super) fn pmf(task: &Inspect, answer: &Inspection, is_log: bool) -> Figure {
    let name = format!("p{}(ℓ | {})", format::subscript(task.stage), task.tokens);
    let points = answer.pmf_bins.middles().zip(answer.pmf.iter().copied());
    Figure::new(
        length_axis(answer.pmf_bins),
        Axis::new(format!("Probability {name}")).log(is_log),
        [Series::new(name, Mark::Bars, Tone::Covert).through(points).unlisted()],
    )
}

pub(super) fn heat_map(task: &Inspect, answer: &Inspection) -> Figure {
    let name = format!("p{}(ℓ | u)", format::subscript(task.stage));
    let levels = answer.levels.iter().map(|&tokens| tokens as f64).collect();
    let mut heat = Series::new(name, Mark::Heat, Tone::Covert)
        .on(answer.heat_bins.middles().collect(), levels);
    heat.z.clone_from(&answer.heat);
    let across = answer.heat_bins.middles().map(|length| (length, task.tokens as f64));
    let selected =
        Series::new("Selected", Mark::Dashes, Tone::Ink).through(across).guide().faded(0.6);
    Figure::new(
        length_axis(answer.heat_bins),
        Axis::whole(TOKENS_AXIS),
        [heat.unlisted(), selected.unlisted()],
    )
}

fn curve(curve: &EntropyCurve, is_shape: bool, tone: Tone) -> Series {
    let bits = if is_shape { &curve.excess_bits } else { &curve.bits };
    let tokens = curve.tokens.iter().map(|&tokens| tokens as f64).collect();
    let mut series =
        Series::new(format!("Stage {}", curve.stage), Mark::Thin, tone).on(tokens, bits.clone());
    series.tags = vec![curve.stage as f64; bits.len()];
    series.unlisted()
}

pub(super) fn selected_curve(task: &Inspect, answer: &Inspection, is_shape: bool) -> [Series; 2] {
    let bits = if is_shape { answer.excess_bits } else { answer.entropy_bits };
    let mut state = selected_state((task.tokens as f64, bits));
    state.tags.push(task.stage as f64);
    [curve(&answer.curve, is_shape, Tone::Ink).guide(), state.unlisted()]
}

fn selected_state(point: (f64, f64)) -> Series {
    Series::new("Selected", Mark::Dots, Tone::Ink).through([point]).guide()
}

pub(super) fn entropy_curves(
    overview: &Overview,
    selected: Option<[Series; 2]>,
    is_shape: bool,
) -> Figure {
    let strength = |index| 1.0 - 0.6 * index as f64 / overview.curves.len() as f64;
    let curves = overview.curves.iter().enumerate();
    let curves =
        curves.map(|(index, each)| curve(each, is_shape, Tone::Token).faded(strength(index)));
    let title = if is_shape { "H(u) − linear part (bits)" } else { "Entropy H(u) (bits)" };
    let series: Vec<_> = curves.chain(selected.into_iter().flatten()).collect();
    Figure::new(Axis::whole(TOKENS_AXIS), Axis::new(title), series)
}

fn along(
    stretches: &[Stretch],
    value: impl Fn(&Stretch) -> Option<f64>,
) -> impl DoubleEndedIterator<Item = (f64, f64)> {
    stretches.iter().filter_map(move |stretch| Some((stretch.slots.start as f64, value(stretch)?)))
}

pub(super) fn fullness(overview: &Overview, state: Option<(f64, f64)>) -> Figure {
    let stretches = &overview.stretches;
    let edge =
        |side: usize| along(stretches, move |stretch| Some(stretch.usual_tokens[side] as f64));
    let band =
        Series::new("Middle 80%", Mark::Shape, Tone::Token).through(edge(0).chain(edge(1).rev()));
    let mean = along(stretches, |stretch| Some(stretch.mean_tokens));
    let depth = along(stretches, |stretch| stretch.depth.map(|depth| depth as f64));
    let mut series = vec![
        band.faded(0.22),
        Series::new("Mean", Mark::Line, Tone::Token).through(mean),
        Series::new("Depth", Mark::Dashes, Tone::Standard).through(depth),
    ];
    series.extend(state.map(selected_state));
    Figure::new(Axis::whole("Stage k"), Axis::whole(TOKENS_AXIS).with_zero(), series)
}

pub(super) fn bits_per_slot(overview: &Overview, stage: usize) -> Figure {
    let stretches = &overview.stretches;
    let bars = |name, tone, bits: fn(&Stretch) -> f64| {
        Series::new(name, Mark::Bars, tone).through(along(stretches, |stretch| Some(bits(stretch))))
    };
    let selected = along(stretches, |stretch| {
        stretch.slots.contains(&(stage as u64)).then_some(stretch.overt_bits + stretch.covert_bits)
    });
    let mut series = vec![
        bars("Overt", Tone::Overt, |stretch| stretch.overt_bits),
        bars("Covert", Tone::Covert, |stretch| stretch.covert_bits),
    ];
    series.extend(selected.map(selected_state));
    let slots = match stretches[0].slots.end {
        1 => "Slot k".to_owned(),
        width => format!("Slot k (means of {width})"),
    };
    Figure::new(Axis::whole(slots), Axis::new("Bits per slot"), series).stacked()
}
