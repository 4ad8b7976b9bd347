//! The guided tour, and how a link names its steps.

use gtbr_input::Link;

use super::Lesson;
use crate::key::{Keys, Number};

/// The open step, from 1.
pub const TOUR_STEP: &str = "stop";
/// Stored links number six subjects with this key. The last two are the puzzles after the tour.
pub(super) const STORED_STEP: &str = "step";
/// For each of the first four, the tour's step on the same subject.
const STORED_STEPS: [u64; 4] = [2, 4, 8, 9];
const PUZZLES: u64 = 2;

impl Lesson {
    /// The guided tour. The browser tests check each of its answers against its exhibit.
    pub fn tour() -> Self {
        include_str!("tour.txt").parse().expect("a test reads the tour")
    }

    /// Two further steps, for those who have finished the tour.
    pub fn puzzles() -> Self {
        include_str!("puzzles.txt").parse().expect("a test reads the puzzles")
    }
}

fn stored_step(keys: impl Keys) -> Option<Result<u64, String>> {
    let is_stored = keys.text(TOUR_STEP).is_none() && keys.text(STORED_STEP).is_some();
    let steps = STORED_STEPS.len() as u64 + PUZZLES;
    is_stored.then(|| Number::new(STORED_STEP, "Step", 1).between(1, steps).get(keys))
}

/// The step that `keys` open in a tour of so many `steps`, from 1.
pub fn open_tour_step(keys: impl Keys, steps: u64) -> Result<u64, String> {
    match stored_step(keys).transpose()? {
        Some(stored) => Ok(STORED_STEPS.get(stored as usize - 1).copied().unwrap_or(steps)),
        None => Number::new(TOUR_STEP, "Step", 1).between(1, steps).get(keys),
    }
}

pub fn turn_tour_to(link: &mut Link, step: u64) {
    link.remove(STORED_STEP);
    link.set(TOUR_STEP, step.to_string());
}

/// The puzzle that `keys` open in place of the tour, from 1.
pub fn open_puzzle(keys: impl Keys) -> Option<u64> {
    stored_step(keys)?.ok()?.checked_sub(STORED_STEPS.len() as u64).filter(|&puzzle| puzzle > 0)
}

pub fn turn_to_puzzle(link: &mut Link, puzzle: u64) {
    link.remove(TOUR_STEP);
    link.set(STORED_STEP, (STORED_STEPS.len() as u64 + puzzle).to_string());
}
