//! The work that the page of Token Bucket Entropy hands to its workers.
//!
//! Each [`Task`] is a question whose answer is no larger than a view can show. The page and the
//! workers are always built together, so nothing here is a stable interface.
#![allow(missing_docs, reason = "private to the page; fields are explained where names fall short")]

mod bins;
pub mod calculator;
pub mod classroom;
mod protocol;
pub mod search;
mod session;
pub mod traffic;

pub use bins::Bins;
pub use protocol::{
    CoreRequest, ExtrasRequest, Lane, Reply, Request, Routed, Task, decode, encode,
};
pub use session::{Context, Session};

/// Why a task has no answer. The page shows its text.
pub type Failure = Box<dyn std::error::Error>;
