//! How coarse tokens must be for a utility to come quickly.

use gtbr_core::{Policy, Regulator, limits};

use super::cause::SlotCause;
use crate::error::Result;

/// The bytes per token to try, finest first.
pub(super) fn sizes() -> impl Iterator<Item = u64> {
    (0..=limits::TOKEN_BYTES.max().ilog2()).map(|power| 1 << power)
}

/// The bits in a token of `token_bytes`.
pub(super) fn bits(token_bytes: u64) -> Result<u32> {
    if token_bytes == 0 {
        return Err(SlotCause::EmptyToken.into());
    }
    limits::TOKEN_BYTES.check(token_bytes)?;
    Ok(8 * token_bytes as u32)
}

/// Whether `regulator` has at most `states` states, and room for its plots in the calculator.
pub(super) fn is_within(regulator: &Regulator, states: u64) -> bool {
    regulator.states() <= states.into() && Policy::fits(regulator)
}
