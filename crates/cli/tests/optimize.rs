//! `gtbr optimize`.

mod common;

use common::{json, refusal, words};
use serde_json::json;

#[test]
fn a_tied_row_of_the_paper_gives_both_optima() {
    let result = json(&words("optimize --slots 4 --rate 3 --depth 9"));
    let printed = json!([
        { "rate": [8, 3, 1, 0], "depth": [8, 10, 9] },
        { "rate": [9, 2, 1, 0], "depth": [9, 10, 8] },
    ]);
    assert_eq!(result["optima"], printed);
    assert_eq!([&result["proven"], &result["all_optima"]], [true, true]);
    let optimum = json(&words("utility --rate 8,3,1,0 --depth 8,10,9"));
    let gap = result["optimal_bits"].as_f64().unwrap() - optimum["utility_bits"].as_f64().unwrap();
    assert!(gap.abs() < 1e-9);
}

#[test]
fn a_search_without_time_reports_its_gap() {
    let result = json(&words("optimize --slots 256 --rate 8 --depth 24 --time-limit 0"));
    let [standard, best, bound] = ["standard_bits", "optimal_bits", "upper_bound_bits"]
        .map(|key| result[key].as_f64().unwrap());
    assert!(standard <= best && best < bound);
    assert_eq!([&result["proven"], &result["all_optima"]], [false, false]);
}

#[test]
fn a_case_outside_the_paper_is_solved_with_a_note() {
    let result = json(&words("optimize --slots 3 --rate 2 --depth 3"));
    assert!(result["proven"] == true && result["notes"].to_string().contains("2r ≤ B ≤ 5r"));
}

#[test]
fn a_link_with_lists_is_answered_as_the_page_answers_it() {
    let result = json(&words("optimize --link #v=1&r=6,3,3,0&b=6x3&view=optimize"));
    assert_eq!(result["optima"], json!([{ "rate": [6, 3, 3, 0], "depth": [6, 6, 6] }]));
    assert!(result["warnings"][0].as_str().unwrap().contains("(4, 3, 6)"));
}

#[test]
fn a_problem_without_a_solution_is_refused() {
    assert!(refusal(&words("optimize --slots 4 --rate 3 --depth 2"), b"").contains("no solution"));
    assert!(refusal(&words("optimize --rate 6,3 --depth 6"), b"").contains("standard regulator"));
    let negative = "optimize --slots 4 --rate 3 --depth 6 --time-limit -1";
    assert!(refusal(&words(negative), b"").contains("number of seconds"));
}
