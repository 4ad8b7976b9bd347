//! The one way from a link to an answer, for the page of Token Bucket Entropy and its command.
//!
//! ```text
//! flags ─┐
//!        ├─ Link ─ FromLink ─ Task ─ run ─ answer ─┬─ text or JSON
//! page ──┘                                         └─ view
//! ```
//!
//! A [`Task`] is a question whose answer is no larger than a view can show. The page, its workers
//! and the command are always built together, so **nothing here is a stable interface**.
#![allow(missing_docs, reason = "internal; fields are explained where names fall short")]
#![allow(clippy::missing_errors_doc, reason = "internal; every error is a message for the user")]

mod bins;
pub mod bulk;
pub mod calculator;
pub mod classroom;
mod decimals;
pub mod distortion;
mod file;
pub mod key;
pub mod lesson;
pub mod limits;
mod protocol;
pub mod scenario;
pub mod search;
mod session;
mod task;
pub mod traffic;
mod view;

pub use bins::Bins;
pub use decimals::Decimals;
pub use file::{FileId, UserFile};
pub use protocol::{CoreRequest, ExtrasRequest, Reply, decode, encode};
pub use session::{Context, Session};
pub use task::{Failure, FromLink, Lane, Request, Routed, Task};
pub use view::{VIEW, View};
