//! The calculator's plots of the selected slot and state.

use gtbr_engine::calculator::{Inspect, Inspection};

use crate::figure::{Chart, Layer, Mark, Scale, Tone};
use crate::format;

pub(super) const TOKENS_AXIS: &str = "Tokens in the bucket u";

pub(super) type Inspected<'a> = (&'a Inspect, &'a Inspection);

/// Marks the selected state in any plot.
pub(super) fn marker(point: (f64, f64)) -> Layer {
    Layer::new("Selected", Mark::Dots, Tone::Ink).through([point]).guide().unlisted()
}

fn length_axis(width: u64) -> Scale {
    Scale::whole(match width {
        1 => "Length ℓ (tokens)".to_owned(),
        width => format!("Length ℓ (tokens, in bins of {})", format::grouped(width)),
    })
}

fn pmf_name(task: &Inspect) -> String {
    format!("p{}(ℓ | {})", format::subscript(task.stage), task.tokens)
}

pub(super) fn pmf((task, answer): Inspected, pinned: Option<Inspected>, is_log: bool) -> Chart {
    // The two pmfs can be compared only in the same bins, which are the wider ones.
    let width = answer.pmf_bins.width.max(pinned.map_or(1, |(_, it)| it.pmf_bins.width));
    let points = |Inspection { pmf, pmf_bins, .. }: &Inspection| {
        let (bins, pmf) = pmf_bins.widened(width, pmf);
        bins.middles().zip(pmf).collect::<Vec<_>>()
    };
    let bars = Layer::new(pmf_name(task), Mark::Bars, Tone::Covert).through(points(answer));
    let layers = match pinned {
        None => vec![bars.unlisted()],
        Some((task, answer)) => {
            let name = format!("Pinned {}", pmf_name(task));
            vec![bars, Layer::new(name, Mark::Dashes, Tone::Ink).through(points(answer))]
        }
    };
    let probability = Scale::new(format!("Probability {}", pmf_name(task))).log(is_log);
    Chart::new(length_axis(width), probability, layers)
}

pub(super) fn heat_map(task: &Inspect, answer: &Inspection) -> Chart {
    let name = format!("p{}(ℓ | u)", format::subscript(task.stage));
    let levels = answer.levels.iter().map(|&tokens| tokens as f64).collect();
    let mut heat =
        Layer::new(name, Mark::Heat, Tone::Covert).on(answer.heat_bins.middles().collect(), levels);
    heat.z.clone_from(&answer.heat);
    let across = answer.heat_bins.middles().map(|length| (length, task.tokens as f64));
    let selected =
        Layer::new("Selected", Mark::Dashes, Tone::Ink).through(across).guide().faded(0.6);
    Chart::new(
        length_axis(answer.heat_bins.width),
        Scale::whole(TOKENS_AXIS),
        [heat.unlisted(), selected.unlisted()],
    )
}
