//! The paper's slots: a trace binned, checked and fitted, and a shaper as a regulator.

mod binning;
mod bucket;
mod cause;
mod conformance;
mod curve;
mod fit;
mod flow;
mod model;
mod tokens;

pub use self::bucket::SlotViolation;
pub use self::conformance::{Conformance, SlotBucket};
pub use self::fit::{Fit, FitOptions, Fitted};
pub use self::flow::{Flow, Summary};
pub use self::model::{Capacity, Model};
