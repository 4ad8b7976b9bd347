//! From a file's bytes to its rows. It knows no model.

mod capture;
mod cause;
mod cells;
mod census;
mod file;
mod filter;
mod formats;
mod options;
mod preview;
mod skipped;
mod table;
mod text;
mod ways;

pub use self::cells::RowSizes;
pub use self::file::Trace;
pub use self::filter::Filter;
pub use self::formats::Format;
pub use self::options::{RowOptions, TimeKind};
pub use self::preview::{Column, Preview, Row};
pub use self::skipped::Skipped;
