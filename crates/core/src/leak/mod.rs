//! What real packets can hide in their sizes and times, and the padding that limits it.
//!
//! The paper's model sends one packet in each slot. Here any number may leave at any time,
//! with sizes from a [`SizeSet`]. Figures are in bits for each byte that the bucket earns,
//! so multiplying by its rate in bytes a second gives bits a second.
//!
//! ```
//! use gtbr_core::leak::{LeakEffort, SizeSet, TimedChannel};
//!
//! // Ethernet frames at 1 Mbit/s, which is 125 bytes in each tick of a 1 ms clock.
//! let frames = SizeSet::new(60..=1514).unwrap();
//! assert_eq!(format!("{:.1}", 125_000.0 * frames.bits_per_byte()), "9063.7");
//!
//! let timed = TimedChannel::new(&frames, 1600, (125, 1)).unwrap().bracket(LeakEffort::Thorough);
//! assert_eq!(format!("{:.1}", 125_000.0 * timed.lower), "11505.8");
//! assert_eq!(format!("{:.1}", 125_000.0 * timed.upper), "11505.8");
//! ```

mod bracket;
mod channel;
mod closed_form;
mod iteration;
mod lattice;
mod padding;
mod plan;
mod runs;
mod sizes;
mod timed;

pub use bracket::LeakBracket;
pub use channel::TimedChannel;
pub use padding::{PaddingChoice, SizeHistogram};
pub use sizes::SizeSet;
pub use timed::LeakEffort;
