use crate::recursion::Recursion;
use crate::row::Flows;
use crate::scaled::Scaled;
use crate::{Error, Regulator};

/// The information that a sender carries, and where it sits.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Utility {
    /// All of it: the entropy of the flow.
    pub bits: f64,
    /// The part in the packets' contents.
    pub overt_bits: f64,
    /// The part in the packets' lengths.
    pub covert_bits: f64,
    /// The expected number of tokens that overflow or are left at the end.
    pub wasted_tokens: f64,
}

impl Utility {
    /// The utility of the `flows` from a state that has `tokens` in hand and to come.
    pub(crate) fn of_state(flows: Flows, exponent: i64, tokens: u64, token_bits: u32) -> Self {
        let (tokens, token_bits) = (tokens as f64, f64::from(token_bits));
        let log_weight = Scaled { mantissa: flows.weight, exponent }.log2();
        let wasted_tokens = flows.mean_waste();
        Self {
            bits: token_bits * tokens + log_weight,
            overt_bits: token_bits * (tokens - wasted_tokens),
            // Not `bits - overt_bits`, which would cancel most digits.
            covert_bits: log_weight + token_bits * wasted_tokens,
            wasted_tokens,
        }
    }

    pub(crate) fn add_weighted(self, other: Self, weight: f64) -> Self {
        Self {
            bits: self.bits + weight * other.bits,
            overt_bits: self.overt_bits + weight * other.overt_bits,
            covert_bits: self.covert_bits + weight * other.covert_bits,
            wasted_tokens: self.wasted_tokens + weight * other.wasted_tokens,
        }
    }
}

impl Regulator {
    /// The information utility H₀(u₀): the most that a conforming flow can carry.
    ///
    /// Takes constant time per reachable state, and memory for one stage.
    ///
    /// ```
    /// let utility = gtbr_core::Regulator::standard(4, 3, 6)?.utility()?;
    /// assert_eq!(format!("{:.4}", utility.bits), "20.0355");
    /// assert_eq!(format!("{:.4}", utility.covert_bits), "8.9724");
    /// # Ok::<(), gtbr_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The regulator has too many states, or too many tokens in its bucket.
    pub fn utility(&self) -> Result<Utility, Error> {
        self.utility_with_progress(&mut |_| {})
    }

    /// [`utility`](Self::utility), reporting the share of the work that is done.
    ///
    /// # Errors
    ///
    /// Those of [`utility`](Self::utility).
    pub fn utility_with_progress(&self, progress: &mut dyn FnMut(f64)) -> Result<Utility, Error> {
        let row = Recursion::new(self)?.row(0, progress);
        let only = row.bands().find_map(|(mut cells, exponent)| Some((*cells.next()?, exponent)));
        let (flows, exponent) = only.expect("stage 0 has one state");
        Ok(Utility::of_state(flows, exponent, self.total_tokens(), self.token_bits()))
    }
}
