//! What the command must say, in the page's words.

mod common;

use common::{gtbr, json, refusal, words};

#[test]
fn an_optimum_names_the_rule_that_a_better_regulator_breaks() {
    let line = words("optimize --slots 4 --rate 3 --depth 3");
    let (optimum, other) = (json(&line), json(&words("utility --rate 4,3,3,2 --depth 3")));
    assert!(optimum["proven"] == true);
    assert!(other["utility_bits"].as_f64() > optimum["upper_bound_bits"].as_f64());
    for answer in [optimum["notes"].to_string().into_bytes(), gtbr(&line, b"").stdout] {
        assert!(
            String::from_utf8(answer).unwrap().contains("at most 3 of them in one slot (rₖ ≤ B)")
        );
    }
}

#[test]
fn errors_say_slot_as_the_fields_do() {
    for (state, words_used) in [("--slot 4", "no slot 4"), ("--slot 1 --tokens 9", "in slot 1")] {
        let message = refusal(&words(&format!("pmf --slots 4 --rate 3 --depth 6 {state}")), b"");
        assert!(message.contains(words_used) && !message.contains("stage"), "{message}");
    }
}
