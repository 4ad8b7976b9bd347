use serde_json::{Value, json};

use super::heading::Heading;
use super::{Drawing, Frame};
use crate::{Layer, Mark, Scale, Sketch, Tone};

fn frame() -> Frame {
    Frame { width: 500.0, height: 300.0, font_size: 13.0, ..Frame::default() }
}

fn sketch(layers: impl Into<Vec<Layer>>) -> Sketch {
    Sketch { x: Scale::new("x"), y: Scale::new("y"), layers: layers.into(), is_stacked: false }
}

fn drawn(sketch: &Sketch, frame: &Frame) -> Value {
    serde_json::to_value(Drawing::new(sketch, frame)).unwrap()
}

fn line(name: &str, end: f64) -> Layer {
    Layer::new(name, Mark::Thin, Tone::Ink).through([(0.0, 0.0), (10.0, end)])
}

fn label_heights(layers: Vec<Layer>) -> Vec<f64> {
    let drawing = drawn(&sketch(layers), &frame());
    let labels = drawing["data"].as_array().unwrap().last().unwrap();
    assert_eq!(labels["mode"], "text");
    serde_json::from_value(labels["y"].clone()).unwrap()
}

#[test]
fn what_is_no_number_is_a_gap_and_markup_stays_text() {
    let layer = line("<b>&", 1.0).through([(10.5, f64::NAN), (11.0, 2.0)]);
    let trace = &drawn(&sketch([layer]), &frame())["data"][0];
    assert_eq!(trace["y"], json!([0.0, 1.0, null, 2.0]));
    assert_eq!(trace["name"], "&lt;b&gt;&amp;");
}

#[test]
fn a_band_goes_out_along_one_edge_and_back_along_the_other() {
    let band = Layer::band("band", Tone::Ink, [(1.0, 2.0, 3.0), (4.0, 5.0, 6.0)]);
    let trace = &drawn(&sketch([band]), &frame())["data"][0];
    assert_eq!(trace["x"], json!([1.0, 4.0, 4.0, 1.0]));
    assert_eq!(trace["y"], json!([2.0, 5.0, 6.0, 3.0]));
    assert_eq!(trace["fill"], "toself");
}

#[test]
fn a_log_axis_shows_fifteen_powers_of_ten_at_most() {
    let mut sketch = sketch([line("line", 1e-40).through([(1000.0, 100.0)])]);
    (sketch.x.is_log, sketch.y.is_log) = (true, true);
    let layout = &drawn(&sketch, &frame())["layout"];
    assert_eq!((&layout["xaxis"]["type"], &layout["xaxis"]["dtick"]), (&json!("log"), &json!(1.0)));
    assert_eq!(layout["yaxis"]["range"], json!([-13.0, 2.5]));
}

#[test]
fn labels_stay_at_their_lines_unless_they_would_collide() {
    let heights = label_heights([50.0, 50.0, 100.0].map(|end| line("a", end).labelled()).into());
    assert_eq!(heights[2], 100.0);
    assert!((heights[0] + heights[1] - 100.0).abs() < 1e-9, "{heights:?}");
    // 13 pixels of an axis of 245.
    assert!((5.0..6.0).contains(&(heights[1] - heights[0])), "{heights:?}");
}

#[test]
fn labels_are_thinned_out_where_they_cannot_all_fit() {
    let heights = label_heights((1..=30).map(|end| line("a", end.into()).labelled()).collect());
    assert_eq!(heights.len(), 15);
    assert!((heights[14] - 30.0).abs() < 1e-9, "{heights:?}");
}

#[test]
fn a_long_heading_is_wrapped_whole_and_makes_the_image_taller() {
    let (title, address) = ("Token buckets, 令牌桶 ".repeat(12), "x".repeat(300));
    let heading =
        Some(Heading { title: title.clone(), proviso: String::new(), address: address.clone() });
    let layout = &drawn(&sketch([line("line", 1.0)]), &Frame { heading, ..frame() })["layout"];
    for (index, whole) in [address, title].into_iter().enumerate() {
        let text = layout["annotations"][index]["text"].as_str().unwrap();
        assert!(text.split("<br>").all(|line| line.chars().count() < 70), "{text}");
        assert_eq!(text.replace("<br>", ""), whole);
    }
    assert!(layout["height"].as_u64().unwrap() > 450);
}
