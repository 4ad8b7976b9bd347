//! Real packets in continuous time: whether they pass a shaper, and what they can hide.

mod arrivals;
mod conformance;
mod leak;
mod outcome;
mod simulation;
mod sizing;
mod video;
mod wording;

pub use self::conformance::{PacketViolation, ShaperCheck};
pub use self::leak::{
    BestPadding, Clock, Leak, LeakBracket, LeakBudget, LeakEffort, Padding, PaddingFrontier,
    PaddingPoint, SizeRange, SizeShare,
};
pub use self::outcome::Outcome;
pub use self::sizing::{MaxDelay, Sizing};
pub use self::video::Mtu;
