//! Real shapers and real traces as token bucket models.
//!
//! A [`Shaper`] is read from a `tc` line or another [`Dialect`], or from a rate and a burst, and cut into slots:
//!
//! ```
//! let shaper = gtbr_traffic::Shaper::parse("tbf rate 0.5mbit burst 5kb latency 70ms")?;
//! assert_eq!((shaper.rate_bytes_per_second, shaper.burst_bytes), (62_500, 5_120));
//!
//! let model = shaper.model("1ms", 4, 1)?;
//! assert_eq!(model.regulator.increments(), [62, 63, 62, 63]);
//! assert!(model.capacity(&mut |_| {})?.lengths_only_bits > 44.0);
//! # Ok::<(), gtbr_traffic::Error>(())
//! ```
//!
//! A [`Trace`] is read from a file's bytes, and becomes a [`Flow`] to check or to fit:
//!
//! ```
//! let trace = gtbr_traffic::Trace::read(b"time,size\n0.0,900\n0.1,1500\n0.2,60\n")?;
//! let mut choices = gtbr_traffic::Choices::default();
//! choices.rate = "1000".into();
//! choices.depth = "400".into();
//!
//! let conformance = trace.flow(&choices)?.check(&choices)?;
//! assert_eq!(conformance.min_depth, 500);
//! assert_eq!(conformance.first_violation.map(|violation| violation.line), Some(3));
//! # Ok::<(), gtbr_traffic::Error>(())
//! ```

mod choices;
mod error;
mod flow;
mod leak;
mod number;
mod phrase;
mod ratio;
mod selection;
mod shaper;
mod timeline;
mod tokens;
mod trace;
mod units;

pub use choices::{Choices, SizeUnit, TimeKind, TimeUnit};
pub use error::Error;
pub use flow::{
    Conformance, Fit, Fitted, Flow, Series, SlotViolation, SlotViolation as Violation, Summary,
};
pub use leak::{
    BestPadding, Clock, Leak, LeakBracket, LeakBudget, LeakEffort, Padding, PaddingFrontier,
    PaddingPoint, SizeRange, SizeShare,
};
pub use shaper::{Capacity, Dialect, Model, Reading, Shaper, ShaperList};
pub use timeline::{PacketViolation, ShaperCheck, Timeline, TimelineSummary};
pub use trace::{Column, Format, Preview, Row, Skipped, Trace};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct TrafficReadme;
