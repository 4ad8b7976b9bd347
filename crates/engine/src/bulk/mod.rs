//! Tables too long for a view: a row for each of many cases, or for each length of every state.
//!
//! Their rows are made one at a time, so the command writes any number of them in level memory.

mod case;
mod grid;
mod pmfs;
mod row;

pub use self::case::Columns;
pub use self::grid::{Grid, TabulateCases};
pub use self::pmfs::{AllPmfs, TabulatePmfs};
pub use self::row::{Row, Value};
