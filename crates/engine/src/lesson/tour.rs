//! The guided tour, and how a link names its steps.

use gtbr_input::Link;

use super::Lesson;
use crate::key::{Keys, Number};

/// The open step, from 1.
pub const TOUR_STEP: &str = "stop";
/// Stored links number the steps of a tour of six with this key.
pub(super) const STORED_STEP: &str = "step";
/// For each of those six, today's step on the same subject.
const STORED_STEPS: [u64; 6] = [1, 2, 3, 4, 5, 6];

impl Lesson {
    /// The guided tour. The browser tests check each of its answers against its exhibit.
    pub fn tour() -> Self {
        include_str!("tour.txt").parse().expect("a test reads the tour")
    }
}

/// The step that `keys` open in a tour of so many `steps`, from 1.
pub fn open_tour_step(keys: impl Keys, steps: u64) -> Result<u64, String> {
    let step = |key, most| Number::new(key, "Step", 1).between(1, most).get(keys);
    match (keys.text(TOUR_STEP), keys.text(STORED_STEP)) {
        (None, Some(_)) => {
            step(STORED_STEP, STORED_STEPS.len() as u64).map(|it| STORED_STEPS[it as usize - 1])
        }
        _ => step(TOUR_STEP, steps),
    }
}

pub fn turn_tour_to(link: &mut Link, step: u64) {
    link.remove(STORED_STEP);
    link.set(TOUR_STEP, step.to_string());
}
