//! Real shapers and real traces.

mod columns;
mod file_choices;
mod filter;
pub(super) mod notes;
mod shaper;
pub(super) mod shaper_text;
mod source;
mod standing;
mod trace;

pub(super) use self::shaper::ShaperView;
pub(super) use self::trace::TraceView;
