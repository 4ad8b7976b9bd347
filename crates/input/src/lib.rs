//! The text forms of Token Bucket Entropy: numbers, lists, links and encoded flows.
//!
//! ```
//! let link: gtbr_input::Link = "#v=1&r=6,3,3,0&b=6x3".parse()?;
//! assert_eq!(link.regulator()?.depths(), [6, 6, 6]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod flow;
mod link;
mod list;
mod packed;
mod scenario;

pub use link::{Link, LinkError};
pub use list::{List, NumberError, whole_number};
pub use scenario::{Field, ScenarioError};

/// The start of a user's text, short enough to quote in a message.
fn excerpt(text: &str) -> String {
    match text.char_indices().nth(24) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.to_owned(),
    }
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct InputReadme;
