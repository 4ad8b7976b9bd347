//! Hand-ins, as they are written, mailed and marked.

mod common;

use common::answer;
use gtbr_engine::lesson::{HandIn, HandInError, Lesson, Mark, Marks, Source, Verdict};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const HOMEWORK: &str = include_str!("frozen/homework-v2.txt");
/// Written from the format's description with Python's zlib and base64. Never change it.
const FROZEN: &str = include_str!("frozen/hand-ins-v1.txt");

fn mark(lesson: &str, text: &str) -> Marks {
    let source = Source { name: "mail".into(), text: Ok(text.into()) };
    answer(Mark::new(&lesson.parse().unwrap(), vec![source]).unwrap())
}

fn code(lesson: &str, name: &str, answers: &[&str]) -> String {
    let lesson: Lesson = lesson.parse().unwrap();
    let mut answers: Vec<_> = answers.iter().map(|&it| it.to_owned()).collect();
    answers.resize(lesson.exercises().count(), String::new());
    HandIn { lesson: lesson.fingerprint(), name: name.into(), answers }.to_string()
}

fn totals(marks: &Marks) -> Vec<(&str, f64)> {
    marks.students.iter().map(|student| (&*student.name, student.total())).collect()
}

#[test]
fn the_frozen_hand_ins_get_their_marks() {
    let marks = mark(HOMEWORK, FROZEN);
    assert_eq!(totals(&marks), [("Student 1", 7.0), ("Zoë Straße", 1.0)]);
    assert_eq!((marks.out_of(), &marks.left_out[..]), (7, &[][..]));
    let (right, wrong) = (Verdict::Scored(1.0), Verdict::Scored(0.0));
    let verdicts = marks.students[1].answers.iter().map(|answer| answer.verdict);
    assert!(verdicts.eq([
        right,
        wrong,
        Verdict::Unreadable,
        Verdict::Blank,
        wrong,
        wrong,
        wrong,
        wrong
    ]));
    let counts = |question: usize| format!("{:?}", marks.questions[question].counts);
    assert_eq!(counts(2), r#"[("Right", 1), ("Wrong", 0), ("Not readable", 1)]"#);
    assert_eq!(counts(6), r#"[("Early (right)", 1), ("Late", 1)]"#);
    assert_eq!(counts(7), r#"[("Easy", 0), ("Hard", 2)]"#);
}

#[test]
fn a_code_is_written_as_the_frozen_one_is() {
    let answers = ["6.48", "13", "3.493", "0.267", "0.54", "4,0/5", "1", "2"];
    assert_eq!(Some(&*code(HOMEWORK, "Student 1", &answers)), FROZEN.lines().next());
}

#[test]
fn a_challenge_gets_its_share_of_the_gain_over_an_even_share() {
    let lesson = "lesson version: 2\nhomework: yes\nstep: A\nview: n=4&r=3&b=6&view=challenge";
    // By lists of all flows, these carry 20.9172, 20.4571 and 20.0355 bits.
    for (shares, verdict) in [
        ("6,3,3,0/6x3", Verdict::Scored(1.0)),
        ("4,3,3,2/6x3", Verdict::Scored(0.47)),
        ("3x4/6x3", Verdict::Scored(0.0)),
        ("6,3,3,0/", Verdict::Scored(0.0)),
        ("6x4/6x3", Verdict::Unreadable),
        ("12,0,0,0/6x3", Verdict::Unreadable),
    ] {
        let marks = mark(lesson, &code(lesson, "A", &[shares]));
        assert_eq!(marks.students[0].answers[0].verdict, verdict, "{shares}");
    }
}

#[test]
fn what_cannot_be_marked_is_listed_and_costs_nobody_else() {
    let cut = code(HOMEWORK, "Student 3", &["1234567890"]);
    let lines = [
        code(HOMEWORK, "Student 1", &["", "13"]),
        cut[..40].to_owned(),
        code(HOMEWORK, "student1", &["", "13"]),
        code(HOMEWORK, "STUDENT 1", &["6.48", "13"]),
        code(&HOMEWORK.replace("aufgabe 1", "aufgabe 2"), "Student 4", &[]),
        cut.replace("GTBR1", "GTBR2"),
        format!("Have a nice week-end. {}", &cut[10..]),
        code(HOMEWORK, "Student 2", &[]),
    ];
    let marks = mark(HOMEWORK, &lines.join("\r\n"));
    assert_eq!(totals(&marks), [("Student 1", 1.0), ("Student 2", 0.0)]);
    assert_eq!(marks.students[0].other_totals, [2.0]);
    let causes = [
        "may be from “Student 3”",
        "is a copy",
        "would get 2",
        "another lesson",
        "version 2",
        "damaged",
    ];
    assert_eq!(marks.left_out.len(), causes.len());
    for ((line, left_out), cause) in (2..).zip(&marks.left_out).zip(causes) {
        assert_eq!(left_out.place, format!("mail, line {line}"));
        assert!(left_out.cause.contains(cause), "{left_out:?}");
    }
    assert!(mark(HOMEWORK, "Sorry, I forgot.").left_out[0].cause.contains("holds no hand-in"));
}

#[test]
fn a_corrected_key_marks_the_same_hand_ins_anew() {
    let corrected = HOMEWORK.replace("right: 1", "right: 2").replace("Yours is", "You have");
    let corrected = corrected.replace("How many", "How\u{a0} many");
    assert_eq!(totals(&mark(&corrected, FROZEN)), [("Student 1", 6.0), ("Zoë Straße", 2.0)]);
    for (asked, changed) in
        [("When?", "Why?"), ("3..5", "3..6"), ("length: 2", "length: 1"), ("u=1", "u=0")]
    {
        assert_eq!(mark(&HOMEWORK.replace(asked, changed), FROZEN).left_out.len(), 2, "{changed}");
    }
}

#[test]
fn names_and_answers_stay_text_in_the_csv() {
    let lesson =
        "lesson version: 2\nhomework: yes\nrate: 1\nstep: A\nview: n=2&r=9&b=1\nask: flows";
    let codes = [code(lesson, "=SUM(\"a\";1),<b>", &["@1"]), code(lesson, "B", &["13"])];
    assert_eq!(
        mark(lesson, &codes.concat()).csv(),
        "name,total,out_of,slots,rate,depth,step1_mark,step1_answer,step1_right,note\n\
         \"'=SUM(\"\"a\"\";1),<b>\",0.0,1,,1,,0.0,\"'@1\",\"13\",\n\
         \"B\",1.0,1,,1,,1.0,\"13\",\"13\",\n"
    );
}

#[test]
fn a_code_is_refused_wherever_it_is_cut_or_changed() {
    let code = FROZEN.lines().next().unwrap();
    let is_refused = |text: &str| {
        let found = HandIn::find_all(text);
        !found.is_empty()
            && found.iter().all(|(_, it)| matches!(it, Err(HandInError::Damaged { .. })))
    };
    for place in "GTBR1-".len()..code.len() {
        let (start, rest) = (&code[..place], &code[place + 1..]);
        let other = if code[place..].starts_with('A') { 'B' } else { 'A' };
        for damaged in [start.to_owned(), format!("{start}{rest}"), format!("{start}{other}{rest}")]
        {
            assert!(is_refused(&damaged), "{damaged}");
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(21), ..Default::default() })]

    #[test]
    fn a_code_outlasts_line_breaks_anywhere(
        name in "[a-zé学<=,\"]{1,20}",
        answers in prop::collection::vec("[0-9.,/é]{0,12}", 0..9),
        width in 1..80_usize,
        between in "(\n|\r\n|=\r\n|\n> > | |\u{200b})",
    ) {
        let hand_in = HandIn { lesson: 7, name, answers };
        let letters: Vec<_> = hand_in.to_string().chars().collect();
        let lines: Vec<String> = letters.chunks(width).map(String::from_iter).collect();
        let mail = format!("Dear teacher - here:\n{}.\n-- \nBye", lines.join(&between));
        prop_assert_eq!(HandIn::find_all(&mail), [(2, Ok(hand_in))]);
    }

    #[test]
    fn no_text_panics_the_search_for_codes(text in "(GTBR1|gtbr|-|END|ABCDEFGH|1|é|\n|\r|>){0,16}") {
        prop_assert!(HandIn::find_all(&text).iter().all(|(_, found)| found.is_err()));
    }
}
