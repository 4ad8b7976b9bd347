//! The two pictures of a check, with slots or without.

use gtbr_traffic::Series;

use crate::figure::{Chart, Layer, Mark, Scale, Tone};

pub(super) fn layer(name: &str, mark: Mark, tone: Tone, points: &Series) -> Layer {
    Layer::new(name, mark, tone).on(points.x.clone(), points.y.clone())
}

/// The bucket's level between empty and `full`, with the places where it fails.
pub(super) fn level(time: Scale, unit: &str, level: &Series, full: u64, failures: Layer) -> Chart {
    let ends = [level.x.first(), level.x.last()].map(|end| end.copied().unwrap_or(0.0));
    let across = |name, mark, tone, height| {
        Layer::new(name, mark, tone).through(ends.map(|x| (x, height))).guide().labelled()
    };
    let layers = [
        layer("Tokens in the bucket", Mark::Thin, Tone::Token, level),
        across("Full", Mark::Dashes, Tone::Standard, full as f64),
        across("Empty", Mark::Thin, Tone::Ink, 0.0).faded(0.4),
        failures.guide(),
    ];
    Chart::new(time, Scale::new(format!("Level ({unit})")), layers)
}

/// The least bucket at each rate, and the one that was checked.
pub(super) fn least_bucket(
    [rate, size]: [String; 2],
    name: &str,
    curve: &Series,
    checked: (f64, f64),
) -> Chart {
    let layers = [
        layer(name, Mark::Thin, Tone::Standard, curve).unlisted(),
        Layer::new("Yours", Mark::Dots, Tone::Ink).through([checked]).guide().labelled(),
    ];
    Chart::new(Scale::new(rate), Scale::new(size).with_zero(), layers)
}
