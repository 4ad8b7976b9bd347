//! A homework's format, its variants and its right answers.

mod common;

use common::{answer, ask};
use gtbr_core::Regulator;
use gtbr_engine::Session;
use gtbr_engine::lesson::{Lesson, Numeric, Quantity, Solution, Solve, Variant};

/// Stored homework must mean the same in every later release, so never change it.
const FROZEN: &str = include_str!("frozen/homework-v2.txt");
const EXAMPLE: &str = include_str!("../../../examples/homework.txt");
const HEAD: &str = "lesson version: 2\nhomework: yes\n";

/// Each name's (N, r, B), from zlib's CRC-32. Then its utility, probability and gain, from lists of
/// all flows and all regulators. Marks that were given depend on these, so never change them.
const VARIANTS: [(&str, [u64; 3], [f64; 3]); 5] = [
    ("Student 1", [2, 2, 5], [6.475_733_431, 0.266_666_667, 0.535_493_824]),
    ("s1234567", [3, 1, 3], [6.066_089_19, 0.292_682_927, 0.728_326_676]),
    ("Zoë Straße", [2, 3, 4], [8.957_102_042, 0.129_032_258, 0.293_196_376]),
    ("学生 三", [3, 3, 3], [14.140_749_903, 0.224_799_286, 0.0]),
    ("Οδυσσεύς", [2, 3, 3], [8.957_102_042, 0.129_032_258, 0.0]),
];

fn frozen() -> Lesson {
    FROZEN.parse().unwrap()
}

fn solve_all(lesson: &Lesson) -> Result<Vec<Vec<Solution>>, String> {
    ask(&mut Session::default(), Solve::new(lesson, (0..lesson.ranges().count()).collect()), None)
}

#[test]
fn the_frozen_names_keep_their_variants_and_answers() {
    let (lesson, ranges) = (frozen(), frozen().ranges());
    for (name, values, [utility, probability, gain]) in VARIANTS {
        let index = ranges.index_for(name);
        assert_eq!(ranges.variant(index), Variant(values.map(Some)), "{name}");
        let solutions = answer(Solve::new(&lesson, vec![index])).remove(0);
        for (found, right) in
            solutions.iter().zip([utility, 13.0, 3.358_699_852, probability, gain])
        {
            assert!(
                matches!(found, Solution::Number(it) if (it - right).abs() < 1e-8),
                "{name}: {found:?}"
            );
        }
    }
}

#[test]
fn the_least_distortion_is_that_of_the_best_of_all_flows() {
    let view = "n=3&r=9&b=2&variances=20,800,4.5&samples=4";
    let lesson =
        format!("{HEAD}rate: 1..3\nstep: A\nview: {view}\nask: distortion").parse().unwrap();
    for (rate, solutions) in (1..).zip(solve_all(&lesson).unwrap()) {
        let regulator = Regulator::standard(3, rate, 2).unwrap();
        let flows = (0..6 * 6 * 6).map(|digits| [digits % 6, digits / 6 % 6, digits / 36]);
        let mean = |lengths: [u64; 3]| {
            let frames = [20.0, 800.0, 4.5].into_iter().zip(lengths);
            frames.map(|(variance, length)| variance * (-0.5 * length as f64).exp2() / 3.0).sum()
        };
        let least =
            flows.filter(|&it| regulator.send(it).is_ok()).map(mean).fold(f64::MAX, f64::min);
        assert!(
            matches!(solutions[..], [Solution::Number(it)] if (it - least).abs() < 1e-9),
            "{solutions:?}"
        );
    }
}

#[test]
fn case_and_spacing_do_not_change_a_variant() {
    let wide: Lesson = format!("{HEAD}depth: 1..1000").parse().unwrap();
    for (name, same) in [
        ("Student 1", ["STUDENT1", " stu dent\t1\n", "\u{feff}Student\u{a0}1\u{200b}"]),
        ("Zoë Straße", ["ZOË STRASSE", "ZOË STRAẞE", "zoëstrasse"]),
        ("Οδυσσεύς", ["ΟΔΥΣΣΕΎΣ", "οδυσσεύσ", "Οδυσ σεύς"]),
        ("İlkay Işık", ["İLKAY IŞIK", "ilkay ışık", "Ilkay işik"]),
    ] {
        let index = |name| wide.ranges().index_for(name);
        assert_eq!(same.map(index), [index(name); 3], "{name}");
    }
}

#[test]
fn student_numbers_in_a_row_spread_evenly_over_the_variants() {
    for variants in [2, 8, 18, 24, 64] {
        let lesson: Lesson = format!("{HEAD}depth: 1..{variants}").parse().unwrap();
        let mut counts = vec![0; variants];
        for number in 0..100 * variants {
            counts[lesson.ranges().index_for(&format!("s{}", 2_600_000 + number)) as usize] += 1;
        }
        assert!(counts.iter().all(|count| (60..140).contains(count)), "{counts:?}");
    }
}

#[test]
fn a_variant_sets_each_steps_regulator_and_words_unless_it_is_fixed_or_has_lists() {
    let steps = frozen().for_variant(frozen().ranges().index_for("s1234567")).steps;
    let view = |step: usize| steps[step].view.as_ref().unwrap().to_string();
    assert_eq!(steps[0].text, "Yours is (3, 1, 3).");
    assert_eq!(
        [&*steps[1].question, &view(1)],
        ["How many bits pass 3 slots?", "#v=1&n=3&r=1&b=3"]
    );
    assert_eq!(steps[2].question, "How many flows pass 2 slots?");
    assert_eq!(view(3), "#v=1&r=2,0,1&b=1,2");
}

#[test]
fn version_1_keeps_its_braces_and_its_indented_lines() {
    let text =
        "lesson version: 1\nstep: A\nview: n=1&r=1\ntext: With {N} we\n  ask: why?\n  rate: 3";
    let lesson: Lesson = text.parse().unwrap();
    assert_eq!(lesson.for_variant(0).steps[0].text, "With {N} we ask: why? rate: 3");
    assert!(lesson.to_string().starts_with("lesson version: 1\n"));
}

#[test]
fn a_homework_is_saved_as_it_was_read() {
    for text in [FROZEN, EXAMPLE] {
        let lesson: Lesson = text.parse().unwrap();
        assert_eq!(lesson.to_string().parse(), Ok(lesson));
    }
}

#[test]
fn a_fault_in_a_homework_is_named_with_its_line() {
    let step = |more| format!("{HEAD}step: A\nview: n=2&r=1&b=1\n{more}");
    for (text, cause) in [
        (
            "lesson version: 1\nhomework: yes".into(),
            "Line 2 of the lesson: “homework:” needs “lesson version: 2”",
        ),
        ("lesson version: 2\nrate: 1..2".into(), "“rate:” goes with “homework: yes”"),
        ("lesson version: 2\nhomework: true".into(), "Write yes or no"),
        (format!("{HEAD}rate: 5..2"), "Line 3 of the lesson: “5..2” is not a range"),
        (format!("{HEAD}rate: 1..7\ndepth: 1..143"), "variants of the homework: 1,001"),
        (format!("{HEAD}rate: 0..{}", u64::MAX), "Too many variants"),
        (format!("{HEAD}step: A\nask: flows"), "“ask:” needs a regulator"),
        (step("ask: entropy"), "“entropy” cannot be asked. Use one of: utility, flows,"),
        (step("ask: utility\nwithin: -1"), "Line 6 of the lesson: “-1” is not a tolerance"),
        (step("ask: utility\nwithin: nan"), "is not a tolerance"),
        (step("ask: utility\nchoice: A"), "but not both"),
        (step("ask: probability"), "“ask:” goes with “length:”"),
        (step("within: 1"), "“within:” goes with “ask:”"),
        (step("depth: 1..2"), "“depth:” belongs at the top"),
    ] {
        let message = text.parse::<Lesson>().unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn ranges_are_refused_with_their_first_case_that_has_no_answer() {
    for (range, view, ask, cause) in [
        ("rate: 5..7", "", "ask: gain", "Step 1 has no answer for r = 7."),
        ("rate: 5..7", "&view=challenge", "", "for r = 7."),
        ("slots: 0..2", "", "ask: utility", "for N = 0. Slots N:"),
        ("slots: 2..4", "&k=2", "ask: probability\nlength: 0", "for N = 2."),
        ("rate: 1..3", "&k=0", "ask: probability\nlength: 2", "for r = 1. Length 2 cannot be sent"),
        ("slots: 4..20", "", "ask: flows", "digits in the number of flows"),
        ("slots: 17", "", "ask: gain", "the limit is 16"),
        ("slots: 100000\ndepth: 99", "", "ask: covert", "states for a question"),
        ("rate: 40..41", "", "ask: distortion", "for r = 40. Its distortion is below"),
        ("", "", "ask: utility\nwithin: 0", "Step 1 has no answer. Only a count"),
    ] {
        let text = format!("{HEAD}{range}\nstep: A\nview: n=4&r=3&b=6{view}\n{ask}");
        let message = solve_all(&text.parse().unwrap()).unwrap_err();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn every_variant_of_the_example_has_answers_and_a_gain_to_find() {
    let variants = solve_all(&EXAMPLE.parse().unwrap()).unwrap();
    assert_eq!(variants.len(), 24);
    for solutions in variants {
        assert!(
            matches!(solutions[4], Solution::Optimum { even_bits, best_bits, .. } if best_bits > even_bits)
        );
    }
}

#[test]
fn the_lesson_plan_links_to_the_example() {
    let plan = include_str!("../../../docs/lesson-plan.md");
    let address = plan.split(['(', ')']).find(|part| part.contains("#v=2&view=lesson&z=")).unwrap();
    assert_eq!(Lesson::from_link(&address.parse().unwrap()), EXAMPLE.parse());
}

#[test]
fn a_number_is_read_as_students_write_it() {
    use Quantity::{Flows, Gain, Probability, Utility};
    for (quantity, typed, number) in [
        (Utility, " 20.04 Bits", Some(20.04)),
        (Utility, "20,04", Some(20.04)),
        (Utility, "1,234.5", Some(1234.5)),
        (Utility, "1.234,5", None),
        (Utility, "inf", None),
        (Gain, "4.4%", None),
        (Flows, "1,074,673 flows", Some(1_074_673.0)),
        (Flows, "1.074.673", Some(1_074_673.0)),
        (Flows, "1 074 673", Some(1_074_673.0)),
        (Flows, "1.074e6", Some(1_074_000.0)),
        (Flows, "13.0", Some(13.0)),
        (Probability, "3 / 4", Some(0.75)),
        (Probability, "12,5 %", Some(0.125)),
        (Probability, ".5", Some(0.5)),
        (Probability, "1/0", None),
    ] {
        assert_eq!(Numeric::new(quantity).read(typed).ok(), number, "{typed}");
    }
}

#[test]
fn a_tolerance_includes_its_ends_and_no_more() {
    for (within, right, taken, refused) in
        [("0.1", 0.3, 0.4, 0.400_01), ("1%", 200.0, 198.0, 197.99), ("0", 1e14, 1e14, 1e14 + 1.0)]
    {
        let numeric =
            Numeric { tolerance: within.parse().unwrap(), ..Numeric::new(Quantity::Flows) };
        assert!(numeric.accepts(taken, right) && !numeric.accepts(refused, right), "{within}");
    }
}
