//! The `inputs` of a JSON answer, so that a saved answer says what it answers.

use gtbr_core::Regulator;
use gtbr_input::Link;
use serde_json::{Map, Value, json};

/// The regulator as numbers, under the names of its flags. A list of equal values is one number.
pub(crate) fn regulator(regulator: &Regulator) -> Value {
    let per_slot = |values: &[u64]| match values {
        [first, rest @ ..] if rest.iter().all(|value| value == first) => json!(first),
        _ => json!(values),
    };
    json!({
        "slots": regulator.slots(),
        "rate": per_slot(regulator.increments()),
        "depth": per_slot(regulator.depths()),
        "token_bits": regulator.token_bits(),
        "initial": regulator.initial_tokens(),
    })
}

/// The text of each of these keys that `link` has, under the name of its flag.
pub(crate) fn keys(link: &Link, names: &[(&str, &str)]) -> Map<String, Value> {
    names.iter().filter_map(|&(name, key)| Some((name.into(), link.get(key)?.into()))).collect()
}
