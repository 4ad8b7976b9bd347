//! Real shapers and real traces as token bucket models.
//!
//! A [`Trace`] is read from a file's bytes, and its packets are checked against a [`Shaper`] at
//! their exact times:
//!
//! ```
//! use gtbr_traffic::{RowOptions, Shaper, Trace};
//!
//! let shaper = Shaper::parse("tbf rate 1mbit burst 2000b latency 50ms")?;
//! let trace = Trace::read(b"time,size\n0.000,1500\n0.004,1500\n")?;
//! let check = trace.packets(&RowOptions::default())?.check(&shaper)?;
//! assert_eq!((check.conforms, check.least_burst_bytes), (false, 2500));
//! # Ok::<(), gtbr_traffic::Error>(())
//! ```
//!
//! For the paper's model, a trace becomes a [`Flow`] in slots, and a shaper a regulator:
//!
//! ```
//! let shaper = gtbr_traffic::Shaper::parse("tbf rate 0.5mbit burst 5kb latency 70ms")?;
//! let model = shaper.model("1ms", 4, 1)?;
//! assert_eq!(model.regulator.increments(), [62, 63, 62, 63]);
//! assert!(model.capacity(&mut |_| {})?.lengths_only_bits > 44.0);
//! # Ok::<(), gtbr_traffic::Error>(())
//! ```

mod compat;
mod device;
mod error;
mod memory;
mod packets;
mod phrase;
mod quantity;
mod series;
mod shaper;
mod slotted;
mod timed;
mod trace;

pub use compat::Choices;
pub use error::{Error, ErrorKind};
pub use packets::{Timeline, TimelineSummary};
pub use quantity::{Rate, Size, SizeUnit, SlotLength, Tick, TimeUnit};
pub use series::Series;
pub use shaper::{Dialect, Reading, Shaper, ShaperList};
pub use slotted::{
    Capacity, Conformance, Fit, FitOptions, Fitted, Flow, Model, SlotBucket, SlotViolation,
    SlotViolation as Violation, Summary,
};
pub use timed::{
    BestPadding, Clock, Leak, LeakBracket, LeakBudget, LeakEffort, MaxDelay, Mtu, Outcome,
    PacketViolation, Padding, PaddingFrontier, PaddingPoint, ShaperCheck, SizeRange, SizeShare,
    Sizing,
};
#[doc(hidden)]
pub use trace::RowSizes;
pub use trace::{Column, Filter, Format, Preview, Row, RowOptions, Skipped, TimeKind, Trace};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct TrafficReadme;
