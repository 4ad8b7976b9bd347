//! Long sequences cut down to what a plot can show.

use serde::{Deserialize, Serialize};

/// The points of a plot, in order of `x`: about a thousand at most.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Series {
    /// Along the horizontal axis.
    pub x: Vec<f64>,
    /// Along the vertical axis.
    pub y: Vec<f64>,
}

impl Series {
    pub(crate) fn push(&mut self, x: f64, y: f64) {
        if self.x.last() != Some(&x) {
            self.x.push(x);
            self.y.push(y);
        }
    }
}

type Point = (u64, f64);

/// Keeps the lowest and the highest point of each run of slots, and both ends of the whole.
#[derive(Debug)]
pub(crate) struct Envelope {
    series: Series,
    run_length: u64,
    run_end: u64,
    extremes: Option<[Point; 2]>,
    last: Option<Point>,
}

impl Envelope {
    const RUNS: u64 = 495;

    pub(crate) fn new(slots: u64) -> Self {
        let run_length = if slots <= 2 * Self::RUNS { 1 } else { slots.div_ceil(Self::RUNS) };
        Self { series: Series::default(), run_length, run_end: 0, extremes: None, last: None }
    }

    /// The first slot of the run after that of `slot`.
    pub(crate) fn next_run(&self, slot: u64) -> u64 {
        (slot / self.run_length + 1) * self.run_length
    }

    /// Adds a point. Slots must not go back.
    pub(crate) fn push(&mut self, slot: u64, value: f64) {
        let point = (slot, value);
        if self.last.replace(point).is_none() {
            self.series.push(slot as f64, value);
        }
        if slot >= self.run_end {
            self.flush();
            self.run_end = self.next_run(slot);
        }
        let [low, high] = self.extremes.get_or_insert([point; 2]);
        if value < low.1 {
            *low = point;
        } else if value > high.1 {
            *high = point;
        }
    }

    /// Makes sure that the latest point stays in the series.
    pub(crate) fn keep_latest(&mut self) {
        self.flush();
        if let Some((slot, value)) = self.last {
            self.series.push(slot as f64, value);
        }
    }

    pub(crate) fn finish(mut self) -> Series {
        self.keep_latest();
        self.series
    }

    fn flush(&mut self) {
        if let Some([low, high]) = self.extremes.take() {
            for (slot, value) in if low.0 < high.0 { [low, high] } else { [high, low] } {
                self.series.push(slot as f64, value);
            }
        }
    }
}
