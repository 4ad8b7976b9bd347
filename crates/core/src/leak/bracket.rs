//! Two bounds that only ever move towards each other.

/// Bounds on a leak. The true figure lies between them, whatever the rounding.
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct LeakBracket {
    /// Some sender hides at least this much.
    pub lower: f64,
    /// No sender hides more.
    pub upper: f64,
}

/// One end of a bracket, and so the way in which to round.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum End {
    Lower,
    Upper,
}

impl End {
    pub(super) const BOTH: [Self; 2] = [Self::Lower, Self::Upper];

    pub(super) fn opposite(self) -> Self {
        match self {
            Self::Lower => Self::Upper,
            Self::Upper => Self::Lower,
        }
    }

    /// The direction that leads out of the bracket.
    pub(super) fn sign(self) -> f64 {
        match self {
            Self::Lower => -1.0,
            Self::Upper => 1.0,
        }
    }

    /// The quotient, rounded towards this end.
    pub(super) fn round(self, (over, under): (u128, u128)) -> u128 {
        match self {
            Self::Lower => over / under,
            Self::Upper => over.div_ceil(under),
        }
    }
}

impl LeakBracket {
    /// How far the upper bound lies above the lower, as a share of the lower.
    pub fn width(self) -> f64 {
        (self.upper - self.lower) / self.lower
    }

    /// The same bracket in another unit.
    #[must_use]
    pub fn times(self, factor: f64) -> Self {
        Self { lower: self.lower * factor, upper: self.upper * factor }
    }

    pub(super) fn at(self, end: End) -> f64 {
        match end {
            End::Lower => self.lower,
            End::Upper => self.upper,
        }
    }

    /// Takes `bound` if it is the better one. A NaN never is.
    pub(super) fn tighten(&mut self, end: End, bound: f64) {
        // Room for the few roundings in changing the bound's unit, here and in `times`.
        let bound = bound + end.sign() * 8.0 * f64::EPSILON * bound.abs();
        match end {
            End::Lower => self.lower = self.lower.max(bound),
            End::Upper => self.upper = self.upper.min(bound),
        }
    }
}
