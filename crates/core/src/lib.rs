//! How much information a flow can carry through a token bucket regulator.
#![no_std]

extern crate alloc;

mod count;
mod error;
pub mod limits;
mod overflow;
mod recursion;
mod regulator;
mod row;
mod scaled;
mod utility;

pub use error::{Error, Violation};
pub use num_bigint::BigUint;
pub use regulator::{Regulator, Step};
pub use utility::Utility;
