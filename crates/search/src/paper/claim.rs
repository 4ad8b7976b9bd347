use serde::{Deserialize, Serialize};

macro_rules! claims {
    ($($name:ident, $source:literal, $statement:literal;)*) => {
        /// Something that the paper observes or proves, in a form that can be computed.
        ///
        /// Where optima tie, a claim about their shape holds if any one of them bears it out.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
        #[non_exhaustive]
        pub enum Claim {
            $(#[doc = $statement] $name,)*
        }

        impl Claim {
            /// Every claim, in the paper's order.
            pub const ALL: &[Self] = &[$(Self::$name),*];

            /// The claim in one or two sentences.
            pub fn statement(self) -> &'static str {
                match self {
                    $(Self::$name => $statement,)*
                }
            }

            /// Where the paper makes it.
            pub fn source(self) -> &'static str {
                match self {
                    $(Self::$name => $source,)*
                }
            }
        }
    };
}

claims! {
    AllDepthUsed, "Proposition",
        "An optimum uses all the depth allowed, unless N is small. We read small as below 5.";
    BeatsStandard, "Observation 1",
        "The optimum carries more than the standard regulator.";
    GainAsInTable, "Observation 1",
        "The gain goes up to 7.2%. The authors say this of their table; we try it further.";
    GainGrowsWithDepth, "Observation 1",
        "The gain does not fall as B grows.";
    NearUniformDepths, "Observation 2",
        "The optimal depths are nearly equal. We read that as a standard deviation of at most \
         a fifth of their mean.";
    DecreasingIncrements, "Observation 3",
        "The optimal increments never rise, and are not all equal.";
    UniformAtTwiceRate, "Observation 4a",
        "With B = 2r the optimal depths are all equal, and so are the increments between \
         the first and the last.";
    IncrementsSpreadWithDepth, "Observation 4b",
        "As B grows from 2r to min(5, N)r, the variance of the optimal increments does not fall.";
    DepthsSpreadWithDepth, "Observation 4b",
        "As B grows from 2r to min(5, N)r, the variance of the optimal depths does not fall.";
    ConcaveInDepth, "Observation 4b",
        "The optimal utility grows with B, by steps that shrink until it saturates.";
    ConcaveInRate, "Observation 5",
        "The optimal utility grows with r, by steps that shrink.";
    LeastDepthNearStandard, "Section VI",
        "The least optimal depth is B or B − 1. The authors say this of their table; \
         we try it further.";
    NoEmptyPacket, "Section VI",
        "A slot whose increment exceeds its depth cannot send an empty packet.";
    IncrementsWithinDepths, "Section VI",
        "No optimal increment exceeds the depth of its slot.";
    FirstIncrementFillsBucket, "Section VI",
        "The first optimal increment equals the first depth.";
    RateAddsABitPerSlot, "Section VI",
        "One more token per slot adds at least N bits to the optimal utility.";
}
