//! The kinds of key in a link. Keys that only the page reads are declared beside their view.

pub(crate) use gtbr_engine::key::{Choice, Flag, Number, Text};
