use gtbr_core::{Regulator, limits};
use serde::{Deserialize, Serialize};

use crate::{Error, Problem};

/// Totals of tokens and depth to share out, which need not divide evenly among the slots.
///
/// The paper's rule becomes that no increment exceeds the mean depth.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Budgets {
    /// The standard problem with the mean increment rounded up and the mean depth rounded down.
    pub(crate) nearest: Problem,
    pub(crate) tokens: u64,
    pub(crate) depth: u64,
}

impl Budgets {
    /// The totals of `regulator`.
    ///
    /// # Errors
    ///
    /// The mean depth is below the mean increment, or the problem is past a limit.
    pub fn of(regulator: &Regulator) -> Result<Self, Error> {
        let slots = regulator.slots();
        let tokens = regulator.total_tokens() - regulator.initial_tokens();
        // Within this limit the sum of the depths cannot overflow.
        limits::SEARCH_SLOTS.check(slots)?;
        let depth: u64 = regulator.depths().iter().sum();
        let mean_depth = depth.checked_div(slots as u64 - 1).unwrap_or(tokens);
        let nearest = Problem::new(slots, tokens.div_ceil(slots as u64), mean_depth)?
            .with_token_bits(regulator.token_bits())?
            .with_initial_tokens(regulator.initial_tokens())?;
        Ok(Self { nearest, tokens, depth })
    }

    /// The standard problem that is nearest, whose depth is the most that a slot may get.
    pub fn nearest(&self) -> Problem {
        self.nearest
    }

    /// Σ rₖ.
    pub fn tokens(&self) -> u64 {
        self.tokens
    }

    /// Whether these are the budgets of a standard regulator.
    pub fn are_even(&self) -> bool {
        *self == self.nearest.into()
    }

    /// u₀ + Σ rₖ.
    pub(crate) fn total_tokens(&self) -> u64 {
        self.nearest.initial_tokens() + self.tokens
    }
}

impl From<Problem> for Budgets {
    fn from(problem: Problem) -> Self {
        let tokens = problem.slots() as u64 * problem.rate();
        Self { nearest: problem, tokens, depth: problem.total_depth() }
    }
}
