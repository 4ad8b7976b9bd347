//! The commands for real shapers and real traces.

pub(crate) mod check;
mod fit;
mod flags;
mod inputs;
pub(crate) mod leak;
mod report;
pub(crate) mod shaper;
