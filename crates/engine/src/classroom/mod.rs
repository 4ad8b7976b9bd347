//! The views that show every token, state or packet.

mod challenge;
mod message;
mod sample;
mod small_case;
mod trellis;

use gtbr_core::{Policy, Regulator, Stage};

pub use self::challenge::{ANSWER_KEYS, Budget, Challenge};
pub use self::message::{MESSAGE, Receive, Transmission, Transmit};
pub(crate) use self::sample::draw_lengths;
pub use self::sample::{FLOWS, SEED, SENDER, SENDERS, SampleFlows, Samples};
pub use self::small_case::with_own_regulator;
pub(crate) use self::small_case::{leave_small_case, open_on_small_case};
pub use self::trellis::{FILLED, ListFlows, SumTerm, Trellis, TrellisCell, Unfold};
use crate::{Failure, limits};

/// Accepts a regulator that is small enough to draw token by token.
///
/// # Errors
/// If it has too many slots, tokens or bits per token for that.
pub fn check_drawable(regulator: &Regulator) -> Result<(), Failure> {
    limits::CLASSROOM_SLOTS.check(regulator.slots())?;
    limits::CLASSROOM_TOKEN_BITS.check(regulator.token_bits())?;
    for (tokens, increment) in regulator.reach().into_iter().zip(regulator.increments()) {
        limits::CLASSROOM_TOKENS.check(tokens + increment)?;
    }
    Ok(())
}

fn stages(regulator: &Regulator) -> Result<Vec<Stage>, Failure> {
    check_drawable(regulator)?;
    Ok(Policy::new(regulator, &mut |_| {})?.stages().collect())
}

/// The tokens that `stage` passes on when `left` are unspent.
fn kept(regulator: &Regulator, stage: usize, left: u64) -> u64 {
    regulator.depths().get(stage).map_or(0, |&depth| depth.min(left))
}
