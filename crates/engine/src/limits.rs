//! What the classroom's views can draw, and what a lesson can hold.

use gtbr_core::limits::Limit;

const DRAWN: &str = "This view draws every one of them, so choose a smaller regulator.";

pub static CLASSROOM_SLOTS: Limit = Limit::new(64, "slots to show one by one", DRAWN);
pub static CLASSROOM_TOKENS: Limit = Limit::new(128, "tokens at hand to show one by one", DRAWN);
pub static CLASSROOM_TOKEN_BITS: Limit = Limit::new(64, "bits per token to show one by one", DRAWN);
pub static LISTED_FLOWS: Limit = Limit::new(2_000, "flows to list", DRAWN);
pub static SAMPLED_FLOWS: Limit = Limit::new(10_000, "flows to sample", "Sample fewer.");

pub static CHALLENGE_SLOTS: Limit =
    Limit::new(16, "slots for a challenge", "Each slot is set by hand, so use fewer.");

pub static LESSON_BYTES: Limit =
    Limit::new(50_000, "bytes in the lesson", "Shorten it, or split it into two lessons.");
pub static LESSON_STEPS: Limit =
    Limit::new(50, "steps in the lesson", "Split it into two lessons.");
pub static LESSON_CHOICES: Limit = Limit::new(8, "choices for one question", "Remove some.");
