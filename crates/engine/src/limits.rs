//! What the views that show every token, state or packet can draw.

use gtbr_core::limits::Limit;

const DRAWN: &str = "This view draws every one of them, so choose a smaller regulator.";

pub static CLASSROOM_SLOTS: Limit = Limit::new(64, "slots to show one by one", DRAWN);
pub static CLASSROOM_TOKENS: Limit = Limit::new(128, "tokens at hand to show one by one", DRAWN);
pub static CLASSROOM_TOKEN_BITS: Limit = Limit::new(64, "bits per token to show one by one", DRAWN);
pub static LISTED_FLOWS: Limit = Limit::new(2_000, "flows to list", DRAWN);
pub static SAMPLED_FLOWS: Limit = Limit::new(10_000, "flows to sample", "Sample fewer.");
