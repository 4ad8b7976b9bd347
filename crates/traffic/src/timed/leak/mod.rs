//! What can hide in the sizes and times of a shaper's packets, and what padding buys.

mod answer;
mod cause;
mod frontier;
mod options;
mod padding;

pub use gtbr_core::leak::{LeakBracket, LeakEffort};

pub use self::answer::{Leak, SizeShare};
pub use self::frontier::{BestPadding, PaddingFrontier, PaddingPoint};
pub use self::options::{Clock, LeakBudget, SizeRange};
pub use self::padding::Padding;
