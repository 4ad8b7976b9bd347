use std::fs;
use std::path::{Path, PathBuf};

use gtbr_engine::lesson::{LESSON, LeftOut, Lesson, Mark, Marks, Source, Student, VARIED};
use gtbr_engine::limits::HAND_IN_BYTES;
use gtbr_engine::{Failure, UserFile};
use gtbr_input::Link;
use serde_json::{Value, json};

use crate::Outcome;
use crate::input::{TraceFile, read_within};
use crate::output::Output;
use crate::run::answer;

/// Mark the hand-ins of a homework, as CSV with a row for each student
#[derive(clap::Args)]
pub(crate) struct Args {
    /// The homework's file, or its link
    lesson: PathBuf,
    /// Files or folders with the students' codes, such as saved mails; - reads standard input
    #[arg(required = true, value_name = "HAND-INS")]
    hand_ins: Vec<PathBuf>,
}

impl Args {
    pub(crate) fn run(self, output: Output) -> Outcome {
        let lesson = lesson(&self.lesson)?;
        let files = self.hand_ins.iter().flat_map(|path| files_in(path));
        let marks = answer(Mark::new(&lesson, files.map(|path| source(&path)).collect())?)?;
        let warning = |LeftOut { place, cause }: &LeftOut| format!("{place}: {cause}");
        let warnings: Vec<_> = marks.left_out.iter().map(warning).collect();
        output.print(&warnings, || json(&marks), || marks.csv())
    }
}

fn read(path: &Path) -> Result<Vec<u8>, Failure> {
    read_within(TraceFile(path.into()).open()?, &HAND_IN_BYTES)
}

fn lesson(given: &Path) -> Result<Lesson, Failure> {
    match given.to_str().filter(|text| text.contains('#') && !given.exists()) {
        Some(address) => {
            let link: Link = address.parse()?;
            Ok(link
                .get(LESSON)
                .ok_or("The link holds no lesson. Copy it from “Your lesson”.")?
                .parse()?)
        }
        None => Ok(Lesson::from_file(&read(given)?)?),
    }
}

/// A course's website often gives each student a folder. Links to folders are not followed.
fn files_in(path: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(path).into_iter().flatten().flatten();
    let mut paths: Vec<_> = entries.map(|entry| entry.path()).collect();
    paths.sort();
    match paths.is_empty() {
        true => vec![path.into()],
        false => paths
            .into_iter()
            .flat_map(|it| if it.is_symlink() { vec![it] } else { files_in(&it) })
            .collect(),
    }
}

fn source(path: &Path) -> Source {
    let name = path.display().to_string();
    match name.starts_with("GTBR") && !path.exists() {
        true => Source { name: "The command line".to_owned(), text: Ok(name) },
        false => Source::of_file(name, read(path).map_err(|error| error.to_string())),
    }
}

fn json(marks: &Marks) -> Value {
    let student = |student: &Student| {
        let answers = marks.questions.iter().zip(&student.answers).map(|(question, answer)| {
            let mark = question.is_marked.then(|| answer.mark());
            json!({ "step": question.step, "mark": mark, "answer": answer.given, "right": answer.right })
        });
        let mut fields = json!({
            "name": student.name,
            "total": student.total(),
            "answers": answers.collect::<Value>(),
            "other_totals": student.other_totals,
        });
        for (varied, value) in VARIED.iter().zip(student.variant) {
            fields[varied.name] = json!(value);
        }
        fields
    };
    let questions = marks.questions.iter().map(|question| {
        let counts = question.counts.iter().map(|(answer, count)| json!({ "answer": answer, "students": count }));
        json!({ "step": question.step, "title": question.title, "counts": counts.collect::<Value>() })
    });
    json!({
        "out_of": marks.out_of(),
        "students": marks.students.iter().map(student).collect::<Value>(),
        "questions": questions.collect::<Value>(),
        "left_out": marks.left_out,
    })
}
