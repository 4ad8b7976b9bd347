//! Cuts a text into rows and cells.

pub(super) mod cause;
pub(super) mod date;
pub(super) mod decode;
pub(super) mod foreign;
pub(super) mod grid;
pub(super) mod log;
pub(super) mod names;
pub(super) mod reader;
pub(super) mod records;
pub(super) mod sniff;
