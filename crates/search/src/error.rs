use gtbr_core::limits::TooLarge;

use crate::Axis;

/// Why a problem, a curve or a survey cannot be set up.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// B < r, so no regulator meets the constraints.
    #[error(
        "There is no solution with B = {depth} below r = {rate}: the increments must average r, \
         yet none may exceed B. Raise B to at least {rate}, or lower r."
    )]
    DepthBelowRate {
        /// The rate r.
        rate: u64,
        /// The depth B.
        depth: u64,
    },
    /// A range ends before it starts.
    #[error("The range of {axis} from {first} to {last} is empty. Put the smaller number first.")]
    EmptyRange {
        /// The quantity that the range is of.
        axis: Axis,
        /// Its first value.
        first: u64,
        /// Its last value.
        last: u64,
    },
    /// A curve's step is zero.
    #[error("The step between two points is 0. Use 1 or more.")]
    ZeroStep,
    /// The standard regulator is not valid, or the work is past a limit.
    #[error(transparent)]
    Regulator(#[from] gtbr_core::Error),
}

impl From<TooLarge> for Error {
    fn from(error: TooLarge) -> Self {
        Self::Regulator(error.into())
    }
}
