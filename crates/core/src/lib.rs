#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod arrivals;
mod code;
mod count;
mod error;
pub mod leak;
pub mod limits;
mod long_run;
mod occupancy;
mod overflow;
mod policy;
mod recursion;
mod regulator;
mod row;
mod scaled;
mod sender;
mod stage;
mod utility;

pub use code::{Code, CodeError, Packet};
pub use error::{Error, Violation};
pub use long_run::LongRun;
pub use num_bigint::BigUint;
pub use occupancy::Occupancy;
pub use policy::Policy;
pub use regulator::{Regulator, Step};
pub use sender::Sender;
pub use stage::{Stage, State};
pub use utility::Utility;

/// The greatest number from `low` to `high` that `holds`, given that all up to it do.
fn bisect(mut low: u64, mut high: u64, holds: impl Fn(u64) -> bool) -> u64 {
    while low < high {
        let middle = high - (high - low) / 2;
        if holds(middle) {
            low = middle;
        } else {
            high = middle - 1;
        }
    }
    low
}
