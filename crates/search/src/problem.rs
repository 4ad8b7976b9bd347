use core::fmt;

use gtbr_core::{Regulator, limits};
use serde::{Deserialize, Serialize};

use crate::Error;

/// A standard regulator (N, r, B) whose tokens and depth are to be shared out anew.
///
/// The constraints are the paper's: Σ rₖ = Nr, Σ Bₖ ≤ (N − 1)B and rₖ ≤ B.
/// A `Problem` that exists has a solution and is within the limits.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "UncheckedProblem")]
pub struct Problem {
    slots: usize,
    rate: u64,
    depth: u64,
    token_bits: u32,
    initial: u64,
}

impl Problem {
    /// The problem (N, r, B), with one bit per token and an empty bucket, as in the paper.
    ///
    /// One slot has no depth to share out, so any B will do for N = 1.
    ///
    /// # Errors
    ///
    /// There are no slots, B is below r, or the problem is past a limit on slots, states or tokens.
    pub fn new(slots: usize, rate: u64, depth: u64) -> Result<Self, Error> {
        Self { slots, rate, depth, token_bits: 1, initial: 0 }.validated()
    }

    /// Sets the bits w that one token pays for.
    ///
    /// # Errors
    ///
    /// It is past the limit on bits per token.
    pub fn with_token_bits(self, token_bits: u32) -> Result<Self, Error> {
        Self { token_bits, ..self }.validated()
    }

    /// Sets the tokens u₀ at the start, which every candidate shares.
    ///
    /// # Errors
    ///
    /// With them, the problem is past the limit on states or on tokens.
    pub fn with_initial_tokens(self, initial: u64) -> Result<Self, Error> {
        Self { initial, ..self }.validated()
    }

    /// Another (N, r, B) with the same bits per token and tokens at the start.
    pub(crate) fn resized(self, slots: u64, rate: u64, depth: u64) -> Result<Self, Error> {
        limits::SEARCH_SLOTS.check(slots)?;
        Self { slots: slots as usize, rate, depth, ..self }.validated()
    }

    fn validated(self) -> Result<Self, Error> {
        let Self { slots, rate, depth, .. } = self;
        limits::SEARCH_SLOTS.check(slots)?;
        limits::TOKENS.check(depth)?;
        let tokens = self.try_standard()?.total_tokens();
        if slots > 1 {
            if depth < rate {
                return Err(Error::DepthBelowRate { rate, depth });
            }
            limits::SEARCH_STATES.check(slots as u64 * (depth.min(tokens) + 1))?;
        }
        Ok(self)
    }

    fn try_standard(&self) -> Result<Regulator, gtbr_core::Error> {
        Regulator::standard(self.slots, self.rate, self.depth)?
            .with_token_bits(self.token_bits)?
            .with_initial_tokens(self.initial)
    }

    /// The standard regulator, which the optimum is measured against.
    pub fn standard(&self) -> Regulator {
        self.try_standard().expect("it was built when the problem was validated")
    }

    /// The number of slots, N.
    pub fn slots(&self) -> usize {
        self.slots
    }

    /// The standard regulator's increment, r.
    pub fn rate(&self) -> u64 {
        self.rate
    }

    /// The standard regulator's depth, B.
    pub fn depth(&self) -> u64 {
        self.depth
    }

    /// The bits per token, w.
    pub fn token_bits(&self) -> u32 {
        self.token_bits
    }

    /// The tokens at the start, u₀.
    pub fn initial_tokens(&self) -> u64 {
        self.initial
    }

    /// Whether 2r ≤ B ≤ 5r with r > 0, the only depths that the paper considers.
    pub fn covered_by_paper(&self) -> bool {
        self.rate > 0 && (2 * self.rate..=5 * self.rate).contains(&self.depth)
    }

    /// u₀ + Nr.
    pub(crate) fn total_tokens(&self) -> u64 {
        self.initial + self.slots as u64 * self.rate
    }

    /// (N − 1)B.
    pub(crate) fn total_depth(&self) -> u64 {
        (self.slots as u64 - 1) * self.depth
    }
}

/// Writes `(N, r, B)`, as in `(4, 3, 6)`.
impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}, {}, {})", self.slots, self.rate, self.depth)
    }
}

#[derive(Deserialize)]
struct UncheckedProblem {
    slots: usize,
    rate: u64,
    depth: u64,
    token_bits: u32,
    initial: u64,
}

impl TryFrom<UncheckedProblem> for Problem {
    type Error = Error;

    fn try_from(raw: UncheckedProblem) -> Result<Self, Error> {
        let UncheckedProblem { slots, rate, depth, token_bits, initial } = raw;
        Self { slots, rate, depth, token_bits, initial }.validated()
    }
}
