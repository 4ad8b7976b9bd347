//! A lesson: views of the page in order, each with a few sentences and perhaps a question.
//!
//! Its one form is a text of `field: value` lines, which is both its file and its key in a link.
//! Version 1 of that text opens in every later release.

mod exhibit;
mod link;
mod read;
mod tour;
mod write;

use gtbr_input::Link;

pub use self::exhibit::{EXHIBIT, Exhibit};
pub use self::link::{
    CAME_FROM, EDIT, GUESS, LESSON, LESSON_STEP, for_others, step_view, whole_page, with_own_answer,
};
pub use self::read::{LessonError, LineFault};
pub use self::tour::{TOUR_STEP, open_puzzle, open_tour_step, turn_to_puzzle, turn_tour_to};

const VERSION: u64 = 1;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Lesson {
    pub title: String,
    pub steps: Vec<LessonStep>,
}

/// An empty text is one that the step does not have.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct LessonStep {
    pub title: String,
    /// A word or two for the row of steps.
    pub label: String,
    /// Without one, the step is text alone.
    pub view: Option<Link>,
    /// One picture of the view's regulator, shown in place of the whole view.
    pub exhibit: Option<Exhibit>,
    pub text: String,
    pub question: String,
    pub choices: Vec<String>,
    /// An index into `choices`. A poll has none.
    pub right: Option<usize>,
    /// What is said once the question is answered.
    pub answer: String,
}

impl LessonStep {
    /// Whether the step keeps its view back until the student has answered.
    pub fn asks(&self) -> bool {
        !self.question.is_empty() || !self.choices.is_empty()
    }
}
