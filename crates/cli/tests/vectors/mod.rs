//! Arguments of `gtbr distortion`, with answers that were computed apart from it.

use std::path::Path;

use serde_json::Value;

use crate::common::json;

#[track_caller]
fn assert_holds(found: &Value, expected: &Value, args: &[String]) {
    match expected.as_object() {
        Some(fields) => fields.iter().for_each(|(name, it)| assert_holds(&found[name], it, args)),
        None => {
            let [found, expected] = [found, expected].map(|it| it.as_f64().unwrap_or(f64::NAN));
            assert!((found / expected - 1.0).abs() < 1e-9, "{found} is not {expected}: {args:?}");
        }
    }
}

/// Checks the vectors with files in `ladders`, or else those without files, and counts them.
pub(crate) fn check(ladders: Option<&Path>) -> usize {
    let vectors: Vec<Value> = serde_json::from_str(include_str!("distortion.json")).unwrap();
    let chosen = vectors.iter().filter(|it| (it["args"][0] == "--variances") == ladders.is_none());
    for vector in chosen.clone() {
        let mut args: Vec<String> = serde_json::from_value(vector["args"].clone()).unwrap();
        for file in args.iter_mut().take_while(|arg| !arg.starts_with("--")) {
            *file = ladders.unwrap().join(&file).display().to_string();
        }
        let all: Vec<_> =
            ["distortion"].into_iter().chain(args.iter().map(String::as_str)).collect();
        let answer = json(&all);
        assert_holds(&answer, &vector["expect"], &args);
        assert_eq!(answer["proven"], true);
    }
    chosen.count()
}
