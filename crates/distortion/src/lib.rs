#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod bucket;
mod budget;
mod error;
mod gaussian;
mod ladder;
pub mod limits;
mod water;

pub use bucket::Bucket;
pub use budget::BestRegulator;
pub use error::Error;
pub use gaussian::{Allocation, Distortion, Gaussian, Hiding, HidingSender};
pub use ladder::{Frame, Goal, Ladder, Plan};

/// A result is proven when its bound is within this share of it.
pub const PROOF_TOLERANCE: f64 = 1e-9;

/// The least bound that proves `cost`.
fn proving_bound(cost: f64) -> f64 {
    cost - PROOF_TOLERANCE * cost.abs()
}
