//! What a task is, and how a link asks for one.

use gtbr_input::Link;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::Context;

/// Why a task has no answer, as a message for the user.
pub type Failure = Box<dyn std::error::Error>;

/// What a link asks for. This only reads keys: it is cheap, and the page does it at every edit.
pub trait FromLink: Sized {
    fn from_link(link: &Link) -> Result<Self, Failure>;
}

/// There are two workers, so that the first result waits for less to load,
/// and so that plots can be computed during a search.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Lane {
    Core,
    Extras,
}

/// Any one of a lane's tasks.
pub trait Request: Serialize + DeserializeOwned {
    const LANE: Lane;

    /// The encoded answer.
    fn run(self, context: &mut Context) -> Result<Vec<u8>, Failure>;
}

/// A task's way to its worker.
pub trait Routed {
    type Request: Request;

    fn into_request(self) -> Self::Request;
}

/// A question for a worker.
pub trait Task: Routed + Clone + PartialEq + Send + Sync + 'static {
    type Answer: Serialize + DeserializeOwned + Send + Sync + 'static;

    /// Roughly how long the worker may need, so that a link cannot start long work unasked.
    /// Work that will be refused takes no time.
    fn seconds(&self) -> f64 {
        0.0
    }

    fn run(self, context: &mut Context) -> Result<Self::Answer, Failure>;
}
