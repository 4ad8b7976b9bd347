//! How coarse tokens must be for a utility to come quickly.

use gtbr_core::{Policy, Regulator, limits};

use crate::error::Result;

/// Why a token size cannot be used.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub(crate) enum TokenCause {
    #[error("A token cannot stand for 0 bytes. Use 1 byte per token, or more.")]
    Empty,
}

/// The bytes per token to try, finest first.
pub(crate) fn sizes() -> impl Iterator<Item = u64> {
    (0..=limits::TOKEN_BYTES.max().ilog2()).map(|power| 1 << power)
}

/// The bits in a token of `token_bytes`.
pub(crate) fn bits(token_bytes: u64) -> Result<u32> {
    if token_bytes == 0 {
        return Err(TokenCause::Empty.into());
    }
    limits::TOKEN_BYTES.check(token_bytes)?;
    Ok(8 * token_bytes as u32)
}

/// Whether `regulator` has at most `states` states, and room for its plots in the calculator.
pub(crate) fn is_within(regulator: &Regulator, states: u64) -> bool {
    regulator.states() <= states.into() && Policy::fits(regulator)
}
