//! What a plot shows, whatever its size and theme.
//!
//! The page's views describe a [`Sketch`], and the plotter turns it into a plotly figure. The two
//! are always built together, so nothing here is a stable interface.
#![allow(missing_docs, reason = "private to the page; fields are explained where names fall short")]

mod layer;
mod scale;

use serde::{Deserialize, Serialize};

pub use self::layer::{GAP, Layer, Mark, Naming, Tone};
pub use self::scale::Scale;

/// Layers on a pair of axes. A later layer is drawn over an earlier one.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Sketch {
    pub x: Scale,
    pub y: Scale,
    pub layers: Vec<Layer>,
    /// Whether bars stand on each other, and not side by side.
    pub is_stacked: bool,
}
