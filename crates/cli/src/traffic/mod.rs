//! The commands for real shapers and real traces.

pub(crate) mod check;
mod findings;
mod fit;
pub(crate) mod flags;
pub(crate) mod inputs;
pub(crate) mod leak;
mod packets;
pub(crate) mod report;
pub(crate) mod shaper;
