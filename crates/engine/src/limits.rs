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
/// A lesson within its limit, in UTF-16.
pub static LESSON_FILE_BYTES: Limit = Limit::new(
    2 * LESSON_BYTES.max() + 2,
    "bytes for a lesson's file",
    "Check that it is the right file.",
);
pub static LESSON_STEPS: Limit =
    Limit::new(50, "steps in the lesson", "Split it into two lessons.");
pub static LESSON_CHOICES: Limit = Limit::new(8, "choices for one question", "Remove some.");

pub static VARIANTS: Limit = Limit::new(1_000, "variants of the homework", "Use shorter ranges.");
pub static QUESTION_STATES: Limit =
    Limit::new(1_000_000, "reachable states for a question", "Use a smaller regulator.");
pub static QUESTION_SEARCH_SLOTS: Limit =
    Limit::new(16, "slots for a question on the optimum", "Use fewer slots.");
pub static QUESTION_FRAMES: Limit =
    Limit::new(64, "frames for a question", "The question lists them all, so use fewer slots.");
pub static QUESTION_COUNT_DIGITS: Limit =
    Limit::new(15, "digits in the number of flows", "Ask for the utility, or use fewer tokens.");
pub static NAME_LETTERS: Limit = Limit::new(80, "letters in the name", "Shorten it.");
pub static PRINTED_NAMES: Limit = Limit::new(500, "names to print for", "Print them in parts.");
pub static HAND_IN_BYTES: Limit =
    Limit::new(20_000_000, "bytes of hand-ins", "Leave out attachments, or mark them in parts.");
pub static HAND_INS: Limit = Limit::new(10_000, "hand-ins", "Mark them in parts.");
