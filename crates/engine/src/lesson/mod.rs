//! A lesson: views of the page in order, each with a few sentences and perhaps a question.
//!
//! Its one form is a text of `field: value` lines, which is both its file and its key in a link.
//! Each version of that text opens in every later release. A homework is a lesson that students
//! answer under their names, each in a variant, and hand in to be marked.

mod exercise;
mod exhibit;
mod hand_in;
mod link;
mod marking;
mod marks;
mod numeric;
mod read;
mod solution;
mod tour;
mod variants;
mod write;

use crc::{CRC_32_ISO_HDLC, Crc};
use gtbr_input::Link;

pub use self::exercise::Exercise;
pub use self::exhibit::{EXHIBIT, Exhibit};
pub use self::hand_in::{HandIn, HandInError, check_name};
pub use self::link::{
    CAME_FROM, DESK, EDIT, GUESS, LESSON, LESSON_STEP, for_others, for_the_address_bar, shortened,
    step_view, whole_page, with_own_answer,
};
pub use self::marking::{Mark, Source};
pub use self::marks::{Graded, LeftOut, Marks, Student, Tally, Verdict};
pub use self::numeric::{Numeric, QUANTITY, Quantity, Tolerance};
pub use self::read::{LessonError, LineFault};
pub use self::solution::{Solution, Solve};
pub use self::tour::{TOUR_STEP, open_puzzle, open_tour_step, turn_to_puzzle, turn_tour_to};
pub use self::variants::{Ranges, Span, VARIED, Variant, plain_name};

/// The CRC-32 of zlib.
static CHECKSUM: Crc<u32> = Crc::<u32>::new(&CRC_32_ISO_HDLC);

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Lesson {
    pub title: String,
    /// If it is a homework, the ranges of its variants.
    pub homework: Option<Ranges>,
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
    /// Whether it keeps its own regulator in every variant.
    pub is_fixed: bool,
    pub text: String,
    pub question: String,
    /// It takes the place of the choices.
    pub numeric: Option<Numeric>,
    pub choices: Vec<String>,
    /// An index into `choices`. A poll has none.
    pub right: Option<usize>,
    /// What is said once the question is answered.
    pub answer: String,
}

impl LessonStep {
    /// Whether the step keeps its view back until the student has answered.
    pub fn asks(&self) -> bool {
        !self.question.is_empty() || !self.choices.is_empty() || self.numeric.is_some()
    }
}
