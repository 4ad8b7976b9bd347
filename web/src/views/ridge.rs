//! Many pmfs side by side, each lying on its side at its own slot.

use gtbr_engine::Bins;
use gtbr_engine::calculator::{LengthPmf, Overview};

use crate::figure::{Chart, GAP, Layer, Scale};
use crate::format;
use crate::table::Table;

/// The widest that a pmf is drawn, as a share of the distance between two.
const ROOM: f64 = 0.85;

pub(super) fn figure(layers: impl Into<Vec<Layer>>, table: Table) -> Chart {
    Chart::new(Scale::whole("Slot k"), Scale::whole("Length ℓ (tokens)"), layers).with_table(table)
}

/// The slots that one unit of probability per length may take up.
pub(super) fn scale(overview: &Overview) -> f64 {
    let gaps = overview.lengths.windows(2).map(|pair| pair[1].stage - pair[0].stage);
    let probabilities = overview.lengths.iter().flat_map(|pmf| &pmf.probabilities);
    let highest = probabilities.copied().fold(0.0, f64::max) / overview.length_bins.width as f64;
    ROOM * gaps.min().unwrap_or(1) as f64 / highest
}

/// A tail too thin to see would only stretch the axis. The table has all of it.
pub(super) fn visible_bins(pmf: &LengthPmf) -> usize {
    let faint = pmf.probabilities.iter().copied().fold(0.0, f64::max) / 1000.0;
    pmf.probabilities.iter().rposition(|&p| p > faint).map_or(0, |last| last + 1)
}

/// Adds the outline of `pmf` to `shape`. A negative `scale` turns it to the left.
pub(super) fn outline(shape: &mut Layer, pmf: &LengthPmf, bins: Bins, scale: f64) {
    let stage = pmf.stage as f64;
    let mut corner = |x, y, hint: &str| {
        shape.push(x, y);
        shape.tags.push(stage);
        shape.hints.push(hint.to_owned());
    };
    let name = format!("slot {}", pmf.stage);
    let mut top = -0.5;
    corner(stage, top, &name);
    for (lengths, &probability) in bins.ranges().zip(&pmf.probabilities).take(visible_bins(pmf)) {
        let x = stage + scale * probability / bins.width as f64;
        let hint =
            format!("{name}, ℓ = {}: {}", format::range(&lengths), format::short(probability));
        corner(x, top, &hint);
        top = lengths.end as f64 - 0.5;
        corner(x, top, &hint);
    }
    corner(stage, top, &name);
    corner(GAP, GAP, "");
}

/// The pmfs of each named regulator.
pub(super) fn table(overviews: &[(&str, &Overview)]) -> Table {
    let mut table = Table::new(&["Regulator", "Slot k", "Length from", "Length to", "Probability"]);
    for &(name, overview) in overviews {
        for pmf in &overview.lengths {
            let bins = overview.length_bins.ranges().zip(&pmf.probabilities);
            for (lengths, &probability) in bins.filter(|(_, probability)| **probability > 0.0) {
                let [stage, from, to] =
                    [pmf.stage as u64, lengths.start, lengths.end - 1].map(Into::into);
                table.push([name.into(), stage, from, to, probability.into()]);
            }
        }
    }
    table
}
