//! `gtbr utility` and `gtbr pmf`.

mod common;

use common::{gtbr, json, refusal, words};

#[test]
fn utility_gives_the_first_row_of_the_paper() {
    let result = json(&words("utility --slots 4 --rate 3 --depth 6 --exact"));
    assert_eq!(result["flows"], "1074673");
    let [all, overt, covert] =
        ["utility_bits", "overt_bits", "covert_bits"].map(|key| result[key].as_f64().unwrap());
    assert!((all - 1_074_673_f64.log2()).abs() < 1e-12);
    assert!((all - overt - covert).abs() < 1e-12);
}

#[test]
fn the_long_run_is_what_one_more_slot_adds_far_from_the_ends() {
    let bits = |slots| {
        let line = format!("utility --slots {slots} --rate 3 --depth 6");
        json(&words(&line))["utility_bits"].as_f64().unwrap()
    };
    for line in ["--slots 4 --rate 3 --depth 6 --long-run", "--link #v=1&n=1&r=3&b=6&longrun=1"] {
        let found = json(&words(&format!("utility {line}")))["long_run_bits_per_slot"].as_f64();
        assert!((found.unwrap() - (bits(201) - bits(200))).abs() < 1e-9, "{line}");
    }
}

#[test]
fn a_link_stands_for_the_flags() {
    let link = "utility --link https://example.org/app/#v=1&r=6,3,3,0&b=6x3&view=tour";
    assert_eq!(json(&words(link)), json(&["utility", "--rate", "(6 3 3 0)", "--depth", "6"]));
    let text = String::from_utf8(gtbr(&words(link), b"").stdout).unwrap();
    assert!(text.starts_with("utility  20.917186 bits"), "{text}");
}

#[test]
fn the_last_pmf_is_proportional_to_the_number_of_contents() {
    let result = json(&words("pmf --slots 4 --rate 1 --depth 6 --stage 3 --tokens 1"));
    assert!((result["entropy_bits"].as_f64().unwrap() - 7_f64.log2()).abs() < 1e-12);
    let pmf = result["pmf"].as_array().unwrap().iter();
    let sevenths: Vec<_> = pmf.map(|p| format!("{:.9}", 7.0 * p.as_f64().unwrap())).collect();
    assert_eq!(sevenths, ["1.000000000", "2.000000000", "4.000000000"]);
}

#[test]
fn a_pmf_is_of_slot_0_unless_the_link_or_a_flag_says_otherwise() {
    for (rest, slot) in [("", 0), ("&k=2", 2), ("&k=2 --stage 1", 1)] {
        assert_eq!(json(&words(&format!("pmf --link #v=1&n=4&r=3&b=6{rest}")))["stage"], slot);
    }
}

#[test]
fn a_link_without_a_regulator_has_the_example_that_the_page_shows() {
    assert_eq!(json(&words("utility --exact --link #v=1&view=tour"))["flows"], "1074673");
}

#[test]
fn a_number_that_may_be_a_list_brings_a_warning() {
    let line = "utility --rate 1,200 --depth 0";
    let plain = json(&["utility", "--rate", "1 200", "--depth", "0"]);
    assert_eq!(json(&words(line))["utility_bits"], plain["utility_bits"]);
    assert!(json(&words(line))["warnings"][0].as_str().unwrap().contains("write 1200"));
    assert!(String::from_utf8(gtbr(&words(line), b"").stderr).unwrap().contains("write 1200"));
}

#[test]
fn bad_input_exits_2_and_names_the_cause() {
    for (line, cause) in [
        ("utility", "Give a regulator"),
        ("utility --slots 4 --rate -3 --depth 6", "“-3” is negative"),
        ("utility --slots 4 --rate 3 --depth 6.5", "“6.5” is not a whole number"),
        ("utility --rate 1,2,3 --depth 4,4,4", "N = 3 needs 2"),
        ("utility --rate 1x4000000000 --depth 1", "the limit is 100,000"),
        ("utility --slots 3 --rate 20000000 --depth 20000000", "reachable tokens"),
        ("utility --slots 2000 --rate 1250 --depth 30000 --exact", "exact count"),
        ("utility --rate 6,3,3,0 --depth 6 --long-run", "Only a standard regulator"),
        ("utility --slots 2 --rate 1 --depth 20000000 --long-run", "for the long-run rate"),
        ("utility --link #v=2&n=4&r=3&b=6", "version 2"),
        ("pmf --slots 4 --rate 3 --depth 6 --stage 4", "from 0 to 3"),
        ("pmf --slots 4 --rate 3 --depth 6 --stage 1 --tokens 4", "a level from 0 to 3"),
    ] {
        let message = refusal(&words(line), b"");
        assert!(message.contains(cause), "{line}: {message}");
    }
}

#[test]
fn an_answer_names_its_inputs() {
    let inputs = &json(&words("utility --link #v=1&r=6,3,3,0&b=6x3&w=8"))["inputs"];
    let expected = serde_json::json!({ "slots": 4, "rate": [6, 3, 3, 0], "depth": 6, "token_bits": 8, "initial": 0 });
    assert_eq!(inputs, &expected);
}

#[test]
fn a_figure_has_only_the_decimals_that_a_double_holds() {
    // One slot passes 2^(u+1) − 1 flows, which is a hair under u + 1 bits.
    let output = gtbr(&words("utility --slots 1 --rate 0 --initial 999999999999000"), b"");
    let text = String::from_utf8(output.stdout).unwrap();
    assert!(text.starts_with("utility  999999999999001 bits"), "{text}");
    assert!(text.contains("covert   2.000000 bits"), "{text}");
}
