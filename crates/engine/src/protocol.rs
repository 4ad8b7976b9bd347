//! What goes between the page and the worker.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::calculator::{CountFlows, Inspect, Summarize, Survey};
use crate::classroom::{ListFlows, Receive, Sample, Transmit, Unfold};
use crate::search::{CheckClaims, Optimize, Recompute, Sweep};
use crate::traffic::{CheckTrace, FitTrace, MeasureShaper, ReadShaper, ReadTrace};
use crate::{Context, Failure};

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

/// The worker's messages about one task, the last of which is its answer or an error.
#[derive(Debug, Serialize, Deserialize)]
pub enum Reply {
    /// The share of the work that is done.
    Progress(f64),
    /// An encoded answer that a later one will improve on.
    Partial(Vec<u8>),
    Done(Vec<u8>),
    Failed(String),
    /// The worker itself failed, so the same task may succeed another time.
    Crashed(String),
}

pub fn encode(value: &impl Serialize) -> Vec<u8> {
    postcard::to_allocvec(value).expect("plain data always encodes")
}

pub fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, String> {
    postcard::from_bytes(bytes)
        .map_err(|_| "The page and its worker do not match. Reload the page.".to_owned())
}

macro_rules! requests {
    ($request:ident in $lane:ident: $($task:ident),* $(,)?) => {
        #[derive(Serialize, Deserialize)]
        pub enum $request {
            $($task($task)),*
        }

        impl Request for $request {
            const LANE: Lane = Lane::$lane;

            fn run(self, context: &mut Context) -> Result<Vec<u8>, Failure> {
                match self {
                    $(Self::$task(task) => task.run(context).map(|answer| encode(&answer))),*
                }
            }
        }

        $(impl Routed for $task {
            type Request = $request;

            fn into_request(self) -> $request {
                $request::$task(self)
            }
        })*
    };
}

requests! {
    CoreRequest in Core:
    Summarize, CountFlows, Inspect, Survey,
    Sample, Unfold, ListFlows, Transmit, Receive,
}

requests! {
    ExtrasRequest in Extras:
    Optimize, Sweep, Recompute, CheckClaims,
    ReadShaper, MeasureShaper, ReadTrace, CheckTrace, FitTrace,
}
