//! The place that a figure is drawn in, as `web/js/figure.js` measures it.

use gtbr_chart::Tone;
use plotly::common::Font;
use serde::Deserialize;

use crate::heading::Heading;

/// Lengths are in pixels.
#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Frame {
    pub(crate) width: f64,
    pub(crate) height: f64,
    pub(crate) font_family: String,
    pub(crate) font_size: f64,
    pub(crate) is_touched: bool,
    pub(crate) colors: Palette,
    /// Only a saved image has one. It adds to the height.
    pub(crate) heading: Option<Heading>,
}

impl Frame {
    /// The page's font, at `scale` times the plot's size of type.
    pub(crate) fn font(&self, scale: f64) -> Font {
        let size = (scale * self.font_size).round() as usize;
        Font::new().family(&self.font_family).size(size).color(self.colors.ink.clone())
    }
}

/// The style sheet's colours of the same names, in the present theme.
#[derive(Default, Deserialize)]
pub(crate) struct Palette {
    pub(crate) card: String,
    pub(crate) line: String,
    pub(crate) edge: String,
    pub(crate) heat: String,
    ink: String,
    overt: String,
    covert: String,
    standard: String,
    optimal: String,
    token: String,
    danger: String,
}

impl Palette {
    pub(crate) fn of(&self, tone: Tone) -> String {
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
