//! Real shapers and real traces.

pub(crate) mod allowance;
mod automatic;
mod cache;
mod choose;
mod leak;
mod padded;
mod padding;
mod question;
mod rows;
mod shaper;
mod slot_check;
mod slot_model;
mod stamp;
mod timed_check;

pub use self::allowance::{AGAINST, Against, BLOCK, DEPTH, RATE, START, move_bucket_to_scenario};
pub(crate) use self::cache::TraceCache;
pub use self::choose::{CHOOSE, ChooseShaper, Chosen, MAX_DELAY};
pub use self::leak::{CEILINGS, CLOCK, LeakCurve, LeakReport, MeasureLeak, PAD, SIZES, SweepLeak};
pub use self::padded::{PADDED, padding_rule};
pub use self::padding::{BUDGET, FindPadding, WeighPaddings};
pub(crate) use self::question::open_on_shaper;
pub use self::question::{Check, TraceLink};
pub use self::rows::{
    FILTERS, FORMAT, FRAME_RATE, MTU, OF_THE_FILE, ReadTrace, Rows, SIZE_COLUMN, SIZE_UNIT,
    SuggestFilters, TIME_COLUMN, TIME_KIND, TIME_UNIT, filters_in,
};
pub use self::shaper::{
    CBS, CIR, DIALECT, IS_LINE, LINE, PICK, ReadShaper, ShaperReading, ShaperText,
};
pub use self::slot_check::{BIN, CheckTrace, Checked, FIT, FIT_TOKEN_BYTES, FitTrace, PERIOD};
pub use self::slot_model::{
    CutIntoSlots, HORIZON, MeasureSlots, SLOT_LENGTH, Slotted, TOKEN_BYTES,
};
pub use self::stamp::{FileStamp, OWN};
pub use self::timed_check::{CheckPackets, PacketsChecked};
