//! What goes between the page and the worker.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::calculator::{CountFlows, Inspect, Summarize, Survey};
use crate::classroom::{ListFlows, Receive, Sample, Transmit, Unfold};
use crate::search::{CheckClaims, Optimize, Recompute, Sweep};
use crate::traffic::{CheckTrace, FitTrace, MeasureShaper, ReadShaper, ReadTrace};
use crate::{Context, Failure};

/// A question for the worker.
pub trait Task: Into<Request> + Clone + PartialEq + Send + Sync + 'static {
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
    ($($task:ident),* $(,)?) => {
        /// Any one of the tasks.
        #[derive(Serialize, Deserialize)]
        pub enum Request {
            $($task($task)),*
        }

        $(impl From<$task> for Request {
            fn from(task: $task) -> Self {
                Self::$task(task)
            }
        })*

        impl Request {
            pub(crate) fn run(self, context: &mut Context) -> Result<Vec<u8>, Failure> {
                match self {
                    $(Self::$task(task) => task.run(context).map(|answer| encode(&answer))),*
                }
            }
        }
    };
}

requests! {
    Summarize, CountFlows, Inspect, Survey,
    Sample, Unfold, ListFlows, Transmit, Receive,
    Optimize, Sweep, Recompute, CheckClaims,
    ReadShaper, MeasureShaper, ReadTrace, CheckTrace, FitTrace,
}
