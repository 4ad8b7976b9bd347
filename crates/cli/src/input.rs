//! Input of a bounded size.

use std::error::Error;
use std::io::Read;

use gtbr_core::limits::Limit;

/// Stops reading just past the limit, so that an endless stream is refused too.
pub(crate) fn read_within(
    source: impl Read,
    limit: &'static Limit,
) -> Result<Vec<u8>, Box<dyn Error>> {
    let mut bytes = Vec::new();
    source.take(limit.max() + 1).read_to_end(&mut bytes)?;
    limit.check(bytes.len())?;
    Ok(bytes)
}
