//! A lesson's text, as the editor writes it and as people type and save it.

use gtbr_engine::lesson::{
    Exhibit, LESSON, Lesson, LessonError, LessonStep, for_others, open_puzzle, open_tour_step,
    shortened, step_view, whole_page,
};
use gtbr_input::Link;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Typed for these tests. Stored lessons must open in every later release, so never change it.
const FROZEN: &str = include_str!("frozen/lesson-v1.txt");
const ONE_STEP: &str = "lesson version: 1\nstep: A\nview: #v=1&n=4&r=3&b=6\n";

fn refusal(text: &str) -> String {
    text.parse::<Lesson>().unwrap_err().to_string()
}

#[test]
fn the_frozen_lesson_opens_whole() {
    let step = |title: &str, view: &str| LessonStep {
        title: title.into(),
        view: view.parse().ok(),
        ..LessonStep::default()
    };
    let steps = vec![
        LessonStep {
            label: "Even".into(),
            text: "Every slot gets 3 tokens.\nMove a slider, and watch H.".into(),
            ..step("An even share", "n=4&r=3&b=6")
        },
        LessonStep {
            text: "The same 12 tokens, handed out sooner.".into(),
            question: "Does the flow carry more?".into(),
            choices: vec!["No".into(), "Yes, about 4% more".into()],
            right: Some(1),
            answer: "20.92 bits, against 20.04.".into(),
            ..step("Early tokens", "r=6,3,3,0&b=6x3&view=recursion&filled=0")
        },
        LessonStep {
            exhibit: Some(Exhibit::Flows),
            question: "Which flow would you send?".into(),
            choices: vec!["The longest".into(), "Any".into()],
            ..step("A poll", "n=2&r=1&b=1&view=recursion")
        },
    ];
    let title = "Woche 3: Grüße & <b>tokens</b>".into();
    assert_eq!(FROZEN.parse(), Ok(Lesson { title, homework: None, steps }));
}

#[test]
fn the_tour_keeps_the_choices_that_stored_links_point_to() {
    let (tour, puzzles) = (Lesson::tour(), Lesson::puzzles());
    for (stored, right) in (1..).zip([2, 3, 3, 1, 2, 2]) {
        let link: Link = format!("#v=1&view=tour&step={stored}").parse().unwrap();
        let step = match open_puzzle(&link) {
            Some(puzzle) => &puzzles.steps[puzzle as usize - 1],
            None => &tour.steps[open_tour_step(&link, 99).unwrap() as usize - 1],
        };
        assert_eq!((step.choices.len(), step.right), (3, Some(right - 1)), "{stored}");
    }
    assert_eq!(tour.to_string().parse(), Ok(tour));
}

#[test]
fn a_file_reads_the_same_however_an_editor_saved_it() {
    let marked = format!("\u{feff}{FROZEN}");
    let utf16 = |bytes: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(bytes).collect();
    let files: [Vec<u8>; 8] = [
        marked.clone().into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        FROZEN.replace('\n', "\r\n").into(),
        FROZEN.replace('\n', "\r").into(),
        FROZEN.replace('\n', " \t\n\n    ").into(),
        FROZEN.replace("step:", "Step :").into(),
        format!("\n\n{}", FROZEN.trim_end()).into(),
    ];
    for file in files {
        assert_eq!(Lesson::from_file(&file), Ok(FROZEN.parse().unwrap()));
    }
}

#[test]
fn a_step_can_be_text_alone() {
    let lesson: Lesson = "lesson version: 1\nstep: Welcome\ntext: Hello".parse().unwrap();
    assert_eq!((&lesson.steps[0].view, &*lesson.steps[0].text), (&None, "Hello"));
    assert_eq!(lesson.to_string().parse(), Ok(lesson));
}

#[test]
fn a_legacy_code_page_is_not_guessed() {
    let latin1: Vec<u8> = FROZEN.chars().map(|c| c as u8).collect();
    assert_eq!(Lesson::from_file(&latin1), Err(LessonError::Encoding));
}

#[test]
fn a_fault_is_named_with_its_line() {
    for (more, cause) in [
        ("txet: Hello", "Line 4 of the lesson: “txet: Hello” does not start with a field"),
        ("view: #v=1", "Line 4 of the lesson: “view:” is given twice"),
        ("title: B", "Line 4 of the lesson: “title:” belongs at the top"),
        ("step: B\nshow: flows", "Line 5 of the lesson: “show:” needs a regulator"),
        ("step: B\nview:", "Line 5 of the lesson: “view:” has no link"),
        ("step: B\nview: #v=1&view=tour", "Line 5 of the lesson: A step cannot show the tour"),
        ("step: B\nview: the calculator", "“the calculator” is not a scenario"),
        ("show: film", "“film” cannot be shown. Use one of: bucket, flows,"),
        ("choice: Yes\nright: 2", "It is “2”, and the number of choices is 1."),
        ("choice: Yes\nright: 0", "counted from 1"),
    ] {
        let message = refusal(&format!("{ONE_STEP}{more}"));
        assert!(message.contains(cause), "{message}");
    }
    assert!(refusal("lesson version: 1\ntext: A").contains("Put a “step:” line above it"));
}

#[test]
fn another_text_or_a_later_version_is_told_apart() {
    assert_eq!("time,size\n0,100".parse::<Lesson>(), Err(LessonError::NotALesson));
    assert_eq!("".parse::<Lesson>(), Err(LessonError::NotALesson));
    assert_eq!("lesson version: 3\nvideo: x".parse::<Lesson>(), Err(LessonError::LaterVersion(3)));
}

#[test]
fn each_limit_is_reached_and_not_passed() {
    let with = |line: &str, times| format!("{ONE_STEP}{}", line.repeat(times));
    let filled = |bytes: usize| {
        let written = with("text: x\n", 1).parse::<Lesson>().unwrap().to_string();
        written.replace("text: x", &format!("text: {}", "x".repeat(bytes + 1 - written.len())))
    };
    let step = "step: B\nview: #v=1\n";
    for (within, past, cause) in [
        (with(step, 49), with(step, 50), "steps in the lesson: 51"),
        (with("choice: A\n", 8), with("choice: A\n", 9), "choices for one question: 9"),
        (filled(50_000), filled(50_001), "bytes in the lesson: 50,001"),
    ] {
        assert!(within.parse::<Lesson>().is_ok());
        assert!(refusal(&past).contains(cause), "{cause}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn no_typed_text_becomes_a_field(
        typed in "(step: |view: |right: 9|choice: |\n|\r| |é|#|x){0,8}",
    ) {
        let mut lesson: Lesson = ONE_STEP.parse().unwrap();
        let step = &mut lesson.steps[0];
        for text in [&mut lesson.title, &mut step.title, &mut step.text, &mut step.answer] {
            text.clone_from(&typed);
        }
        let Lesson { title, steps, .. } = lesson.to_string().parse().unwrap();
        prop_assert_eq!(steps.len(), 1);
        prop_assert!(!steps[0].asks());
        for read in [&title, &steps[0].title, &steps[0].text, &steps[0].answer] {
            prop_assert!(read.split_whitespace().eq(typed.split_whitespace()));
        }
    }
}

#[test]
fn a_link_for_others_has_no_vote_no_solution_and_no_unseen_lesson() {
    for (page, shared) in [
        ("n=1&view=tour&step=2&guess=3", "n=1&view=tour&step=2"),
        ("n=1&lesson=L&at=2&edit=1&title=T", "n=1&title=T"),
        ("n=1&view=lesson&lesson=L&at=2&seed=5", "view=lesson&lesson=L"),
        ("n=1&view=challenge&myr=3&myb=0&from=tour", "n=1&view=challenge"),
        ("n=1&view=lesson&lesson=L&at=2&edit=1", "view=lesson&lesson=L"),
    ] {
        assert_eq!(for_others(&page.parse().unwrap()).to_string(), format!("#v=1&{shared}"));
    }
}

#[test]
fn a_short_link_stays_readable_and_a_copy_of_the_tour_is_short() {
    let mut link: Link = "#v=1&r=6,3,3,0&b=6x3&title=Early+tokens".parse().unwrap();
    assert_eq!(shortened(&link), link.to_string());

    let mut copy = Lesson::tour();
    copy.steps.swap(1, 2);
    copy.steps[0].text += " Our own campus network does just this, as we saw last week.";
    link.set(LESSON, copy.to_string());
    let short = shortened(&link);
    // A QR code of version 20, which is still read across a room, holds 1,249 such characters.
    assert!(short.len() < 1_000, "{}", short.len());
    assert_eq!(Lesson::from_link(&short.parse().unwrap()), Ok(copy));
}

#[test]
fn a_step_holds_only_its_view_and_leads_back_to_its_lesson() {
    let page = "n=1&view=watch&seed=5&myr=1&mode=present&lesson=L&at=2".parse().unwrap();
    assert_eq!(step_view(&page).to_string(), "#v=1&n=1&view=watch&seed=5");
    let explored = whole_page(&"n=2&myr=1&lesson=Other".parse().unwrap(), &page);
    assert_eq!(explored.to_string(), "#v=1&n=2&myr=1&lesson=L&at=2&mode=present&from=watch");
}

#[test]
fn an_empty_choice_is_left_out_without_moving_the_right_one() {
    let mut lesson: Lesson = ONE_STEP.parse().unwrap();
    lesson.steps[0].choices = vec![" ".into(), "Yes".into(), "No".into()];
    for (right, read) in [(0, None), (1, Some(0)), (2, Some(1)), (3, None)] {
        lesson.steps[0].right = Some(right);
        assert_eq!(lesson.to_string().parse::<Lesson>().unwrap().steps[0].right, read);
    }
}
