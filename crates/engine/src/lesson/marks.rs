//! A class's marks, as a table and question by question.

use serde::{Deserialize, Serialize};

use super::{Exercise, Lesson, VARIED};
use crate::bulk::{Row, Value};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Marks {
    pub questions: Vec<Tally>,
    /// In the order of their names.
    pub students: Vec<Student>,
    pub left_out: Vec<LeftOut>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Student {
    pub name: String,
    /// The value of each of [`VARIED`] that the homework varies.
    pub variant: [Option<u64>; 3],
    /// One for each question.
    pub answers: Vec<Graded>,
    /// What further hand-ins under this name would get.
    pub other_totals: Vec<f64>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Graded {
    pub given: String,
    pub right: String,
    pub verdict: Verdict,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Verdict {
    /// From 0 to 1, in hundredths. Any vote in a poll gets 0.
    Scored(f64),
    /// Not a number, or against the rules of the challenge.
    Unreadable,
    Blank,
}

/// How the class answered one question.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Tally {
    pub step: u64,
    pub title: String,
    /// A poll is not.
    pub is_marked: bool,
    /// Each kind of answer, with the number of students who gave it.
    pub counts: Vec<(String, u64)>,
}

/// A hand-in that is not in the table, or a file without one.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct LeftOut {
    pub place: String,
    pub cause: String,
}

impl Graded {
    pub fn mark(&self) -> f64 {
        if let Verdict::Scored(mark) = self.verdict { mark } else { 0.0 }
    }
}

impl Student {
    pub fn total(&self) -> f64 {
        self.answers.iter().fold(0.0, |sum, it| sum + (100.0 * it.mark()).round()) / 100.0
    }

    pub fn note(&self) -> String {
        let totals: Vec<_> = self.other_totals.iter().map(f64::to_string).collect();
        match totals.is_empty() {
            true => String::new(),
            false => format!(
                "Handed in again with other answers, which would get {}.",
                totals.join(" and ")
            ),
        }
    }
}

impl Marks {
    pub(super) fn new(lesson: &Lesson, students: Vec<Student>, left_out: Vec<LeftOut>) -> Self {
        let tally = |(index, (step, asked, exercise)): (usize, (u64, &super::LessonStep, _))| {
            let answers = || students.iter().map(|student| &student.answers[index]);
            let count = |label: &str, is_it: &dyn Fn(&Graded) -> bool| {
                (label.to_owned(), answers().filter(|it| is_it(it)).count() as u64)
            };
            let scored = |label, marks: std::ops::RangeInclusive<f64>| {
                count(
                    label,
                    &|it| matches!(it.verdict, Verdict::Scored(mark) if marks.contains(&mark)),
                )
            };
            let mut counts = match &exercise {
                Exercise::Choice { right } => {
                    Vec::from_iter((0..).zip(&asked.choices).map(|(choice, text)| {
                        let label = if *right == Some(choice) {
                            format!("{text} (right)")
                        } else {
                            text.clone()
                        };
                        count(&label, &|it| it.given == (choice + 1).to_string())
                    }))
                }
                Exercise::Number(..) => {
                    vec![scored("Right", 1.0..=1.0), scored("Wrong", 0.0..=0.0)]
                }
                Exercise::Challenge(_) => vec![
                    scored("The optimum", 1.0..=1.0),
                    scored("Part of the gain", 0.01..=0.99),
                    scored("No gain", 0.0..=0.0),
                ],
            };
            let others = [("Not readable", Verdict::Unreadable), ("No answer", Verdict::Blank)];
            let others = others.map(|(label, verdict)| count(label, &|it| it.verdict == verdict));
            counts.extend(others.into_iter().filter(|&(_, count)| count > 0));
            let is_marked = exercise != Exercise::Choice { right: None };
            Tally { step, title: asked.title.clone(), is_marked, counts }
        };
        Self { questions: lesson.exercises().enumerate().map(tally).collect(), students, left_out }
    }

    /// Each question but a poll is worth one mark.
    pub fn out_of(&self) -> u64 {
        self.questions.iter().filter(|question| question.is_marked).count() as u64
    }

    /// A row for each student.
    pub fn csv(&self) -> String {
        let mut columns = ["name", "total", "out_of"].map(String::from).to_vec();
        columns.extend(VARIED.map(|varied| varied.name.to_owned()));
        for Tally { step, .. } in &self.questions {
            columns.extend(["mark", "answer", "right"].map(|part| format!("step{step}_{part}")));
        }
        let rows = self.students.iter().map(|student| format!("{}\n", self.row(student)));
        format!("{},note\n{}", columns.join(","), rows.collect::<String>())
    }

    fn row(&self, student: &Student) -> Row {
        let text =
            |text: &str| if text.is_empty() { Value::Missing } else { Value::Text(text.into()) };
        let mut row =
            vec![text(&student.name), Value::Real(student.total()), Value::Whole(self.out_of())];
        row.extend(student.variant.map(|value| value.map_or(Value::Missing, Value::Whole)));
        for (question, answer) in self.questions.iter().zip(&student.answers) {
            let mark = if question.is_marked { Value::Real(answer.mark()) } else { Value::Missing };
            row.extend([mark, text(&answer.given), text(&answer.right)]);
        }
        row.push(text(&student.note()));
        Row(row)
    }
}
