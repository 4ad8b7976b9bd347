//! Turns a [`Sketch`] into the traces and the layout that plotly.js draws.
//!
//! This is a WebAssembly module of its own, which loads with plotly.js, so that the page's first
//! number does not wait for it.

mod axes;
mod frame;
mod heading;
mod labels;
mod layout;
#[cfg(test)]
mod tests;
mod text;
mod traces;

use gtbr_chart::Sketch;
use serde::Serialize;
use serde_wasm_bindgen::Serializer;
use wasm_bindgen::prelude::*;

use self::axes::Extent;
use self::frame::Frame;
use self::labels::EndLabels;
use self::layout::FullLayout;
use self::traces::AnyTrace;

#[derive(Serialize)]
struct Drawing {
    data: Vec<AnyTrace>,
    layout: FullLayout,
}

impl Drawing {
    fn new(sketch: &Sketch, frame: &Frame) -> Self {
        let extents = Extent::both(sketch);
        let labels = EndLabels::of(sketch, extents, frame);
        let margins = layout::margins(sketch, extents[1], labels.overhang(frame), frame);
        let layers = sketch.layers.iter().map(|layer| traces::trace(layer, &frame.colors));
        Self {
            data: layers.chain(labels.trace(frame.height - margins.vertical(), frame)).collect(),
            layout: layout::layout(sketch, extents, margins, frame),
        }
    }
}

/// The `{ data, layout }` of a sketch that the page has encoded, to fill `frame`.
///
/// # Errors
///
/// If either argument is not what this build of the page sends.
#[wasm_bindgen]
pub fn figure(sketch: &[u8], frame: JsValue) -> Result<JsValue, JsValue> {
    let sketch = postcard::from_bytes(sketch).map_err(|_| "The sketch cannot be read.")?;
    let frame = serde_wasm_bindgen::from_value(frame)?;
    Ok(Drawing::new(&sketch, &frame).serialize(&Serializer::json_compatible())?)
}
