//! The size limits of the libraries, and the one check that enforces them.
//!
//! Sizes are compared as `u128` before anything is allocated, so a request
//! that is too large is refused at once, on 32-bit targets too.

use core::fmt;

/// The most of something that is accepted.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Limit {
    max: u64,
    what: &'static str,
    advice: &'static str,
}

impl Limit {
    /// At most `max` of `what`, a plural. `advice` is a sentence on what to change.
    pub const fn new(max: u64, what: &'static str, advice: &'static str) -> Self {
        Self { max, what, advice }
    }

    /// The largest size accepted.
    pub const fn max(&self) -> u64 {
        self.max
    }

    /// Accepts `size` if it is within the limit.
    ///
    /// ```
    /// let error = gtbr_core::limits::SLOTS.check(4_000_000_000_u64).unwrap_err();
    /// assert_eq!(
    ///     error.to_string(),
    ///     "Too many slots: 4,000,000,000, and the limit is 100,000. Use fewer slots."
    /// );
    /// ```
    ///
    /// # Errors
    ///
    /// A larger size is refused, with the limit and what to change.
    pub fn check(&'static self, size: impl TryInto<u128>) -> Result<(), TooLarge> {
        let size = size.try_into().unwrap_or(u128::MAX);
        if size <= u128::from(self.max) { Ok(()) } else { Err(TooLarge { limit: self, size }) }
    }
}

/// A size past its [`Limit`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error(
    "Too many {}: {}, and the limit is {}. {}",
    limit.what, Grouped(*size), Grouped(limit.max), limit.advice
)]
pub struct TooLarge {
    limit: &'static Limit,
    size: u128,
}

/// Displays a whole number with commas between thousands.
#[derive(Debug, Clone, Copy)]
pub struct Grouped<T>(pub T);

impl<T: Into<u128> + Copy> fmt::Display for Grouped<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.into() {
            small @ ..1000 => write!(f, "{small}"),
            large => write!(f, "{},{:03}", Grouped::<u128>(large / 1000), large % 1000),
        }
    }
}

macro_rules! limits {
    ($($(#[$mark:meta])* $name:ident = $max:expr, $what:literal, $advice:expr;)*) => {$(
        #[doc = concat!("The most ", $what, ".")]
        $(#[$mark])*
        pub static $name: Limit = Limit::new($max, $what, $advice);
    )*};
}

const SHRINK: &str = "Use fewer slots, a shallower bucket or coarser tokens.";
const CLASSROOM: &str = "This view draws every one of them, so choose a smaller regulator.";

limits! {
    SLOTS = 100_000, "slots", "Use fewer slots.";
    TOKENS = 1_000_000_000_000_000, "tokens", "Use coarser tokens.";
    TOKEN_BITS = 1_000_000_000, "bits per token", "Use finer tokens.";
    REACHABLE_TOKENS = 10_000_000, "reachable tokens in the bucket",
        "Use a shallower bucket or coarser tokens.";
    STATES = 20_000_000_000, "reachable states", SHRINK;
    POLICY_STATES = 12_000_000, "states to keep in memory for the plots", SHRINK;
    PMF_LENGTHS = 20_000_001, "packet lengths to list", "Use coarser tokens.";

    COUNT_BITS = 1_000_000, "bits in the exact count", "Use fewer tokens or fewer bits per token.";
    COUNT_BYTES = 400_000_000, "bytes of memory for the exact count", SHRINK;
    COUNT_STEPS = 20_000_000_000, "steps for the exact count", SHRINK;

    CODE_BYTES = 400_000_000, "bytes of memory for the code's table", SHRINK;
    MESSAGE_BYTES = 1_000_000, "bytes in the message", "Send it in parts.";
    FLOW_PACKETS = 5_000_000, "packets in the flow",
        "Send less, or use a regulator that carries more in a slot.";

    SEARCH_SLOTS = 10_000, "slots for the optimiser", "Use fewer slots.";
    SEARCH_STATES = 4_000_000, "states for the optimiser", SHRINK;
    SEARCH_POINTS = 200, "points on the curve", "Use a shorter range or a longer step.";
    SEARCH_CASES = 10_000, "combinations of N, r and B to check", "Use shorter ranges.";
    SEARCH_TIE_SLOTS = 8, "slots for a list of all tied optima", "Use fewer slots.";
    SEARCH_TIES = 256, "nearly tied regulators to count exactly", SHRINK;
    SEARCH_TIE_SPLITS = 1_000, "branchings in the search for ties", SHRINK;
    SEARCH_TIE_STEPS = 300_000_000, "steps for the exact counts that settle ties", SHRINK;
    SEARCH_BYTES = 256_000_000, "bytes of memory for the optimiser's open branches", SHRINK;

    #[deprecated = "the page has its own limit"]
    CLASSROOM_SLOTS = 64, "slots to show one by one", CLASSROOM;
    #[deprecated = "the page has its own limit"]
    CLASSROOM_TOKENS = 128, "tokens at hand to show one by one", CLASSROOM;
    #[deprecated = "the page has its own limit"]
    CLASSROOM_TOKEN_BITS = 64, "bits per token to show one by one", CLASSROOM;
    #[deprecated = "the page has its own limit"]
    LISTED_FLOWS = 2_000, "flows to list", CLASSROOM;
    #[deprecated = "the page has its own limit"]
    SAMPLED_FLOWS = 10_000, "flows to sample", "Sample fewer.";

    LINK_BYTES = 1_500_000, "characters in the link", "Write repeats as 3x4, or use fewer slots.";
    LINK_KEYS = 200, "keys in the link", "Remove those that the page does not use.";
    FILE_BYTES = 256_000_000, "bytes in the file", "Cut it into parts.";
    TRACE_ROWS = 10_000_000, "rows in the trace", "Cut it into parts.";
    TRACE_COLUMNS = 1_000, "columns in the trace", "Put each packet on a line of its own.";
    TRACE_SLOTS = 1_000_000_000, "slots in the trace", "Use longer slots, or check the time unit.";
    TRACE_TOTAL = 100_000_000_000_000, "bytes or bits in the trace",
        "Check that the size column is the right one.";
    FIT_PERIODS = 1_000_000, "rate changes to fit", "Put more slots between them.";
    SHAPER_TEXT_BYTES = 100_000, "characters for a shaper", "Paste only its own line.";
    BURST_BYTES = 40_000_000_000, "bytes in the burst", "Check its unit.";
    TOKEN_BYTES = 125_000_000, "bytes per token", "Use finer tokens.";
}
