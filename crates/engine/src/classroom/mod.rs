//! The views that show every token, state or packet.

mod message;
mod sample;
mod trellis;

use gtbr_core::{Policy, Regulator, Stage};

pub use self::message::{MESSAGE, Receive, Transmission, Transmit};
pub use self::sample::{FLOWS, SEED, SENDER, SENDERS, Sample, Samples};
pub use self::trellis::{Cell, FILLED, ListFlows, Term, Trellis, Unfold};
use crate::{Failure, limits};

/// Every stage of a regulator that is small enough to draw.
fn stages(regulator: &Regulator) -> Result<Vec<Stage>, Failure> {
    limits::CLASSROOM_SLOTS.check(regulator.slots())?;
    limits::CLASSROOM_TOKEN_BITS.check(regulator.token_bits())?;
    for (tokens, increment) in regulator.reach().into_iter().zip(regulator.increments()) {
        limits::CLASSROOM_TOKENS.check(tokens + increment)?;
    }
    Ok(Policy::new(regulator, &mut |_| {})?.stages().collect())
}

/// The tokens that `stage` passes on when `left` are unspent.
fn kept(regulator: &Regulator, stage: usize, left: u64) -> u64 {
    regulator.depths().get(stage).map_or(0, |&depth| depth.min(left))
}
