//! What goes between the page and the worker.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::bulk::{TabulateCases, TabulatePmfs};
use crate::calculator::{CountFlows, DrawFlow, FollowSender, Inspect, RunForEver, Summarize};
use crate::classroom::{ListFlows, Receive, SampleFlows, Transmit, Unfold};
use crate::distortion::{Hide, PlanVideo, ShareTokens, SweepHiding};
use crate::lesson::{Mark, Solve};
use crate::search::{CheckClaims, Optimize, Recompute, Reshare, Sweep};
use crate::traffic::{
    CheckPackets, CheckTrace, ChooseShaper, CutIntoSlots, FindPadding, FitTrace, MeasureLeak,
    MeasureSlots, ReadShaper, ReadTrace, SuggestFilters, SweepLeak, WeighPaddings,
};
use crate::{Context, Failure, Lane, Request, Routed, Task};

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
    Summarize, DrawFlow, Inspect, FollowSender, RunForEver,
}

requests! {
    ExtrasRequest in Extras:
    CountFlows, SampleFlows, Unfold, ListFlows, Transmit, Receive, Solve, Mark,
    Optimize, Reshare, Sweep, Recompute, CheckClaims, TabulateCases, TabulatePmfs,
    ShareTokens, Hide, SweepHiding, PlanVideo,
    ReadShaper, MeasureLeak, SweepLeak, FindPadding, WeighPaddings, CutIntoSlots, MeasureSlots,
    ReadTrace, SuggestFilters, CheckPackets, ChooseShaper, CheckTrace, FitTrace,
}
