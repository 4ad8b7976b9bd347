//! Generated files and pasted lines, each with the values that `inputs/cases.json` expects of it.

mod common;

use std::path::Path;

use serde_json::Value;

/// A case with values must give them, though a `flagged` one may be refused instead.
/// A flagged case with no values must be refused or carry a warning.
#[test]
fn each_case_is_answered_rightly_or_flagged() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/inputs");
    let cases: Vec<Value> = serde_json::from_str(include_str!("inputs/cases.json")).unwrap();
    for case in cases {
        let mut args: Vec<String> = serde_json::from_value(case["args"].clone()).unwrap();
        if args[0] == "check" {
            args[1] = folder.join(&args[1]).to_str().unwrap().into();
        }
        let args: Vec<&str> = args.iter().map(String::as_str).chain(["--json"]).collect();
        let (output, note) = (common::gtbr(&args, b""), &case["note"]);
        if output.status.code() == Some(2) {
            assert_eq!(case["flagged"], true, "{note}: {output:?}");
            continue;
        }
        let answer: Value = serde_json::from_slice(&output.stdout).unwrap();
        match case["expect"].as_object() {
            Some(expected) => {
                for (name, value) in expected {
                    assert_eq!(&answer[name], value, "{note}: {name}");
                }
            }
            None => assert!(answer["warnings"][0].is_string(), "{note}"),
        }
    }
}
