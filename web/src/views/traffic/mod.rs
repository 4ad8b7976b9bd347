//! Real shapers and real traces.

mod columns;
mod notes;
mod shaper;
mod shaper_text;
mod source;
mod trace;

pub(super) use self::shaper::ShaperView;
pub(super) use self::trace::TraceView;
