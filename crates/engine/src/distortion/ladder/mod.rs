//! A real video: from its files and a bucket to a plan.
//!
//! ```text
//! files ─ columns ─ table ─ video ──┬─ plan ─ report
//!           supply, clock ─ tokens ─┘
//! ```

mod clock;
mod columns;
mod files;
mod fraction;
mod plan;
mod question;
mod report;
mod supply;
mod table;
mod tokens;
mod video;

pub use self::clock::{VIDEO_FPS, VIDEO_SLOT};
pub use self::columns::Metric;
pub use self::files::{
    BETTER, ENCODING_COLUMN, LADDER_COLUMN, LADDER_FILTERS, LADDER_UNIT, OF_THE_LADDER, Part,
    QUALITY_COLUMN,
};
pub use self::plan::{CHUNK, GOAL, PlanVideo};
pub use self::question::{Question, Topic};
pub use self::report::{Impasse, Planned, Single, VideoReport};
pub use self::supply::{
    BUCKET, BucketKind, VBV_BUFFER, VBV_RATE, VBV_START, VIDEO_DEPTH, VIDEO_RATE, VIDEO_START,
};
pub(crate) use self::video::VideoCache;
