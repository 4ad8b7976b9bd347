//! `gtbr shaper` and `gtbr check`.

mod common;

use common::{gtbr, json, refusal, words};
use serde_json::Value;

/// At rate 1000 the backlog after each row is 0, 500, 0.
const TRACE: &[u8] = b"time,size\n0.0,900\n0.1,1500\n0.2,60\n";

fn check(flags: &str) -> (Option<i32>, Value) {
    let output = gtbr(&words(&format!("check - --json {flags}")), TRACE);
    (output.status.code(), serde_json::from_slice(&output.stdout).unwrap())
}

#[test]
fn a_shaper_has_the_utility_of_its_regulator() {
    let result = json(&[
        "shaper",
        "tbf rate 0.5mbit burst 5kb latency 70ms",
        "--slot",
        "1ms",
        "--slots",
        "3",
    ]);
    assert_eq!([&result["rate_bytes_per_second"], &result["burst_bytes"]], [62_500, 5_120]);
    for (field, bits) in [("utility_bits", 8), ("lengths_only_bits", 0)] {
        let by_hand =
            format!("utility --rate 62,63,62 --depth 5057,5058 --initial 5058 --token-bits {bits}");
        assert_eq!(result[field], json(&words(&by_hand))["utility_bits"]);
    }
}

#[test]
fn a_link_to_the_shaper_view_stands_for_the_flags() {
    let link = "shaper --link #v=1&n=4&view=shaper&given=values&cir=1+Mbit%2Fs&cbs=2000&horizon=7";
    let flags = json(&["shaper", "tbf rate 1mbit burst 2000", "--slots", "7"]);
    assert_eq!(json(&words(link))["utility_bits"], flags["utility_bits"]);
}

#[test]
fn a_burst_past_the_limit_is_offered_coarser_tokens() {
    let line = "qdisc tbf 1: root refcnt 2 rate 10Mbit burst 256Mb lat 25.0ms";
    let message = refusal(&["shaper", line], b"");
    let offer = message.trim_end().rsplit_once("--token-bytes ").unwrap().1;
    let result = json(&["shaper", line, "--token-bytes", offer]);
    assert_eq!(result["burst_bytes"], 268_435_456);
    assert!(result["approximation"].is_string());
}

#[test]
fn a_trace_is_summed_and_gets_its_least_depth() {
    let (code, result) = check("--rate 1000");
    assert_eq!(code, Some(0));
    assert_eq!(["rows", "total", "max", "min_depth"].map(|key| &result[key]), [3, 2460, 1500, 500]);
    assert!(result.get("conforms").is_none());
}

#[test]
fn a_trace_that_does_not_conform_exits_1() {
    for (flags, code, violation) in [
        ("--depth 500 --initial full", 0, Value::Null),
        ("--depth 499 --initial full", 1, 1.into()),
        ("--depth 500", 1, 1.into()),
        ("--depth 500 --initial 400", 0, Value::Null),
    ] {
        let (found, result) = check(&format!("--rate 1000 {flags}"));
        assert_eq!((found, &result["first_violation"]), (Some(code), &violation), "{flags}");
        assert_eq!(result["conforms"], code == 0);
    }
}

#[test]
fn a_trace_is_checked_against_lists() {
    assert_eq!(check("--rate 2400,0,60 --depth 1500,0").0, Some(0));
    assert_eq!(check("--rate 2400,0,59 --depth 1500,0").1["first_violation"], 2);
}

#[test]
fn rows_are_binned_by_time_and_fitted() {
    let (_, result) = check("--slot 200ms --fit 1");
    assert_eq!([&result["slots"], &result["min_depth"]], [2, 1170]);
    assert_eq!(
        [&result["fit"]["generalized"]["tokens"], &result["fit"]["standard"]["tokens"]],
        [2460; 2]
    );
}

#[test]
fn a_link_to_the_trace_view_brings_its_bucket_and_slots() {
    let link = "--link #v=1&n=4&r=3&b=6&view=trace&bin=200ms&rate=1000&depth=1400";
    assert_eq!(check(link), check("--slot 200ms --rate 1000 --depth 1400 --initial full"));
    assert_eq!([check(link).0, check(&format!("{link} --depth 1399")).0], [Some(0), Some(1)]);
}

#[test]
fn an_unclear_or_damaged_trace_is_refused() {
    assert!(refusal(&words("check -"), b"900 70\n100 80\n500 30\n").contains("--column"));
    assert!(refusal(&words("check -"), b"size\n900\nabc\n").contains("Line 3"));
    assert!(refusal(&words("check no-such-file"), b"").contains("no-such-file"));
}
