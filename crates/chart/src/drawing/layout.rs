//! All of a figure but its traces.

use plotly::Layout;
use plotly::common::{Anchor, Orientation};
use plotly::layout::{Axis, BarMode, DragMode, HoverMode, Legend, Margin, TraceOrder};
use serde::Serialize;

use super::axes::{Extent, FullAxis};
use super::frame::Frame;
use crate::{Mark, Naming, Sketch};

/// With more bars than this, the gaps between them would flicker.
const MOST_SPACED_BARS: usize = 60;

#[derive(Serialize)]
pub(super) struct FullLayout {
    #[serde(flatten)]
    layout: Layout,
    xaxis: FullAxis,
    yaxis: FullAxis,
}

/// The pixels around the axes. Plotly's own measuring would draw each figure twice.
#[derive(Clone, Copy)]
pub(super) struct Margins {
    pub(super) left: f64,
    pub(super) top: f64,
    right: f64,
    bottom: f64,
}

impl Margins {
    pub(super) fn vertical(self) -> f64 {
        self.top + self.bottom
    }
}

/// `overhang` is how far the lines' labels reach past the right end of the axis.
pub(super) fn margins(sketch: &Sketch, y: Extent, overhang: f64, frame: &Frame) -> Margins {
    let em = frame.font_size;
    let has_color_bar = sketch.layers.iter().any(|layer| layer.mark == Mark::Heat);
    Margins {
        left: (2.6 + 0.62 * y.label_length().max(3.0)) * em,
        top: if has_legend(sketch) { 2.4 } else { 0.8 } * em,
        right: overhang.max(if has_color_bar { 6.6 } else { 1.5 } * em),
        bottom: 3.4 * em,
    }
}

fn has_legend(sketch: &Sketch) -> bool {
    sketch.layers.iter().any(|layer| layer.naming == Naming::InLegend)
}

pub(super) fn layout(
    sketch: &Sketch,
    [x, y]: [Extent; 2],
    margins: Margins,
    frame: &Frame,
) -> FullLayout {
    let colors = &frame.colors;
    let (heading, heading_height) =
        frame.heading.as_ref().map(|it| it.paragraphs(margins, frame)).unwrap_or_default();
    let margin = Margin::new()
        .left(margins.left as usize)
        .top((margins.top + heading_height) as usize)
        .right(margins.right as usize)
        .bottom(margins.bottom as usize);
    let legend = Legend::new()
        .orientation(Orientation::Horizontal)
        .x(0.0)
        .y(1.0)
        .y_anchor(Anchor::Bottom)
        .trace_order(TraceOrder::Normal);
    let is_crowded = sketch.layers.iter().any(|layer| layer.x.len() > MOST_SPACED_BARS);
    let layout = Layout::new()
        .width(frame.width as usize)
        .height((frame.height + heading_height) as usize)
        .margin(margin)
        .annotations(heading)
        .font(frame.font(1.0))
        .paper_background_color(colors.card.clone())
        .plot_background_color(colors.card.clone())
        .bar_mode(if sketch.is_stacked { BarMode::Stack } else { BarMode::Group })
        .bar_gap(if is_crowded { 0.0 } else { 0.18 })
        .show_legend(has_legend(sketch))
        .legend(legend)
        .hover_mode(HoverMode::Closest)
        .hover_distance(60)
        // A finger on a plot should scroll the page.
        .drag_mode(if frame.is_touched { DragMode::False } else { DragMode::Zoom });
    let across = Axis::new().show_grid(false).show_line(true).line_color(colors.edge.clone());
    let upright = Axis::new().grid_color(colors.line.clone());
    FullLayout {
        layout,
        xaxis: FullAxis::new(across, &sketch.x, x),
        yaxis: FullAxis::new(upright, &sketch.y, y),
    }
}
