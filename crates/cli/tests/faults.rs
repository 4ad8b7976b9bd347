//! Ctrl-C, streams that cannot be written, and text that would steer a terminal.
#![cfg(target_os = "linux")]

mod common;

use std::fs::{self, File};
use std::io::Write;
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::Duration;

use common::{gtbr, refusal, words};
use serde_json::Value;

const ESCAPE: &str = "\x1b[31m";

fn command(line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_gtbr"));
    command.args(words(line)).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// Starts a search, and waits until it catches Ctrl-C.
fn searching(search: &mut Command, input: &[u8]) -> Child {
    const SIGINT: u64 = 1 << 1;
    let mut child = search.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    loop {
        assert!(child.try_wait().unwrap().is_none(), "{search:?} ended by itself");
        let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        let caught = status.lines().find_map(|line| line.strip_prefix("SigCgt:")).unwrap();
        if u64::from_str_radix(caught.trim(), 16).unwrap() & SIGINT != 0 {
            return child;
        }
        sleep(Duration::from_millis(10));
    }
}

fn press_ctrl_c(child: &Child) {
    let line = format!("kill -INT {}", child.id());
    assert!(Command::new("sh").args(["-c", &line]).status().unwrap().success());
}

/// The JSON of a search that Ctrl-C stopped.
fn interrupted(line: &str, input: &[u8]) -> Value {
    let child = searching(&mut command(&format!("{line} --json")), input);
    press_ctrl_c(&child);
    let output = child.wait_with_output().unwrap();
    let result: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(output.status.code(), Some(130));
    assert!(result["warnings"].to_string().contains("Ctrl-C"));
    result
}

#[test]
fn ctrl_c_brings_the_best_regulator_so_far() {
    let result = interrupted("optimize --slots 200 --rate 8 --depth 100", b"");
    let [standard, best, bound] = ["standard_bits", "optimal_bits", "upper_bound_bits"]
        .map(|key| result[key].as_f64().unwrap());
    assert!(standard <= best && best < bound && result["proven"] == false);
    assert_eq!(result["optima"][0]["rate"].as_array().unwrap().len(), 200);
}

#[test]
fn ctrl_c_brings_the_best_paddings_so_far() {
    let sizes = (0..50_000_u64).map(|row| format!("{}\n", 1 + row * row * 7919 % 262_144));
    let trace = format!("size\n{}", sizes.collect::<String>());
    let line = "leak --link #v=1&shaper=tbf+rate+1gbit+burst+1mb --sizes 1-262144 --trace -";
    let frontier = &interrupted(line, trace.as_bytes())["frontier"];
    assert_eq!(frontier["rules"].as_array().unwrap().len(), 6);

    let best = &interrupted(&format!("{line} --budget 50kbit/s"), trace.as_bytes())["best_padding"];
    assert!(best["sizes_bits_per_second"].as_f64().unwrap() <= 50e3);
}

#[test]
fn a_second_ctrl_c_ends_a_command_that_cannot_finish() {
    // Its output is a socket that is full already, so the first Ctrl-C leaves it waiting to print.
    let (_unread, mut full) = UnixStream::pair().unwrap();
    full.set_nonblocking(true).unwrap();
    while full.write(&[0; 4096]).is_ok() {}
    full.set_nonblocking(false).unwrap();
    let mut search = command("optimize --slots 200 --rate 8 --depth 100");
    let mut child = searching(search.stdout(OwnedFd::from(full)), b"");
    press_ctrl_c(&child);
    sleep(Duration::from_millis(300));
    assert!(child.try_wait().unwrap().is_none());
    while child.try_wait().unwrap().is_none() {
        press_ctrl_c(&child);
        sleep(Duration::from_millis(100));
    }
    assert_eq!(child.wait().unwrap().code(), Some(130));
}

#[test]
fn a_full_disk_is_a_failure_and_no_panic() {
    let full = || File::options().write(true).open("/dev/full").unwrap();
    for line in
        ["--help", "--version", "check --help", "completions bash", "utility --slots 1 --rate 3"]
    {
        let output = command(line).stdout(full()).output().unwrap();
        assert_eq!(output.status.code(), Some(2), "{line}");
        assert!(String::from_utf8(output.stderr).unwrap().contains("No space left"), "{line}");
    }
    for line in ["utility --slots 0", "utility --nonsense", "utility --rate 1,200 --depth 0"] {
        assert_eq!(command(line).stderr(full()).output().unwrap().status.code(), Some(2), "{line}");
    }
}

#[test]
fn no_message_passes_on_a_terminal_escape() {
    let flow = format!("block,slot,length,payload\n{ESCAPE},0,0,\n");
    for (line, input) in [
        ("utility --link #v=%1B[31m1".to_owned(), ""),
        ("utility --link #v=%C2%9B31m1".to_owned(), ""),
        (format!("utility --slots {ESCAPE}"), ""),
        (format!("check {ESCAPE}"), ""),
        (format!("leak x --dialect {ESCAPE}"), ""),
        ("decode --slots 1 --rate 9".to_owned(), &flow),
    ] {
        let message = refusal(&words(&line), input.as_bytes());
        assert!(!message.contains(['\x1b', '\u{9b}']), "{message:?}");
    }
}

#[test]
fn a_decoded_message_is_exact_in_a_pipe_and_escaped_in_json() {
    let message = format!("{ESCAPE}\u{9b}red");
    let flow = gtbr(&words("encode --slots 1 --rate 9"), message.as_bytes()).stdout;
    assert_eq!(gtbr(&words("decode --slots 1 --rate 9"), &flow).stdout, message.as_bytes());

    let json = gtbr(&words("decode --slots 1 --rate 9 --json"), &flow).stdout;
    assert!(json.is_ascii() && !json.contains(&0x1b));
    assert_eq!(serde_json::from_slice::<Value>(&json).unwrap()["text"], message);
}
