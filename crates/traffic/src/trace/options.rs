//! What the user chooses about a trace.

use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::cause::TraceCause;
use super::filter::Filter;
use crate::error::{Error, Result};
use crate::quantity::{SizeUnit, Tick};

/// Which rows and columns of a trace to read, and in what units.
///
/// Whatever is `None` is chosen from the file.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RowOptions {
    /// The column with the sizes, as an index into [`Preview::columns`](crate::Preview::columns).
    pub size_column: Option<usize>,
    /// What the sizes count. Results are in this unit too.
    pub size_unit: Option<SizeUnit>,
    /// The column with the times, as an index.
    pub time_column: Option<usize>,
    /// What the times count, unless they are dates.
    pub tick: Option<Tick>,
    /// Whether the times are read from a clock, or are the gaps between rows.
    pub time_kind: Option<TimeKind>,
    /// Which rows to keep.
    ///
    /// A row must meet them all, but needs only one of the values asked of the same column.
    pub filters: Vec<Filter>,
}

/// What a column of times holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum TimeKind {
    /// When each packet came.
    Clock,
    /// How long after the row above each packet came.
    Gaps,
}

impl TimeKind {
    /// Every kind, for a menu.
    pub const ALL: &[Self] = &[Self::Clock, Self::Gaps];

    /// "clock" or "gaps".
    pub const fn name(self) -> &'static str {
        match self {
            Self::Clock => "clock",
            Self::Gaps => "gaps",
        }
    }
}

impl FromStr for TimeKind {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let kind = Self::ALL.iter().find(|kind| kind.name().eq_ignore_ascii_case(name.trim()));
        kind.copied().ok_or_else(|| TraceCause::UnknownTimeKind(name.into()).into())
    }
}
