//! With little memory, a long trace is answered or refused. It never aborts the command.
#![cfg(target_os = "linux")]

use std::io::Write;
use std::process::{Command, Output, Stdio};

/// `gtbr check` on `start` and then `rows` times `row`, in 64 MB of address space.
fn check(start: &[u8], row: &[u8], rows: usize) -> Output {
    let mut child = Command::new("sh")
        .args(["-c", "ulimit -v 65536 && exec \"$0\" check -", env!("CARGO_BIN_EXE_gtbr")])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // A command that refuses stops reading.
    child.stdin.take().unwrap().write_all(&[start, &row.repeat(rows)].concat()).ok();
    child.wait_with_output().unwrap()
}

#[test]
fn a_trace_that_does_not_fit_in_memory_is_refused() {
    let pcap = [0xa1b2_c3d4, 0x4_0002, 0, 0, 0, 1].map(u32::to_le_bytes).concat();
    let packet = [1, 0, 0, 60].map(u32::to_le_bytes).concat();
    for (start, row) in [(&b""[..], &b"60\n"[..]), (&pcap, &packet)] {
        let answered = check(start, row, 500_000);
        assert!(answered.stdout.starts_with(b"500,000 "), "{answered:?}");
        let refused = check(start, row, 2_500_000);
        let message = String::from_utf8_lossy(&refused.stderr);
        assert!(
            refused.status.code() == Some(2) && message.contains("not enough memory"),
            "{message}"
        );
    }
}
