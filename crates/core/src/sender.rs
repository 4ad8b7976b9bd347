//! Ways of choosing packet lengths.

use alloc::{vec, vec::Vec};

use crate::recursion::Recursion;
use crate::{Error, Regulator, State, Utility};

/// A rule for choosing each packet's length. Contents are always uniformly random.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Sender {
    /// Makes every conforming flow equally likely, which carries most.
    Optimal,
    /// Spends every token at once, so that lengths carry nothing.
    Greedy,
    /// Picks any conforming length with the same probability.
    Uniform,
}

impl Sender {
    /// The probability of a packet of `length` tokens in `state`.
    pub fn probability(self, state: State, length: u64) -> f64 {
        let at_hand = state.at_hand();
        match self {
            _ if length > at_hand => 0.0,
            Self::Optimal => state.probability(length..length + 1),
            Self::Greedy => f64::from(length == at_hand),
            Self::Uniform => 1.0 / (at_hand + 1) as f64,
        }
    }

    /// Draws a length, given a `random` number that is uniform between 0 and 1.
    pub fn draw(self, state: State, random: f64) -> u64 {
        let at_hand = state.at_hand();
        match self {
            Self::Greedy => at_hand,
            Self::Uniform => at_hand.min((random * (at_hand + 1) as f64) as u64),
            Self::Optimal => {
                crate::bisect(0, at_hand, |length| state.probability(0..length) <= random)
            }
        }
    }

    /// The entropy of this sender's flow through `regulator`.
    ///
    /// ```
    /// use gtbr_core::{Regulator, Sender};
    ///
    /// let regulator = Regulator::standard(4, 3, 6)?;
    /// assert_eq!(Sender::Greedy.utility(&regulator)?.bits, 12.0);
    /// # Ok::<(), gtbr_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The regulator has too many states, or too many tokens in its bucket. The greedy
    /// sender never fails.
    pub fn utility(self, regulator: &Regulator) -> Result<Utility, Error> {
        let [covert_bits, wasted_tokens] = match self {
            Self::Optimal => return regulator.utility(),
            Self::Greedy => [0.0, 0.0],
            Self::Uniform => uniform_covert_and_waste(&Recursion::new(regulator)?),
        };
        let spent = regulator.total_tokens() as f64 - wasted_tokens;
        let overt_bits = f64::from(regulator.token_bits()) * spent;
        Ok(Utility { bits: overt_bits + covert_bits, overt_bits, covert_bits, wasted_tokens })
    }
}

/// Both are means over the tokens left after a packet, so running sums give them.
fn uniform_covert_and_waste(recursion: &Recursion) -> [f64; 2] {
    let mut row = vec![[0.0, 0.0]];
    for stage in (0..recursion.slots()).rev() {
        let rim = row.len() as u64 - 1;
        let [full_covert, full_waste] = row[rim as usize];
        let running_sum = |sum: &mut [f64; 2], [covert, waste]: [f64; 2]| {
            *sum = [sum[0] + covert, sum[1] + waste];
            Some(*sum)
        };
        let sums: Vec<_> = row.into_iter().scan([0.0, 0.0], running_sum).collect();
        let mean = |at_hand: u64| {
            let [covert, waste] = sums[at_hand.min(rim) as usize];
            let (lost, choices) = (at_hand.saturating_sub(rim) as f64, (at_hand + 1) as f64);
            [
                libm::log2(choices) + (covert + lost * full_covert) / choices,
                (waste + lost * full_waste + lost * (lost + 1.0) / 2.0) / choices,
            ]
        };
        row = recursion.at_hand(stage).map(mean).collect();
    }
    row[0]
}
