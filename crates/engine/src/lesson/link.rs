//! A lesson's keys in a link. They stay in it while other views are open, so that nothing is lost.

use gtbr_input::Link;

use super::{Lesson, LessonError};

/// The lesson's text.
pub const LESSON: &str = "lesson";
/// The open step of the lesson, and of the tour, from 1.
pub const LESSON_STEP: &str = "at";
pub const TOUR_STEP: &str = "step";
/// A choice that is made already, from 1. The page reads it but never writes it.
pub const GUESS: &str = "guess";
/// Present while the lesson is being written.
pub const EDIT: &str = "edit";

/// What belongs to the page around a step, and not to the step's view.
const AROUND_A_STEP: [&str; 6] = [LESSON, LESSON_STEP, TOUR_STEP, EDIT, "mode", "title"];

impl Lesson {
    /// The lesson in `link`, or an empty one.
    ///
    /// # Errors
    /// If its text is not a lesson of a known version, or is past a limit.
    pub fn from_link(link: &Link) -> Result<Self, LessonError> {
        link.get(LESSON).map_or_else(|| Ok(Self::default()), str::parse)
    }
}

/// The view in `page`, as a step keeps it.
pub fn step_view(page: &Link) -> Link {
    let mut view = page.clone();
    AROUND_A_STEP.into_iter().chain([GUESS]).for_each(|key| view.remove(key));
    view
}

/// A step's `view` as a whole page, from which the lesson in `page` can be taken up again.
pub fn whole_page(view: &Link, page: &Link) -> Link {
    with_keys(step_view(view), page, &AROUND_A_STEP)
}

/// `page` as others should get it: with no vote, and with a lesson only if that is what it shows.
pub fn for_others(page: &Link) -> Link {
    if page.get("view") != Some("lesson") {
        let mut link = page.clone();
        [LESSON, LESSON_STEP, GUESS, EDIT].into_iter().for_each(|key| link.remove(key));
        return link;
    }
    // Each step has a scenario of its own, and every character counts in a QR code.
    let mut link =
        with_keys(Link::default(), page, &["view", "mode", "title", LESSON_STEP, LESSON]);
    if page.get(EDIT).is_some() {
        link.remove(LESSON_STEP);
    }
    link
}

fn with_keys(mut link: Link, from: &Link, keys: &[&str]) -> Link {
    for key in keys {
        from.get(key).inspect(|&text| link.set(key, text));
    }
    link
}
