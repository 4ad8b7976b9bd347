//! How far each axis reaches, and how it is ticked.

use plotly::common::{ExponentFormat, TickMode};
use plotly::layout::{Axis, AxisType, RangeMode};
use serde::Serialize;

use super::text;
use crate::{Scale, Sketch};

/// A log axis leaves out what lies more than this many powers of ten below its top.
const MOST_DECADES: f64 = 15.0;

/// The least and the greatest position on an axis. On a log axis, positions are powers of ten.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    least: f64,
    most: f64,
    is_log: bool,
}

impl Extent {
    pub(super) fn both(sketch: &Sketch) -> [Self; 2] {
        let layers = || sketch.layers.iter();
        [
            Self::of(&sketch.x, &mut layers().flat_map(|layer| &layer.x)),
            Self::of(&sketch.y, &mut layers().flat_map(|layer| layer.y.iter().chain(&layer.upper))),
        ]
    }

    fn of(scale: &Scale, values: &mut dyn Iterator<Item = &f64>) -> Self {
        let mut extent = Self { least: f64::NAN, most: f64::NAN, is_log: scale.is_log };
        for &value in values.chain(scale.has_zero.then_some(&0.0)) {
            if let Some(position) = extent.position(value) {
                extent.least = extent.least.min(position);
                extent.most = extent.most.max(position);
            }
        }
        extent
    }

    fn position(self, value: f64) -> Option<f64> {
        Some(if self.is_log { value.log10() } else { value }).filter(|at| at.is_finite())
    }

    fn span(self) -> f64 {
        self.most - self.least
    }

    /// How far along the axis `value` lies, from 0 to 1, if it can be drawn at all.
    pub(super) fn share(self, value: f64) -> Option<f64> {
        let from_least = self.position(value)? - self.least;
        Some(if self.span() > 0.0 { from_least / self.span() } else { 0.5 })
    }

    /// The inverse of [`Self::share`].
    pub(super) fn value(self, share: f64) -> f64 {
        // Plotly gives a lone value one unit on either side.
        let span = if self.span() > 0.0 { self.span() } else { 2.0 };
        let position = self.least.midpoint(self.most) + (share - 0.5) * span;
        if self.is_log { 10_f64.powf(position) } else { position }
    }

    /// About how many characters the longest tick label has.
    pub(super) fn label_length(self) -> f64 {
        let [size, span] = [self.most.max(-self.least), self.span()].map(f64::log10);
        let length = (1.2 * (size + 1.0).floor()).max(1.0) + (1.7 - span).ceil().max(0.0);
        let sign = f64::from(self.least < -1.0);
        if length.is_finite() && !self.is_log { length.min(10.0) + sign } else { 5.0 }
    }
}

/// An axis with the attributes that the plotly crate lacks.
#[derive(Serialize)]
pub(super) struct FullAxis {
    #[serde(flatten)]
    axis: Axis,
    minexponent: u8,
    ticklabeloverflow: &'static str,
}

impl FullAxis {
    /// `styled`, with the title and the ticks of `scale`.
    pub(super) fn new(styled: Axis, scale: &Scale, extent: Extent) -> Self {
        let axis = styled.title(text::plain(&scale.title)).tick_angle(0.0).zero_line(false);
        let (axis, minexponent) =
            if scale.is_log { (log(axis, extent), 3) } else { (linear(axis, scale, extent), 6) };
        let axis = match &scale.ticks[..] {
            [] => axis,
            ticks => axis
                .tick_mode(TickMode::Array)
                .tick_values(ticks.iter().map(|(position, _)| *position).collect())
                .tick_text(ticks.iter().map(|(_, label)| text::plain(label)).collect()),
        };
        Self { axis, minexponent, ticklabeloverflow: "allow" }
    }
}

fn linear(axis: Axis, scale: &Scale, extent: Extent) -> Axis {
    let axis = axis
        .type_(AxisType::Linear)
        .exponent_format(ExponentFormat::SI)
        .range_mode(if scale.has_zero { RangeMode::ToZero } else { RangeMode::Normal });
    if scale.is_whole && extent.span() < 9.0 { axis.dtick(1.0) } else { axis }
}

fn log(axis: Axis, extent: Extent) -> Axis {
    let axis = axis.type_(AxisType::Log).exponent_format(ExponentFormat::Power);
    match extent.span() {
        MOST_DECADES.. => axis.range(vec![extent.most - MOST_DECADES, extent.most + 0.5]),
        // Plotly would put a bare 2 and 5 between the powers.
        2.0..6.0 => axis.dtick(1.0),
        _ => axis,
    }
}
