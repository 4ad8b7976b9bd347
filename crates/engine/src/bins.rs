//! Cutting a long range down to what a plot can show.

use std::ops::{Range, RangeInclusive};

use serde::{Deserialize, Serialize};

/// Equal bins of whole numbers that cover 0 to `last`. The last bin may be shorter.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Bins {
    pub width: u64,
    pub last: u64,
}

impl Bins {
    /// The narrowest bins of which there are at most `most`.
    pub(crate) fn covering(last: u64, most: u64) -> Self {
        Self { width: (last + 1).div_ceil(most), last }
    }

    /// The same with a power of two as the width, so that any two such bins can be made alike.
    pub(crate) fn nested(last: u64, most: u64) -> Self {
        Self { width: Self::covering(last, most).width.next_power_of_two(), last }
    }

    /// Bins whose `width` is a multiple of this one's, and the `probabilities` that fall in each.
    pub fn widened(self, width: u64, probabilities: &[f64]) -> (Self, Vec<f64>) {
        let merged = probabilities.chunks((width / self.width) as usize);
        (Self { width, ..self }, merged.map(|bin| bin.iter().sum()).collect())
    }

    pub(crate) fn count(self) -> usize {
        (self.last / self.width) as usize + 1
    }

    pub fn ranges(self) -> impl Iterator<Item = Range<u64>> {
        let start = move |bin: u64| (bin * self.width).min(self.last + 1);
        (0..self.count() as u64).map(move |bin| start(bin)..start(bin + 1))
    }

    /// Where each bin stands on an axis.
    pub fn middles(self) -> impl Iterator<Item = f64> {
        self.ranges().map(move |bin| bin.start as f64 + (self.width - 1) as f64 / 2.0)
    }
}

/// At most `most` evenly spread numbers of `range`, both ends among them.
pub(crate) fn spread(range: RangeInclusive<u64>, most: u64) -> impl Iterator<Item = u64> {
    let (first, span) = (*range.start(), range.end() - range.start());
    let gaps = span.min(most - 1);
    (0..=gaps).map(move |gap| first + span * gap / gaps.max(1))
}
