//! Vectors with an item for each row of a trace, which refuse to grow where others would abort.

use std::collections::TryReserveError;

use crate::error::{Error, ErrorKind, Result};

pub(crate) fn refusal(_: TryReserveError) -> Error {
    let message =
        "There is not enough memory for this trace. Cut it into parts, or filter it first.";
    Error::new(ErrorKind::Limit, message)
}

pub(crate) fn with_capacity<T>(capacity: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(capacity).map_err(refusal)?;
    Ok(items)
}

pub(crate) fn collect<T>(source: impl ExactSizeIterator<Item = Result<T>>) -> Result<Vec<T>> {
    let mut items = with_capacity(source.len())?;
    for item in source {
        items.push(item?);
    }
    Ok(items)
}

/// Adds `item`. The room doubles as usual, but not past the `most` items that can come.
#[inline]
pub(crate) fn push<T>(items: &mut Vec<T>, item: T, most: usize) -> Result<()> {
    if items.len() == items.capacity() {
        let more = items.len().max(64).min(most.saturating_sub(items.len()));
        items.try_reserve_exact(more.max(1)).map_err(refusal)?;
    }
    items.push(item);
    Ok(())
}
