//! How a column of numbers moves from row to row, which tells a clock from sizes and from gaps.

/// How often a value is above, and below, the one some rows before it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Trend {
    pub(super) rises: usize,
    pub(super) falls: usize,
}

impl Trend {
    pub(super) fn of<T: Ord>(values: &[T], lag: usize) -> Self {
        Self::of_pairs(values.iter().zip(values.iter().skip(lag)))
    }

    pub(super) fn of_pairs<T: Ord>(pairs: impl Iterator<Item = (T, T)> + Clone) -> Self {
        Self {
            rises: pairs.clone().filter(|(earlier, later)| earlier < later).count(),
            falls: pairs.filter(|(earlier, later)| earlier > later).count(),
        }
    }

    /// The steps in the commoner direction, and those against it.
    pub(super) fn with_and_against(self) -> (usize, usize) {
        (self.rises.max(self.falls), self.rises.min(self.falls))
    }
}

/// Whether `times`, once in order, are evenly spaced, as a video's frames are in any coding order.
pub(super) fn is_evenly_spaced(times: &[i64]) -> bool {
    let Some((&first, &last)) = times.iter().min().zip(times.iter().max()) else { return false };
    let mut order: Vec<u64> = times.iter().map(|time| time.abs_diff(first)).collect();
    order.sort_unstable();
    let mean = last.abs_diff(first) / (times.len() as u64 - 1).max(1);
    let is_even = |pair: &&[u64]| (pair[1] - pair[0]).abs_diff(mean) <= mean / 10;
    times.len() >= 3 && mean > 0 && order.windows(2).all(|pair| is_even(&pair))
}

/// Whether `times` go nowhere, as the gaps between packets do.
pub(super) fn look_like_gaps(times: &[i64]) -> bool {
    if times.len() < 4 {
        return false;
    }
    // The first gap is 0, since nothing came before it.
    if times[1..].iter().all(|&time| time == times[1]) {
        return true;
    }
    let (with, against) = Trend::of(times, 1).with_and_against();
    against >= 2 && 20 * against >= with && !go_somewhere(times) && !is_evenly_spaced(times)
}

/// Whether `values` move one way in the long run, whatever they do from row to row.
pub(super) fn go_somewhere<T: Ord>(values: &[T]) -> bool {
    let lag = values.len() / 3;
    let (onward, _) = Trend::of(values, lag).with_and_against();
    10 * onward > 9 * (values.len() - lag)
}

/// The first row whose time jumps against the others by most of the whole span.
pub(super) fn restart(times: &[i64]) -> Option<usize> {
    let trend = Trend::of(times, 1);
    let (with, against) = trend.with_and_against();
    let span = times.iter().max()?.abs_diff(*times.iter().min()?);
    let jumps = |pair: &[i64]| {
        (pair[1] < pair[0]) == (trend.rises >= trend.falls) && pair[0].abs_diff(pair[1]) > span / 2
    };
    let row = times.windows(2).position(jumps).filter(|_| with >= 2 * against)?;
    (!is_evenly_spaced(times)).then_some(row + 1)
}
