//! The names at the ends of lines, kept from covering each other.

use plotly::Scatter;
use plotly::common::{HoverInfo, Mode, Position};

use super::axes::Extent;
use super::frame::Frame;
use super::text;
use super::traces::AnyTrace;
use crate::{Layer, Naming, Sketch};

/// The labels' type, against the plot's.
const TYPE_SCALE: f64 = 0.92;
/// About how much of a frame's width the x axis takes, and how much of an axis its data take.
const AXIS_SHARE: f64 = 0.65;
const DATA_SHARE: f64 = 0.9;

pub(super) struct EndLabels {
    labels: Vec<EndLabel>,
    extents: [Extent; 2],
}

/// Its place and its width are shares of the axes.
struct EndLabel {
    text: String,
    x: f64,
    y: f64,
    width: f64,
}

impl EndLabels {
    pub(super) fn of(sketch: &Sketch, extents: [Extent; 2], frame: &Frame) -> Self {
        let label = |layer: &Layer| {
            let mut points = layer.x.iter().zip(&layer.y).rev();
            let (x, y) =
                points.find_map(|(&x, &y)| extents[0].share(x).zip(extents[1].share(y)))?;
            // Room for a marker on the last point. Plotly would drop plain spaces.
            let text = format!("\u{a0}\u{a0}{}", layer.name);
            let pixels = text::ems(&text) * TYPE_SCALE * frame.font_size;
            Some(EndLabel { text, x, y, width: pixels / (AXIS_SHARE * frame.width) })
        };
        let labelled = sketch.layers.iter().filter(|layer| layer.naming == Naming::AtItsEnd);
        Self { labels: labelled.filter_map(label).collect(), extents }
    }

    /// The pixels by which the labels reach past the end of the x axis.
    pub(super) fn overhang(&self, frame: &Frame) -> f64 {
        let reach = self.labels.iter().map(|label| label.x + label.width).fold(1.0, f64::max);
        (reach - 1.0) * AXIS_SHARE * frame.width
    }

    /// One trace for all, which is far quicker to draw than an annotation for each.
    pub(super) fn trace(self, axis_height: f64, frame: &Frame) -> Option<AnyTrace> {
        let Self { mut labels, extents: [x, y] } = self;
        let leading = TYPE_SCALE * frame.font_size / (DATA_SHARE * axis_height);
        labels.sort_unstable_by(|a, b| a.x.total_cmp(&b.x));
        let (mut xs, mut ys, mut texts) = (Vec::new(), Vec::new(), Vec::new());
        for column in labels.chunk_by_mut(|left, right| right.x < left.x + left.width) {
            column.sort_unstable_by(|a, b| a.y.total_cmp(&b.y));
            // Where there is no room for all, every second or third is named, from the top.
            let step = (leading * (column.len() - 1) as f64).ceil().max(1.0) as usize;
            let shown: Vec<_> = column.iter().rev().step_by(step).rev().collect();
            let heights: Vec<_> = shown.iter().map(|label| label.y).collect();
            for (label, height) in shown.iter().zip(spread(&heights, leading)) {
                xs.push(Some(x.value(label.x)));
                ys.push(Some(y.value(height)));
                texts.push(text::plain(&label.text));
            }
        }
        (!texts.is_empty()).then(|| {
            let trace = Scatter::new(xs, ys)
                .mode(Mode::Text)
                .text_array(texts)
                .text_position(Position::MiddleRight)
                .text_font(frame.font(TYPE_SCALE))
                .clip_on_axis(false)
                .hover_info(HoverInfo::Skip)
                .show_legend(false);
            AnyTrace::Scatter(trace)
        })
    }
}

/// Moves rising `heights` as little as it takes to put them `gap` apart, between 0 and 1.
fn spread(heights: &[f64], gap: f64) -> Vec<f64> {
    // Less the gaps below them, the heights must not fall. Each run that does takes its mean.
    let mut runs: Vec<(f64, usize)> = Vec::new();
    for (below, height) in heights.iter().enumerate() {
        let (mut sum, mut count) = (height - gap * below as f64, 1);
        while let Some((more, others)) =
            runs.pop_if(|(more, others)| *more / *others as f64 > sum / count as f64)
        {
            (sum, count) = (sum + more, count + others);
        }
        runs.push((sum, count));
    }
    let highest = 1.0 - gap * (heights.len() - 1) as f64;
    let bases = runs.iter().flat_map(|&(sum, count)| vec![sum / count as f64; count]);
    bases
        .zip(0..)
        .map(|(base, below)| base.min(highest).max(0.0) + gap * f64::from(below))
        .collect()
}
