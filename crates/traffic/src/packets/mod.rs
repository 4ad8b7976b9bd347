//! A trace's rows as plain data, between the readers and the models.

mod selection;
mod timeline;

pub(crate) use self::selection::{Provenance, Remarks, SECOND, Selection, TimedRow};
pub(crate) use self::timeline::{ASSUMES_SECONDS, in_seconds, span, time_text};
pub use self::timeline::{Timeline, TimelineSummary};
