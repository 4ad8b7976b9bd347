//! The place that a figure is drawn in, as `web/js/figure.js` measures it.

use plotly::common::Font;
use serde::Deserialize;

use super::heading::Heading;
use crate::Tone;

/// Lengths are in pixels.
#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Frame {
    pub(super) width: f64,
    pub(super) height: f64,
    pub(super) font_family: String,
    pub(super) font_size: f64,
    pub(super) is_touched: bool,
    pub(super) colors: Palette,
    /// Only a saved image has one. It adds to the height.
    pub(super) heading: Option<Heading>,
}

impl Frame {
    /// The page's font, at `scale` times the plot's size of type.
    pub(super) fn font(&self, scale: f64) -> Font {
        let size = (scale * self.font_size).round() as usize;
        Font::new().family(&self.font_family).size(size).color(self.colors.ink.clone())
    }
}

/// The style sheet's colours of the same names, in the present theme.
#[derive(Default, Deserialize)]
pub(super) struct Palette {
    pub(super) card: String,
    pub(super) line: String,
    pub(super) edge: String,
    pub(super) heat: String,
    ink: String,
    overt: String,
    covert: String,
    standard: String,
    optimal: String,
    token: String,
    danger: String,
}

impl Palette {
    pub(super) fn of(&self, tone: Tone) -> String {
        let color = match tone {
            Tone::Overt => &self.overt,
            Tone::Covert => &self.covert,
            Tone::Standard => &self.standard,
            Tone::Optimal => &self.optimal,
            Tone::Token => &self.token,
            Tone::Ink => &self.ink,
            Tone::Danger => &self.danger,
        };
        color.clone()
    }
}
