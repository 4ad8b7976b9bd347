//! The commands for real shapers and real traces.

pub(crate) mod check;
mod fit;
pub(crate) mod flags;
pub(crate) mod inputs;
pub(crate) mod leak;
pub(crate) mod report;
pub(crate) mod shaper;
