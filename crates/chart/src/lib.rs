//! What a plot shows, and the plotly figure that shows it.
//!
//! The page's views describe a [`Sketch`], which has no size and no theme. It gets those only
//! when it is drawn. Nothing here is a stable interface.
#![allow(missing_docs, reason = "private to the page; fields are explained where names fall short")]

mod drawing;
mod layer;
mod scale;

pub use self::layer::{Layer, Mark, Naming, Tone};
pub use self::scale::Scale;

/// Layers on a pair of axes. A later layer is drawn over an earlier one.
#[derive(Debug, Clone)]
pub struct Sketch {
    pub x: Scale,
    pub y: Scale,
    pub layers: Vec<Layer>,
    /// Whether bars stand on each other, and not side by side.
    pub is_stacked: bool,
}
