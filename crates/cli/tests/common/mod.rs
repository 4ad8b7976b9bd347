//! Runs the built command.
#![allow(dead_code, reason = "each test file uses its own part")]

use std::io::Write;
use std::process::{Command, Output, Stdio};

pub(crate) fn gtbr(args: &[&str], input: &[u8]) -> Output {
    let mut child = Command::new(env!("CARGO_BIN_EXE_gtbr"))
        .args(args)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // A command that refuses its flags exits without reading.
    child.stdin.take().unwrap().write_all(input).ok();
    child.wait_with_output().unwrap()
}

pub(crate) fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

/// The JSON of a command that must succeed.
pub(crate) fn json(args: &[&str]) -> serde_json::Value {
    let output = gtbr(&[args, &["--json"]].concat(), b"");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

/// The message of a command that must exit 2 with nothing on standard output.
pub(crate) fn refusal(args: &[&str], input: &[u8]) -> String {
    let output = gtbr(args, input);
    assert_eq!((output.status.code(), &output.stdout[..]), (Some(2), &[][..]), "{args:?}");
    String::from_utf8(output.stderr).unwrap()
}
