//! Runs the commands in the manual's `console` blocks, and compares what they print.
#![cfg(unix)]

use std::path::Path;
use std::process::Command;

const LEFT_OUT: &str = "…";

/// Whether `printed` has exactly the `expected` lines, with any at all in place of a "…".
fn matches(expected: &[&str], printed: &[&str]) -> bool {
    match expected {
        [] => printed.is_empty(),
        [LEFT_OUT, rest @ ..] => (0..=printed.len()).any(|skip| matches(rest, &printed[skip..])),
        [line, rest @ ..] => printed.first() == Some(line) && matches(rest, &printed[1..]),
    }
}

/// Checks each command of `page`, and counts them.
fn check(page: &str) -> usize {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let text = std::fs::read_to_string(root.join(page)).unwrap();
    let blocks = text.split("```console").skip(1).filter_map(|rest| rest.split("```").next());
    let examples: Vec<_> = blocks.flat_map(|block| block.split("\n$ gtbr ").skip(1)).collect();
    for example in &examples {
        let lines: Vec<_> = example.lines().collect();
        let script = format!("\"$0\" {} 2>&1", lines[0]);
        let mut shell = Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_gtbr")]).current_dir(&root);
        let printed = String::from_utf8(shell.output().unwrap().stdout).unwrap();
        let is_same = matches(&lines[1..], &printed.lines().collect::<Vec<_>>());
        assert!(is_same, "{page} has:\n{example}\nThe command prints:\n{printed}");
    }
    examples.len()
}

#[test]
fn the_readme_prints_what_it_says() {
    assert!(check("README.md") >= 2);
}

#[test]
fn the_worked_examples_print_what_they_say() {
    assert!(check("docs/examples.md") >= 8);
    assert!(check("docs/devices.md") >= 3);
}

#[test]
fn the_small_cases_of_the_mathematics_print_what_they_say() {
    assert!(check("docs/leak.md") >= 1 && check("docs/mathematics.md") >= 1);
}

#[test]
fn the_tables_in_bulk_print_what_they_say() {
    assert!(check("docs/bulk.md") >= 1);
}

#[test]
fn the_examples_of_distortion_print_what_they_say() {
    assert!(check("docs/distortion.md") >= 2);
}
