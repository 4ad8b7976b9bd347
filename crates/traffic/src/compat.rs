//! [`Choices`] and the methods that take it, as conversions to the types that each do one job.

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::packets::Timeline;
use crate::quantity::{SizeUnit, SlotLength, Tick, TimeUnit};
use crate::slotted::{Conformance, Fit, FitOptions, Flow, SlotBucket};
use crate::trace::{RowOptions, TimeKind, Trace};

/// What the user chooses about a trace. Whatever is `None` or empty is chosen automatically.
///
/// It holds [`RowOptions`], a [`SlotLength`], a [`SlotBucket`] and [`FitOptions`] in one, as text.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Choices {
    /// The column with the sizes, as an index into [`Preview::columns`](crate::Preview::columns).
    pub size_column: Option<usize>,
    /// What the sizes count. Rates, depths and results are in this unit too.
    pub size_unit: Option<SizeUnit>,
    /// The column with the times, as an index. A flow uses it only with a `slot`.
    pub time_column: Option<usize>,
    /// What the times count, unless they are dates.
    pub time_unit: Option<TimeUnit>,
    /// The slot length to bin by, as in `1ms` or `1/30 s`. If empty, a row is a slot.
    pub slot: String,
    /// The rate: a bare number for each slot or, with a `slot`, a rate such as `2 Mbit/s`.
    pub rate: String,
    /// The depth to check against: a bare number, or a size such as `15 kB`.
    pub depth: String,
    /// The level at the start. The bucket starts full without one.
    pub initial: Option<u64>,
    /// The slots between two changes of the fitted rate.
    pub period: Option<u64>,
    /// The bytes per token for the fit's utilities. Everything else is exact.
    pub token_bytes: Option<u64>,
    /// What the times count, as in `ms`, `100ns` or `1/90000 s`. It overrides `time_unit`.
    #[serde(default)]
    pub time_tick: String,
    /// Whether the times are read from a clock, or are the gaps between rows.
    pub time_kind: Option<TimeKind>,
    /// Which rows to keep, each as `COLUMN=VALUE` or `COLUMN!=VALUE`.
    ///
    /// A row must meet them all, but needs only one of the values asked of the same column.
    #[serde(default)]
    pub filters: Vec<String>,
    /// Check in blocks of this many slots, each of which starts from the `initial` level.
    pub block: Option<u64>,
}

impl Choices {
    fn row_options(&self, is_timed: bool) -> Result<RowOptions> {
        let tick = if is_timed { unless_blank(&self.time_tick)? } else { None };
        let filters = self.filters.iter().filter_map(|text| unless_blank(text).transpose());
        Ok(RowOptions {
            size_column: self.size_column,
            size_unit: self.size_unit,
            time_column: self.time_column,
            tick: tick.or(self.time_unit.map(Tick::from)),
            time_kind: self.time_kind,
            filters: filters.collect::<Result<_>>()?,
        })
    }
}

fn unless_blank<T: std::str::FromStr<Err = Error>>(text: &str) -> Result<Option<T>> {
    (!text.trim().is_empty()).then(|| text.parse()).transpose()
}

impl Trace {
    /// [`row_by_row`](Self::row_by_row) or, if `choices` has a `slot`, [`Timeline::in_slots`].
    ///
    /// # Errors
    ///
    /// As those, or if a text in `choices` cannot be read.
    pub fn flow(&self, choices: &Choices) -> Result<Flow> {
        if choices.slot.trim().is_empty() {
            self.row_by_row(&choices.row_options(false)?)
        } else {
            self.timeline(choices)?.flow(&choices.slot)
        }
    }

    /// [`packets`](Self::packets), by the columns, units and filters of `choices`.
    ///
    /// # Errors
    ///
    /// As that, or if a text in `choices` cannot be read.
    pub fn timeline(&self, choices: &Choices) -> Result<Timeline> {
        self.packets(&choices.row_options(true)?)
    }
}

impl Timeline {
    /// [`in_slots`](Self::in_slots), for a length such as `1ms` or `1/30 s`.
    ///
    /// # Errors
    ///
    /// As that, or if `slot` is not a length of time.
    pub fn flow(&self, slot: &str) -> Result<Flow> {
        self.in_slots(SlotLength::parse(slot)?)
    }
}

impl Flow {
    /// [`check_bucket`](Self::check_bucket), with the `rate`, `depth`, `initial` level and `block`
    /// of `choices`.
    ///
    /// # Errors
    ///
    /// As that, or if the rate or the depth cannot be read.
    pub fn check(&self, choices: &Choices) -> Result<Conformance> {
        self.check_bucket(&SlotBucket {
            rate: unless_blank(&choices.rate)?,
            depth: unless_blank(&choices.depth)?,
            initial: choices.initial,
            block: choices.block,
            token_bits: None,
        })
    }

    /// [`fit_with`](Self::fit_with) the `period` and `token_bytes` of `choices`.
    ///
    /// # Errors
    ///
    /// As that.
    pub fn fit(&self, choices: &Choices) -> Result<Fit> {
        self.fit_with(FitOptions { period: choices.period, token_bytes: choices.token_bytes })
    }
}
