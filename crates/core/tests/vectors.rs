//! Expected values from exact integer arithmetic.

mod common;

use common::{assert_close, build};
use gtbr_core::{Policy, Regulator};
use serde_json::Value;

fn list(text: &Value) -> Vec<u64> {
    let runs = text.as_str().unwrap().split_terminator(',');
    runs.flat_map(|run| {
        let (value, repeats) = run.split_once('x').unwrap_or((run, "1"));
        vec![value.parse().unwrap(); repeats.parse().unwrap()]
    })
    .collect()
}

fn cases() -> impl Iterator<Item = (Regulator, Value)> {
    let cases: Vec<Value> = serde_json::from_str(include_str!("vectors/utility.json")).unwrap();
    cases.into_iter().map(|case| {
        println!("{}", case["note"]);
        let [bits, initial] = ["token_bits", "initial"].map(|key| case[key].as_u64().unwrap());
        (build(list(&case["rate"]), list(&case["depth"]), bits as u32, initial), case)
    })
}

#[test]
fn utilities_and_their_parts_match() {
    for (regulator, case) in cases() {
        let utility = regulator.utility().unwrap();
        assert_close(utility.bits, case["utility_bits"].as_f64().unwrap());
        assert_close(utility.overt_bits, case["overt_bits"].as_f64().unwrap());
        assert_close(utility.covert_bits, case["covert_bits"].as_f64().unwrap());
    }
}

#[test]
fn counts_match() {
    for (regulator, case) in cases().filter(|(_, case)| case["flows"].is_string()) {
        assert_eq!(regulator.count_flows().unwrap().to_string(), case["flows"]);
    }
}

#[test]
fn entropies_and_pmfs_match() {
    for (regulator, case) in cases().filter(|(_, case)| case["at"].is_object()) {
        let at = &case["at"];
        let index = at["stage"].as_u64().unwrap() as usize;
        let policy = Policy::new(&regulator, &mut |_| {}).unwrap();
        for stage in [regulator.stage(index).unwrap(), policy.stage(index).unwrap()] {
            let state = stage.state(at["tokens"].as_u64().unwrap()).unwrap();
            assert_close(state.utility().bits, at["entropy_bits"].as_f64().unwrap());
            let (pmf, expected) = (state.pmf().unwrap(), at["pmf"].as_array().unwrap());
            assert_eq!(pmf.len(), expected.len());
            pmf.into_iter().zip(expected).for_each(|(p, q)| assert_close(p, q.as_f64().unwrap()));
        }
    }
}

/// In the two cases named, nothing can overflow, so all waste is in the last slot.
#[test]
fn the_forward_pass_keeps_its_mass_and_finds_the_waste() {
    for (regulator, case) in cases() {
        let policy = Policy::new(&regulator, &mut |_| {}).unwrap();
        let walk =
            policy.walk().inspect(|at| assert_close(at.token_probabilities().iter().sum(), 1.0));
        let last = walk.last().unwrap();
        if ["all tokens first", "one stage spans more than a double"]
            .map(Value::from)
            .contains(&case["note"])
        {
            let wasted = regulator.total_tokens() as f64 - case["overt_bits"].as_f64().unwrap();
            assert_close(last.remaining().wasted_tokens, wasted);
        }
    }
}
