//! Real packets in continuous time: whether they pass a shaper, and what they can hide.

mod conformance;
mod leak;

pub use self::conformance::{PacketViolation, ShaperCheck};
pub use self::leak::{
    BestPadding, Clock, Leak, LeakBracket, LeakBudget, LeakEffort, Padding, PaddingFrontier,
    PaddingPoint, SizeRange, SizeShare,
};
