//! Counts the values in a column.

use std::collections::HashMap;

/// How many rows have each value.
pub(super) type Census = HashMap<String, u64>;

pub(super) fn tally(census: &mut Census, value: &str, rows: u64) {
    match census.get_mut(value) {
        Some(count) => *count += rows,
        None => drop(census.insert(value.to_owned(), rows)),
    }
}

/// The `most` commonest values, with ties in their own order.
pub(super) fn commonest<T: Ord>(
    census: impl IntoIterator<Item = (T, u64)>,
    most: usize,
) -> Vec<(T, u64)> {
    let mut top: Vec<(T, u64)> = Vec::new();
    for (value, rows) in census {
        let place = top.partition_point(|(other, more)| (rows, other) < (*more, &value));
        if place < most {
            top.insert(place, (value, rows));
            top.truncate(most);
        }
    }
    top
}
