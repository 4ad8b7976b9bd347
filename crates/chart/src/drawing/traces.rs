//! A plotly trace for each layer.

use plotly::common::{
    ColorBar, ColorScale, ColorScaleElement, DashType, Fill, HoverOn, Line, LineShape, Marker,
    MarkerSymbol, Mode, Side, Title,
};
use plotly::{Bar, HeatMap, Scatter};
use serde::Serialize;

use super::frame::Palette;
use super::text::plain;
use crate::{Layer, Mark, Naming};

/// More bars than this look the same as one outline, which is much quicker to draw.
const MOST_BARS: usize = 150;
/// On a longer line, the dots would run together.
const MOST_DOTS: usize = 40;
const COORDINATES: &str = "%{fullData.name}<br>%{x:,.10~g}: %{y:,.7~g}<extra></extra>";

/// `None` is a gap.
type Coordinate = Option<f64>;
pub(super) type Points = Box<Scatter<Coordinate, Coordinate>>;

/// Unlike a `dyn Trace`, this leaves the crate's JSON writer out of the page.
#[derive(Serialize)]
#[serde(untagged)]
pub(super) enum AnyTrace {
    Scatter(Points),
    Bar(Box<Bar<Coordinate, Coordinate>>),
    HeatMap(Box<HeatMap<Coordinate, Coordinate, Vec<f64>>>),
}

pub(super) fn trace(layer: &Layer, colors: &Palette) -> AnyTrace {
    let color = || colors.of(layer.tone);
    let pen = |width| Line::new().color(color()).width(width);
    let dot = |size| Marker::new().color(color()).size(size);
    let line = |pen, has_dots: bool| {
        let mode = if has_dots || layer.has_markers { Mode::LinesMarkers } else { Mode::Lines };
        points(layer).mode(mode).line(pen).marker(dot(6))
    };
    let dots = |marker| points(layer).mode(Mode::Markers).marker(marker);
    let area = |fill, pen| line(pen, false).fill(fill).fill_color(color());
    let count = layer.x.len();
    AnyTrace::Scatter(match layer.mark {
        Mark::Heat => return heat_map(layer, colors),
        Mark::Bars if count <= MOST_BARS => return bars(layer, color()),
        Mark::Bars => area(Fill::ToZeroY, pen(1.0).shape(LineShape::Hvh)),
        Mark::Line => line(pen(2.5), count <= MOST_DOTS),
        Mark::Thin => line(pen(2.0), count == 1),
        Mark::Dashes => line(pen(2.0).dash(DashType::Dash), count == 1),
        Mark::Steps => line(pen(2.5).shape(LineShape::Hv), count == 1),
        Mark::Words => points(layer).mode(Mode::Text).text_array(hints(layer)).clip_on_axis(false),
        Mark::Dots => dots(dot(9).symbol(MarkerSymbol::Diamond)),
        Mark::Rings => dots(dot(14).symbol(MarkerSymbol::CircleOpen).line(Line::new().width(2.5))),
        Mark::Band => area(Fill::ToSelf, pen(1.0)).hover_on(HoverOn::Points),
    })
}

fn coordinates(values: &[f64]) -> Vec<Coordinate> {
    values.iter().map(|&value| value.is_finite().then_some(value)).collect()
}

fn points(layer: &Layer) -> Points {
    let (mut x, mut y) = (coordinates(&layer.x), coordinates(&layer.y));
    if layer.mark == Mark::Band {
        // Out along the lower edge, and back along the upper one.
        x.extend(coordinates(&layer.x).into_iter().rev());
        y.extend(coordinates(&layer.upper).into_iter().rev());
    }
    Scatter::new(x, y)
        .name(plain(&layer.name))
        .opacity(layer.strength)
        .show_legend(layer.naming == Naming::InLegend)
        .custom_data(layer.tags.clone())
        .hover_text_array(hints(layer))
        .hover_template(hover_template(layer))
}

fn bars(layer: &Layer, color: String) -> AnyTrace {
    let bars = Bar::new(coordinates(&layer.x), coordinates(&layer.y))
        .name(plain(&layer.name))
        .opacity(layer.strength)
        .show_legend(layer.naming == Naming::InLegend)
        .marker(Marker::new().color(color))
        .hover_text_array(hints(layer))
        .hover_template(hover_template(layer));
    AnyTrace::Bar(bars)
}

fn heat_map(layer: &Layer, colors: &Palette) -> AnyTrace {
    let stops =
        [(0.0, colors.card.clone()), (0.45, colors.of(layer.tone)), (1.0, colors.heat.clone())];
    let stops = stops.map(|(share, color)| ColorScaleElement(share, color));
    let title = Title::with_text(plain(&layer.name)).side(Side::Right);
    let heat = HeatMap::new(coordinates(&layer.x), coordinates(&layer.y), layer.z.clone())
        .name(plain(&layer.name))
        .zmin(0.0)
        .color_scale(ColorScale::Vector(stops.into()))
        .color_bar(ColorBar::new().thickness(10).outline_width(0).title(title))
        .hover_template("%{x}, %{y}: %{z:.4~g}<extra></extra>");
    AnyTrace::HeatMap(heat)
}

fn hints(layer: &Layer) -> Vec<String> {
    layer.hints.iter().map(|hint| plain(hint)).collect()
}

fn hover_template(layer: &Layer) -> &'static str {
    if layer.hints.is_empty() { COORDINATES } else { "%{hovertext}<extra></extra>" }
}
