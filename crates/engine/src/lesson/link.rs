//! A lesson's keys in a link. They stay in it while other views are open, so that nothing is lost.

use gtbr_input::Link;

use super::tour::{STORED_STEP, TOUR_STEP};
use super::{Lesson, LessonError};
use crate::classroom::ANSWER_KEYS;

/// The lesson's text.
pub const LESSON: &str = "lesson";
/// The open step of the lesson, from 1.
pub const LESSON_STEP: &str = "at";
/// A choice that is made already, from 1. The page reads it but never writes it.
pub const GUESS: &str = "guess";
/// Present while the lesson is being written.
pub const EDIT: &str = "edit";
/// What the editor shows in place of the steps: the sheets to print, or the marks.
pub const DESK: &str = "desk";
/// The view that plays the lesson, while one of its steps is open as a whole page.
pub const CAME_FROM: &str = "from";

/// What belongs to the page around a step, and not to the step's view.
const AROUND_A_STEP: [&str; 8] =
    [LESSON, LESSON_STEP, TOUR_STEP, STORED_STEP, EDIT, DESK, "mode", "title"];

impl Lesson {
    /// The lesson in `link`, or an empty one.
    ///
    /// # Errors
    /// If its text is not a lesson of a known version, or is past a limit.
    pub fn from_link(link: &Link) -> Result<Self, LessonError> {
        link.get(LESSON).map_or_else(|| Ok(Self::default()), str::parse)
    }
}

/// The view in `page`, as a step keeps it. A challenge is kept unsolved.
pub fn step_view(page: &Link) -> Link {
    without(&view_alone(page), &ANSWER_KEYS)
}

/// A step's `view` as a whole page, from which the lesson in `page` can be taken up again.
pub fn whole_page(view: &Link, page: &Link) -> Link {
    let mut link = with_keys(view_alone(view), page, &AROUND_A_STEP);
    page.get("view").inspect(|&player| link.set(CAME_FROM, player));
    link
}

/// `page` as others should get it: with nothing answered or solved, and with a lesson only if
/// that is what it shows. A lesson then starts at its first step.
pub fn for_others(page: &Link) -> Link {
    match page.get("view") {
        // Each step has a scenario of its own, and every character counts in a QR code.
        Some("lesson") => with_keys(Link::default(), page, &["view", "mode", "title", LESSON]),
        _ => without(&with_own_answer(page), &ANSWER_KEYS),
    }
}

/// The same for a student who hands in the answer to the challenge in `page`.
pub fn with_own_answer(page: &Link) -> Link {
    without(page, &[LESSON, LESSON_STEP, GUESS, EDIT, DESK, CAME_FROM])
}

/// `link` as a fragment with its lesson packed, so that one that is cut short is refused.
pub fn for_the_address_bar(link: &Link) -> String {
    link.packed(|key, _| key == LESSON)
}

/// The same with other long texts packed too, but only if that saves much.
pub fn shortened(link: &Link) -> String {
    const READABLE: usize = 400;
    const LONG_TEXT: usize = 40;

    let readable = for_the_address_bar(link);
    let packed = (readable.len() > READABLE)
        .then(|| link.packed(|key, text| key == LESSON || text.len() > LONG_TEXT));
    packed.filter(|packed| 5 * packed.len() < 4 * readable.len()).unwrap_or(readable)
}

fn view_alone(page: &Link) -> Link {
    without(&without(page, &AROUND_A_STEP), &[GUESS, CAME_FROM])
}

fn without(link: &Link, keys: &[&str]) -> Link {
    let mut link = link.clone();
    keys.iter().for_each(|key| link.remove(key));
    link
}

fn with_keys(mut link: Link, from: &Link, keys: &[&str]) -> Link {
    for key in keys {
        from.get(key).inspect(|&text| link.set(key, text));
    }
    link
}
