//! Marking a large class.

use gtbr_engine::Session;
use gtbr_engine::lesson::{HandIn, Lesson, Mark, Source};

use crate::measure::Table;

const STUDENTS: usize = 500;

pub(crate) fn measure(table: &mut Table) {
    let lesson: Lesson = include_str!("../../examples/homework.txt").parse().unwrap();
    let hand_in = |student: usize| {
        let answers =
            ["105", "3.91", "0.25", "8.97", "3,2,2,1/5,5,5", "2"].map(String::from).into();
        let code = HandIn { lesson: lesson.fingerprint(), name: format!("s{student}"), answers };
        Source { name: format!("{student}.txt"), text: Ok(code.to_string()) }
    };
    let sources: Vec<_> = (0..STUDENTS).map(hand_in).collect();
    table.within("500 hand-ins of the example homework, marked to CSV", 2.0, || {
        let task = Mark::new(&lesson, sources.clone()).unwrap();
        let marks = Session::default().run(task, None, &mut |_| {}).unwrap();
        assert_eq!(marks.students.len(), STUDENTS);
        marks.csv()
    });
}
