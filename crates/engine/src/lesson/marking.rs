//! From hand-ins to marks. A hand-in holds only answers, so every mark is worked out here.

use std::collections::BTreeMap;

use gtbr_input::Link;
use gtbr_search::PROOF_TOLERANCE_BITS;
use serde::{Deserialize, Serialize};

use super::marks::{Graded, LeftOut, Marks, Student, Verdict};
use super::solution::{Solver, seconds_to_solve};
use super::{Exercise, HandIn, Lesson, Solution, plain_name};
use crate::classroom::Challenge;
use crate::limits::{HAND_IN_BYTES, HAND_INS};
use crate::{Context, Failure, FromLink, Task};

/// A file or a pasted text, with any number of hand-ins among its other words.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Source {
    pub name: String,
    /// Or why it could not be read.
    pub text: Result<String, String>,
}

impl Source {
    /// A code is ASCII, so the file's encoding does not matter.
    pub fn of_file(name: String, bytes: Result<Vec<u8>, String>) -> Self {
        let is_ascii = |byte: &u8| (1..128).contains(byte);
        let text = |bytes: Vec<u8>| bytes.into_iter().filter(is_ascii).map(char::from).collect();
        Self { name, text: bytes.map(text) }
    }

    /// Each with the place where it stands.
    fn hand_ins(&self) -> Vec<(String, Result<HandIn, String>)> {
        let found = self.text.as_deref().map(HandIn::find_all).unwrap_or_default();
        if found.is_empty() {
            let none = "It holds no hand-in. One starts with GTBR1- and ends with -END.";
            return vec![(self.name.clone(), Err(self.text.clone().err().unwrap_or(none.into())))];
        }
        let place = |line| format!("{}, line {line}", self.name);
        found.into_iter().map(|(line, it)| (place(line), it.map_err(|e| e.to_string()))).collect()
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Mark {
    lesson: String,
    sources: Vec<Source>,
}

impl Mark {
    pub fn new(lesson: &Lesson, sources: Vec<Source>) -> Result<Self, Failure> {
        if lesson.homework.is_none() {
            return Err("This lesson is not a homework, so nothing is handed in for it. Use the \
                        one that the students had."
                .into());
        }
        HAND_IN_BYTES
            .check(sources.iter().flat_map(|it| &it.text).map(String::len).sum::<usize>())?;
        Ok(Self { lesson: lesson.to_string(), sources })
    }
}

impl Task for Mark {
    type Answer = Marks;

    fn seconds(&self) -> f64 {
        let texts = self.sources.iter().flat_map(|source| &source.text);
        seconds_to_solve(&self.lesson, texts.map(|text| text.matches("-END").count()).sum())
    }

    fn run(self, context: &mut Context) -> Result<Marks, Failure> {
        let found: Vec<_> = self.sources.iter().flat_map(Source::hand_ins).collect();
        HAND_INS.check(found.len())?;
        let (count, mut left_out) = (found.len(), Vec::new());
        let mut marker = Marker::new(self.lesson.parse()?);
        for (done, (place, hand_in)) in found.into_iter().enumerate() {
            context.progress(done as f64 / count as f64);
            if let Err(cause) = hand_in.and_then(|hand_in| marker.take(hand_in)) {
                left_out.push(LeftOut { place, cause });
            }
        }
        Ok(Marks::new(&marker.lesson, marker.students.into_values().collect(), left_out))
    }
}

/// A variant's exercises with their solutions, or why it has none.
type Key = Result<Vec<(Exercise, Solution)>, String>;

struct Marker {
    lesson: Lesson,
    fingerprint: u32,
    solver: Solver,
    keys: BTreeMap<u64, Key>,
    /// By their plain names.
    students: BTreeMap<String, Student>,
}

impl Marker {
    fn new(lesson: Lesson) -> Self {
        let (fingerprint, solver) = (lesson.fingerprint(), Solver::default());
        Self { lesson, fingerprint, solver, keys: BTreeMap::new(), students: BTreeMap::new() }
    }

    /// Of several hand-ins under one name, the first is the one that counts.
    fn take(&mut self, hand_in: HandIn) -> Result<(), String> {
        let student = self.mark(hand_in)?;
        let Student { name, answers, .. } = &student;
        match self.students.get_mut(&plain_name(name)) {
            None => _ = self.students.insert(plain_name(name), student),
            Some(first) if first.answers == *answers => {
                return Err(format!(
                    "It is a copy of the hand-in of “{name}”, which is marked once."
                ));
            }
            Some(first) => {
                first.other_totals.push(student.total());
                return Err(format!(
                    "“{name}” handed in twice, with different answers. The table has the first, \
                     with a total of {}. This one would get {}.",
                    first.total(),
                    student.total()
                ));
            }
        }
        Ok(())
    }

    fn mark(&mut self, HandIn { lesson, name, answers }: HandIn) -> Result<Student, String> {
        let index = self.lesson.ranges().index_for(&name);
        let other_lesson = || {
            format!(
                "“{name}” answered another lesson, or this one before its title, its ranges or a \
                 question was changed."
            )
        };
        if lesson != self.fingerprint {
            return Err(other_lesson());
        }
        let key = self.keys.entry(index).or_insert_with(|| {
            let solutions = self.solver.variant(&self.lesson, index)?;
            Ok(self.lesson.for_variant(index).exercises().map(|it| it.2).zip(solutions).collect())
        });
        let key = key.as_ref().map_err(|cause| format!("“{name}” cannot be marked. {cause}"))?;
        if key.len() != answers.len() {
            return Err(other_lesson());
        }
        let graded = key.iter().zip(answers).map(|((exercise, solution), given)| Graded {
            verdict: verdict(exercise, solution, &given),
            right: solution.text(),
            given,
        });
        let variant = self.lesson.ranges().variant(index).0;
        Ok(Student { answers: graded.collect(), name, variant, other_totals: Vec::new() })
    }
}

fn verdict(exercise: &Exercise, solution: &Solution, given: &str) -> Verdict {
    let point = |is_right| Verdict::Scored(f64::from(u8::from(is_right)));
    let verdict = match (exercise, solution) {
        _ if given.is_empty() => return Verdict::Blank,
        (Exercise::Number(numeric, _), &Solution::Number(right)) => {
            numeric.read(given).ok().map(|answer| point(numeric.accepts(answer, right)))
        }
        (Exercise::Challenge(view), &Solution::Optimum { even_bits, best_bits, .. }) => {
            let bits = carried(&Exercise::with_shares(view, given)).ok();
            bits.map(|bits| Verdict::Scored(share_of_the_gain(bits, even_bits, best_bits)))
        }
        _ => Some(point(given == solution.text())),
    };
    verdict.unwrap_or(Verdict::Unreadable)
}

fn carried(answer: &Link) -> Result<f64, Failure> {
    Ok(Challenge::from_link(answer)?.regulator()?.utility()?.bits)
}

/// An even share gets nothing, and only the optimum gets the whole mark.
fn share_of_the_gain(bits: f64, even_bits: f64, best_bits: f64) -> f64 {
    match bits {
        _ if bits >= best_bits - PROOF_TOLERANCE_BITS => 1.0,
        _ if bits <= even_bits => 0.0,
        _ => (100.0 * (bits - even_bits) / (best_bits - even_bits)).floor() / 100.0,
    }
}
