//! Turns a [`Sketch`] into the traces and the layout that plotly.js draws.

mod axes;
mod frame;
mod heading;
mod labels;
mod layout;
#[cfg(test)]
mod tests;
mod text;
mod traces;

use serde::Serialize;
use serde_wasm_bindgen::Serializer;
use wasm_bindgen::JsValue;

use self::axes::Extent;
use self::frame::Frame;
use self::labels::EndLabels;
use self::layout::FullLayout;
use self::traces::AnyTrace;
use crate::Sketch;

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

impl Sketch {
    /// The `{ data, layout }` that plotly.js needs to fill `frame`.
    ///
    /// # Errors
    ///
    /// If `frame` is not what `web/js/figure.js` measures.
    pub fn figure(&self, frame: JsValue) -> Result<JsValue, JsValue> {
        let frame = serde_wasm_bindgen::from_value(frame)?;
        Ok(Drawing::new(self, &frame).serialize(&Serializer::json_compatible())?)
    }
}
