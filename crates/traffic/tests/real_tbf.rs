//! A suggested line on a real tbf.
//!
//! The test runs itself again in a network namespace of its own, which has one veth pair and no
//! way out. It is skipped without Linux, iproute2 or the right to make such a namespace.

use std::net::UdpSocket;
use std::process::{Command, ExitCode};
use std::time::Duration;
use std::{env, thread};

use gtbr_traffic::{MaxDelay, RowOptions, Shaper, Trace};
use libtest_mimic::{Arguments, Trial};

const SEND: &str = "--send-through-eth0";
const FRAME_GAP: Duration = Duration::from_millis(40);
/// Ethernet, IPv4 and UDP.
const HEADERS: usize = 42;

/// Packets go to a neighbour that does not exist, so nothing answers, and IPv6 sends nothing.
const NETWORK: &str = "
    ip link add name eth0 type veth peer name far
    ip link set dev eth0 addrgenmode none
    ip link set dev eth0 up
    ip link set dev far up
    ip address add 192.0.2.1/24 dev eth0
    ip neighbour add 192.0.2.2 lladdr 02:00:00:00:00:02 dev eth0";

fn main() -> ExitCode {
    if env::args().any(|argument| argument == SEND) {
        send();
        return ExitCode::SUCCESS;
    }
    let can_run =
        in_namespace("tc qdisc add dev eth0 root tbf rate 1mbit burst 5k limit 5k").is_ok();
    let trial = Trial::test("a_real_tbf_drops_nothing_with_the_suggested_line", || {
        a_real_tbf_drops_nothing_with_the_suggested_line();
        Ok(())
    });
    libtest_mimic::run(&Arguments::from_args(), vec![trial.with_ignored_flag(!can_run)]).exit_code()
}

/// Two seconds of video, as the sizes of each frame's packets. Every tenth frame is large.
fn frames() -> Vec<Vec<usize>> {
    let mut random = oorandom::Rand32::new(19);
    let frame = |index| {
        let packets = if index % 10 == 0 { 24 } else { random.rand_range(2..6) };
        (0..packets).map(|_| random.rand_range(200..1515) as usize).collect()
    };
    (0..50).map(frame).collect()
}

/// A late frame is not made up for, so a busy machine never sends faster than the trace.
fn send() {
    let socket = UdpSocket::bind("192.0.2.1:0").expect("this runs in the test's own namespace");
    for frame in frames() {
        for size in frame {
            socket.send_to(&vec![0; size - HEADERS], "192.0.2.2:9").unwrap();
        }
        thread::sleep(FRAME_GAP);
    }
}

/// What `script` prints in a new namespace, where `$0` is this program.
fn in_namespace(script: &str) -> Result<String, String> {
    let path = format!("{}:/usr/sbin:/sbin", env::var("PATH").unwrap_or_default());
    let output = Command::new("unshare")
        .args(["--map-root-user", "--net", "sh", "-ec", &format!("{NETWORK}\n{script}")])
        .arg(env::current_exe().unwrap())
        .env("PATH", path)
        .output()
        .map_err(|error| error.to_string())?;
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    if output.status.success() { Ok(text(&output.stdout)) } else { Err(text(&output.stderr)) }
}

/// The packets that the kernel took and those that it dropped, by its own counters.
fn through_the_kernel(line: &str) -> (u64, u64) {
    let script = format!("{line}\n\"$0\" {SEND}\ntc -s -j qdisc show dev eth0");
    let shown: serde_json::Value = serde_json::from_str(&in_namespace(&script).unwrap()).unwrap();
    let count = |name| shown[0][name].as_u64().unwrap();
    (count("packets") + count("qlen"), count("drops"))
}

fn a_real_tbf_drops_nothing_with_the_suggested_line() {
    let mut table = String::from("time (ms),size\n");
    for (index, frame) in (0..).zip(frames()) {
        let time = (FRAME_GAP * index).as_millis();
        table.extend(frame.iter().map(|size| format!("{time},{size}\n")));
    }
    let packets = Trace::read(table.as_bytes()).unwrap().packets(&RowOptions::default()).unwrap();
    let shaper = Shaper::parse("tbf rate 1mbit burst 5kb latency 50ms").unwrap();
    let sizing = packets.size_shaper(&shaper, MaxDelay::parse("100ms").unwrap()).unwrap();
    assert_eq!(through_the_kernel(&sizing.suggestion), (packets.summary().rows, 0));

    // The same queue at a quarter of the rate shows that a drop would be seen.
    let (_, burst_and_limit) = sizing.suggestion.split_once(" burst ").unwrap();
    let rate = sizing.least_rate_bytes_per_second / 4;
    let slower = format!("tc qdisc add dev eth0 root tbf rate {rate}bps burst {burst_and_limit}");
    assert!(through_the_kernel(&slower).1 > 0);
}
