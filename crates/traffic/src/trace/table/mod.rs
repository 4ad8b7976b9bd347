//! Makes out which of a text's columns hold the sizes and the times, and reads them.

mod columns;
mod profile;
pub(super) mod read;
mod select;
mod sizes;
mod times;
mod trend;
pub(super) mod values;
mod video;
