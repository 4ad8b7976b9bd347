use std::str::FromStr;

use gtbr_core::limits::TooLarge;
use gtbr_input::{Link, LinkError, whole_number};

use super::{EXHIBIT, Lesson, LessonStep, Numeric, QUANTITY, Quantity, Ranges, VARIED};
use crate::key::Choice;
use crate::limits::{LESSON_BYTES, LESSON_CHOICES, LESSON_FILE_BYTES, LESSON_STEPS};

const VERSION: u64 = 2;
const HEADER: &str = "lesson version";
const FIELDS: [&str; 11] = [
    HEADER, "title", "step", "label", "view", "show", "text", "question", "choice", "right",
    "answer",
];
/// In version 1, an indented line that starts with one of these words goes on with the line above.
const FIELDS_OF_VERSION_2: [&str; 8] =
    ["homework", "slots", "rate", "depth", "fixed", "ask", "within", "length"];

/// Why a text or a file is not a lesson.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum LessonError {
    #[error(
        "This is not a lesson. A lesson starts with the line “{HEADER}: 1” or “{HEADER}: {VERSION}”."
    )]
    NotALesson,
    #[error("The file is not in UTF-8 or UTF-16. Save it again as plain text in UTF-8.")]
    Encoding,
    #[error(
        "The lesson has version {0}, but this release reads up to version {VERSION}. Open it in a later \
         release; in a browser, reload the page."
    )]
    LaterVersion(u64),
    #[error("Line {0} of the lesson: {1}")]
    AtLine(usize, LineFault),
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
}

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum LineFault {
    #[error(
        "“{0:.30}” does not start with a field, such as “step:” or “text:”. To go on with the \
         line above, indent it."
    )]
    NoField(String),
    #[error("“{0}:” belongs to a step. Put a “step:” line above it.")]
    OutsideStep(&'static str),
    #[error("“{0}:” belongs at the top, above the first step.")]
    InsideStep(&'static str),
    #[error("“{0}:” is given twice. Remove one.")]
    Repeated(&'static str),
    #[error("“{0}:” needs a regulator. Give the step a “view:” line with a link.")]
    NoView(&'static str),
    #[error("“view:” has no link. Give it one, or remove the line for a step of text alone.")]
    EmptyView,
    #[error("A step cannot show the tour or another lesson. Link to another view.")]
    LessonInLesson,
    #[error("“{0:.30}” cannot be {1}. Use one of: {2}.")]
    NoSuchName(String, &'static str, String),
    #[error("“{0}:” needs “{HEADER}: 2” in the first line.")]
    NeedsVersion2(&'static str),
    #[error("“{0}:” goes with “{1}”. Add that line, or remove this one.")]
    OnlyWith(&'static str, &'static str),
    #[error("A step asks for a number or offers choices, but not both.")]
    NumberAndChoices,
    #[error("{0}")]
    BadValue(String),
    #[error(
        "“right:” takes the number of a choice, counted from 1. It is “{0:.30}”, and the number \
         of choices is {1}."
    )]
    NoSuchChoice(String, usize),
    #[error(transparent)]
    Link(#[from] LinkError),
}

/// One field with its value, which may have gone on over several lines.
struct LessonLine {
    number: usize,
    field: &'static str,
    value: String,
}

impl LessonLine {
    fn error(&self, fault: LineFault) -> LessonError {
        LessonError::AtLine(self.number, fault)
    }

    fn parse<T, E: ToString>(&self, parse: fn(&str) -> Result<T, E>) -> Result<T, LessonError> {
        parse(&self.value).map_err(|cause| self.error(LineFault::BadValue(cause.to_string())))
    }

    /// One of the `names`, each of which is something that can be `done`.
    fn named<T: Copy>(&self, names: &Choice<T>, done: &'static str) -> Result<T, LessonError> {
        let known = names.options.iter().find(|it| it.1.eq_ignore_ascii_case(&self.value));
        let fault = || LineFault::NoSuchName(self.value.clone(), done, names.texts().join(", "));
        known.map(|option| option.0).ok_or_else(|| self.error(fault()))
    }
}

impl Lesson {
    /// Reads a file in UTF-8, or in UTF-16 with its byte-order mark.
    ///
    /// # Errors
    /// If it has another encoding, is past a limit, or is not a lesson of a known version.
    pub fn from_file(bytes: &[u8]) -> Result<Self, LessonError> {
        LESSON_FILE_BYTES.check(bytes.len())?;
        let utf16 = |rest: &[u8], unit: fn([u8; 2]) -> u16| {
            let (pairs, odd) = rest.as_chunks();
            let text = char::decode_utf16(pairs.iter().copied().map(unit)).map(Result::ok);
            text.collect::<Option<String>>().filter(|_| odd.is_empty())
        };
        let text = match bytes {
            [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
            [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
            _ => String::from_utf8(bytes.to_vec()).ok(),
        };
        text.filter(|text| !text.contains('\0')).ok_or(LessonError::Encoding)?.parse()
    }
}

impl FromStr for Lesson {
    type Err = LessonError;

    fn from_str(text: &str) -> Result<Self, LessonError> {
        LESSON_BYTES.check(text.len())?;
        let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
        let lines = fields(&text, version(&text)?)?;
        let mut parts = lines.chunk_by(|_, next| next.field != "step");
        let mut lesson = head(parts.next().unwrap_or_default())?;
        LESSON_STEPS.check(parts.clone().count())?;
        lesson.steps = parts.map(step).collect::<Result<_, _>>()?;
        // Escapes can make its links longer than they were typed, and it must open once saved.
        LESSON_BYTES.check(lesson.to_string().len())?;
        Ok(lesson)
    }
}

fn field_of(line: &str) -> Option<(&'static str, &str)> {
    let (name, value) = line.split_once(':')?;
    let field = FIELDS
        .into_iter()
        .chain(FIELDS_OF_VERSION_2)
        .find(|field| field.eq_ignore_ascii_case(name.trim()))?;
    Some((field, value.trim()))
}

/// This comes first, as a later version may have fields that this one does not know.
fn version(text: &str) -> Result<u64, LessonError> {
    let header = text.trim_start().lines().next().and_then(field_of);
    match header.map(|(field, value)| (field, value.parse())) {
        Some((HEADER, Ok(known @ 1..=VERSION))) => Ok(known),
        Some((HEADER, Ok(later))) if later > VERSION => Err(LessonError::LaterVersion(later)),
        _ => Err(LessonError::NotALesson),
    }
}

fn fields(text: &str, version: u64) -> Result<Vec<LessonLine>, LessonError> {
    let mut lines = Vec::<LessonLine>::new();
    for (number, line) in (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty()) {
        let is_indented = line.starts_with(char::is_whitespace);
        // No line goes on with the header, whose value is read by now.
        let above = lines.last_mut().filter(|above| is_indented && above.field != HEADER);
        let is_known = |field| version >= 2 || FIELDS.contains(&field);
        match (field_of(line), above) {
            (Some((field, value)), _) if is_known(field) => {
                lines.push(LessonLine { number, field, value: value.to_owned() });
            }
            (_, Some(above)) => append(&mut above.value, ' ', line.trim()),
            (Some((field, _)), None) => {
                return Err(LessonError::AtLine(number, LineFault::NeedsVersion2(field)));
            }
            (None, None) => {
                return Err(LessonError::AtLine(number, LineFault::NoField(line.to_owned())));
            }
        }
    }
    Ok(lines)
}

fn append(text: &mut String, between: char, more: &str) {
    if !text.is_empty() {
        text.push(between);
    }
    text.push_str(more);
}

fn check_repeats(lines: &[LessonLine]) -> Result<(), LessonError> {
    let mut seen = Vec::new();
    for line in lines.iter().filter(|line| !["text", "choice", "answer"].contains(&line.field)) {
        if seen.contains(&line.field) {
            return Err(line.error(LineFault::Repeated(line.field)));
        }
        seen.push(line.field);
    }
    Ok(())
}

/// `lines` are those above the first step.
fn head(lines: &[LessonLine]) -> Result<Lesson, LessonError> {
    check_repeats(lines)?;
    let (mut title, mut is_homework, mut ranges) = (String::new(), false, Ranges::default());
    let varied = |line: &LessonLine| VARIED.iter().position(|it| it.name == line.field);
    for line in lines {
        match (line.field, varied(line)) {
            (HEADER, _) => {}
            ("title", _) => title.clone_from(&line.value),
            ("homework", _) => is_homework = line.parse(yes_or_no)?,
            (_, Some(index)) => ranges.0[index] = Some(line.parse(str::parse)?),
            (field, None) => return Err(line.error(LineFault::OutsideStep(field))),
        }
    }
    if let Some(line) = lines.iter().find(|line| varied(line).is_some() && !is_homework) {
        return Err(line.error(LineFault::OnlyWith(line.field, "homework: yes")));
    }
    ranges.check()?;
    Ok(Lesson { title, homework: is_homework.then_some(ranges), steps: Vec::new() })
}

/// `lines` start with the step's own.
fn step(lines: &[LessonLine]) -> Result<LessonStep, LessonError> {
    check_repeats(lines)?;
    let find = |field| lines.iter().find(|line| line.field == field);
    let mut step = LessonStep::default();
    for line in lines {
        let value = line.value.clone();
        match line.field {
            "step" => step.title = value,
            "label" => step.label = value,
            "view" => step.view = Some(view(&value).map_err(|fault| line.error(fault))?),
            "show" => step.exhibit = Some(line.named(&EXHIBIT, "shown")?),
            "fixed" => step.is_fixed = line.parse(yes_or_no)?,
            "text" => append(&mut step.text, '\n', &value),
            "question" => step.question = value,
            "choice" => step.choices.extend((!value.is_empty()).then_some(value)),
            "right" | "ask" | "within" | "length" => {}
            "answer" => append(&mut step.answer, '\n', &value),
            field => return Err(line.error(LineFault::InsideStep(field))),
        }
    }
    if let Some(line) = find("show").or(find("ask")).filter(|_| step.view.is_none()) {
        return Err(line.error(LineFault::NoView(line.field)));
    }
    step.numeric = numeric(lines)?;
    let choices = step.choices.len();
    if let Some(line) = find("ask").filter(|_| choices > 0) {
        return Err(line.error(LineFault::NumberAndChoices));
    }
    LESSON_CHOICES.check(choices)?;
    if let Some(line) = find("right") {
        let number = line.value.parse().ok().filter(|number| (1..=choices).contains(number));
        let no_such_choice = || line.error(LineFault::NoSuchChoice(line.value.clone(), choices));
        step.right = Some(number.ok_or_else(no_such_choice)? - 1);
    }
    for text in [&mut step.text, &mut step.answer] {
        text.truncate(text.trim_end().len());
    }
    Ok(step)
}

fn view(address: &str) -> Result<Link, LineFault> {
    let link: Link = address.parse()?;
    match link.get("view") {
        _ if address.is_empty() => Err(LineFault::EmptyView),
        Some("tour" | "lesson") => Err(LineFault::LessonInLesson),
        _ => Ok(link),
    }
}

fn numeric(lines: &[LessonLine]) -> Result<Option<Numeric>, LessonError> {
    let find = |field| lines.iter().find(|line| line.field == field);
    let only_with =
        |line: &LessonLine, other| Err(line.error(LineFault::OnlyWith(line.field, other)));
    let Some(ask) = find("ask") else {
        return find("within").or(find("length")).map_or(Ok(None), |line| only_with(line, "ask:"));
    };
    let mut numeric = Numeric::new(ask.named(&QUANTITY, "asked")?);
    if let Some(line) = find("within") {
        numeric.tolerance = line.parse(str::parse)?;
    }
    match (find("length"), numeric.quantity == Quantity::Probability) {
        (Some(line), true) => numeric.length = line.parse(whole_number)?,
        (Some(line), false) => return only_with(line, "ask: probability"),
        (None, true) => return only_with(ask, "length:"),
        (None, false) => {}
    }
    Ok(Some(numeric))
}

fn yes_or_no(text: &str) -> Result<bool, String> {
    match text.to_ascii_lowercase().as_str() {
        "yes" => Ok(true),
        "no" => Ok(false),
        _ => Err(format!("Write yes or no, and not “{text:.30}”.")),
    }
}
