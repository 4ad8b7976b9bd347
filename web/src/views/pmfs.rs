//! The pmfs of several slots as small bar charts in a row, on one probability scale.

use gtbr_engine::calculator::{LengthPmf, Overview};

use crate::figure::{Chart, Layer, Mark, Scale, Tone};
use crate::format;
use crate::table::Table;

/// Past this many slots, pmfs side by side would be slivers.
pub(super) const MOST_PANELS: usize = 8;
const MOST_BARS: u64 = 16;
/// The room between two panels, in bars.
const GAP_BARS: usize = 3;
const MOST_TICKS: usize = 16;

/// The best sender of one regulator, with the name and the colour that it is drawn in.
pub(super) type Series<'a> = (&'a str, Tone, &'a Overview);

/// Where the bars of each slot stand along the axis.
pub(super) struct Panels {
    slots: Vec<usize>,
    /// The lengths that one bar stands for, and the bars in a panel.
    width: u64,
    bars: usize,
}

impl Panels {
    /// Of a long horizon, only every second or third slot gets a panel.
    pub(super) fn of(series: &[Series]) -> Self {
        let overviews = || series.iter().map(|&(.., overview)| overview);
        let pmfs = overviews().map(|it| &it.lengths).max_by_key(|pmfs| pmfs.len());
        let pmfs = pmfs.map_or(&[][..], Vec::as_slice);
        let step = pmfs.len().div_ceil(MOST_PANELS).max(1);
        let reach = |it: &Overview| it.length_bins.width * visible_bins(it) as u64;
        let lengths = overviews().map(reach).max().unwrap_or(1);
        let finest = lengths.div_ceil(MOST_BARS).next_power_of_two();
        let width = overviews().map(|it| it.length_bins.width).fold(finest, u64::max);
        let slots = pmfs.iter().step_by(step).map(|pmf| pmf.stage).collect();
        Self { slots, width, bars: lengths.div_ceil(width) as usize }
    }

    /// The slot whose panel lies at `x`.
    pub(super) fn slot_at(&self, x: f64) -> Option<usize> {
        self.slots.get((x + 1.0) as usize / (self.bars + GAP_BARS)).copied()
    }

    pub(super) fn chart(&self, series: &[Series]) -> Chart {
        let mut layers: Vec<_> = series.iter().map(|&series| self.layer(series)).collect();
        if let [only] = &mut layers[..] {
            *only = only.clone().unlisted();
        }
        let highest = layers.iter().flat_map(|layer| &layer.y).copied().fold(0.0, f64::max);
        layers.push(self.headings(1.15 * highest));
        let longest = format::grouped(self.bars as u64 * self.width - 1);
        let title = match self.width {
            1 => format!("Packet length (0 to {longest} tokens)"),
            width => format!("Length (0 to {longest} tokens, by {})", format::grouped(width)),
        };
        let lengths = Scale::new(title).with_ticks(self.ticks());
        Chart::new(lengths, Scale::new("Probability").with_zero(), layers).with_table(table(series))
    }

    fn place(&self, panel: usize, bar: usize) -> f64 {
        (panel * (self.bars + GAP_BARS) + bar) as f64
    }

    fn layer(&self, (name, tone, overview): Series) -> Layer {
        let mut layer = Layer::new(name, Mark::Bars, tone);
        for (panel, &slot) in self.slots.iter().enumerate() {
            let Some(pmf) = overview.lengths.iter().find(|pmf| pmf.stage == slot) else { continue };
            let (bins, probabilities) =
                overview.length_bins.widened(self.width, &pmf.probabilities);
            for (bar, (lengths, p)) in bins.ranges().zip(probabilities).enumerate().take(self.bars)
            {
                layer.push(self.place(panel, bar), p);
                let (lengths, p) = (format::range(&lengths), format::short(p));
                layer.hints.push(format!("slot {slot}, ℓ = {lengths}: {p}"));
            }
        }
        layer
    }

    fn headings(&self, height: f64) -> Layer {
        let word = if self.slots.len() <= 5 { "Slot " } else { "k=" };
        let middle = |panel| (self.place(panel, 0) + (self.bars - 1) as f64 / 2.0, height);
        let hints =
            self.slots.iter().map(|slot| format!("{word}{slot}")).chain([String::new()]).collect();
        let headings = Layer { hints, ..Layer::new("Slots", Mark::Words, Tone::Ink) };
        // A last point with no word leaves room above them.
        let places = (0..self.slots.len()).map(middle).chain([(0.0, 1.1 * height)]);
        headings.through(places).unlisted().guide()
    }

    fn ticks(&self) -> impl Iterator<Item = (f64, String)> {
        let digits = (self.bars as u64 * self.width).to_string().len();
        let in_a_panel = (MOST_TICKS * 2 / digits.max(2) / self.slots.len().max(1)).max(1);
        let step = (self.bars + GAP_BARS).div_ceil(in_a_panel);
        let bars = (0..self.bars)
            .step_by(step)
            .filter(move |&bar| bar == 0 || bar + step <= self.bars + GAP_BARS);
        (0..self.slots.len()).flat_map(move |panel| {
            bars.clone()
                .map(move |bar| (self.place(panel, bar), (bar as u64 * self.width).to_string()))
        })
    }
}

/// A tail too thin to see would only stretch the axis. The table has all of it.
pub(super) fn visible_bins(overview: &Overview) -> usize {
    let visible = |LengthPmf { probabilities, .. }: &LengthPmf| {
        let faint = probabilities.iter().copied().fold(0.0, f64::max) / 1000.0;
        probabilities.iter().rposition(|&p| p > faint).map_or(0, |last| last + 1)
    };
    overview.lengths.iter().map(visible).max().unwrap_or(0)
}

/// Every pmf of each regulator, in its own bins.
pub(super) fn table(series: &[Series]) -> Table {
    let mut table = Table::new(&["Regulator", "Slot k", "Length from", "Length to", "Probability"]);
    for &(name, _, overview) in series {
        for pmf in &overview.lengths {
            let bins = overview.length_bins.ranges().zip(&pmf.probabilities);
            for (lengths, &probability) in bins.filter(|(_, probability)| **probability > 0.0) {
                let [stage, from, to] =
                    [pmf.stage as u64, lengths.start, lengths.end - 1].map(Into::into);
                table.push([name.to_ascii_lowercase().into(), stage, from, to, probability.into()]);
            }
        }
    }
    table
}
