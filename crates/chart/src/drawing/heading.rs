//! The title, the proviso and the address above a saved image.

use plotly::common::Anchor;
use plotly::layout::{Annotation, HAlign};
use serde::Deserialize;

use super::frame::Frame;
use super::layout::Margins;
use super::text;

/// Enough for any address that a QR code can hold.
const MOST_LINES: usize = 40;
/// Plotly's distance between two lines, in ems.
const LEADING: f64 = 1.3;
const PADDING: f64 = 16.0;

#[derive(Deserialize)]
pub(super) struct Heading {
    pub(super) title: String,
    pub(super) proviso: String,
    pub(super) address: String,
}

impl Heading {
    /// Its paragraphs, which stand above `margins`, and the height that they take.
    pub(super) fn paragraphs(&self, margins: Margins, frame: &Frame) -> (Vec<Annotation>, f64) {
        let mut height = 0.0;
        let upwards = [(&self.address, 0.85), (&self.proviso, 1.0), (&self.title, 1.3)];
        let written = upwards.into_iter().filter(|(words, _)| !words.is_empty());
        let paragraphs = written.map(|(words, scale)| {
            let size = (scale * frame.font_size).round();
            let mut lines = text::lines(words, (frame.width - 2.0 * PADDING) / size);
            if lines.len() > MOST_LINES {
                lines.truncate(MOST_LINES);
                lines.push("…");
            }
            let lines: Vec<_> = lines.into_iter().map(text::plain).collect();
            let bottom = margins.top + height;
            height += LEADING * size * lines.len() as f64 + PADDING / 2.0;
            Annotation::new()
                .text(lines.join("<br>"))
                .font(frame.font(scale))
                .align(HAlign::Left)
                .show_arrow(false)
                .x_ref("paper")
                .x(0.0)
                .x_anchor(Anchor::Left)
                .x_shift(PADDING - margins.left)
                .y_ref("paper")
                .y(1.0)
                .y_anchor(Anchor::Bottom)
                .y_shift(bottom)
        });
        (paragraphs.collect(), height + PADDING)
    }
}
