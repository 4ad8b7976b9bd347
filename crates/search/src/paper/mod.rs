//! Gore and Karandikar's "Entropy-optimal Generalized Token Bucket Regulator",
//! checked by computation: its [`table`], and its claims in a [`Survey`].

mod check;
mod claim;
mod survey;
mod table;

pub use claim::Claim;
pub use survey::{Cases, Counterexample, Finding, Survey, Verdict};
pub use table::{Figure, TableRow, table};
