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
fn a_link_without_a_shaper_has_the_one_that_the_page_shows() {
    let result = json(&words("shaper --link #v=1&view=shaper"));
    assert_eq!([&result["rate_bytes_per_second"], &result["burst_bytes"]], [125_000, 5_120]);
}

#[test]
fn the_dialect_is_shown_and_can_be_stated() {
    let rate = |flags: &[&str]| {
        let result = json(&[&["shaper", "rate 1mbps burst 10kb"], flags].concat());
        (result["dialect"].clone(), result["rate_bytes_per_second"].clone())
    };
    assert_eq!(rate(&["--dialect", "tc"]), ("tc".into(), 1_000_000.into()));
    assert_eq!(rate(&["--dialect", "plain"]), ("plain".into(), 125_000.into()));
}

#[test]
fn a_shaper_too_fast_for_the_slot_is_pointed_to_the_leak() {
    assert!(refusal(&["shaper", "tbf rate 1gbit burst 64kb"], b"").contains("gtbr leak"));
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
fn in_the_trace_view_commas_are_thousands() {
    let link = "--link #v=1&view=trace&rate=1,200";
    assert_eq!(check(link).1["min_depth"], 300);
    assert_eq!(check(&format!("{link} --depth 300")).1["conforms"], true);
    assert!(check("--rate 1,200 --depth 0").1["warnings"][0].as_str().unwrap().contains("a list"));
}

#[test]
fn blocks_of_slots_need_no_depth_and_take_units() {
    // In blocks of two slots, the second 1,500 no longer follows the first.
    let least_depth = |flags: &str| {
        let line = format!("check - --json --slot 1s {flags}");
        let output = gtbr(&words(&line), b"time,size\n0,10\n1,1500\n2,1500\n3,10\n");
        serde_json::from_slice::<Value>(&output.stdout).unwrap()["min_depth"].clone()
    };
    assert_eq!(least_depth("--rate 1000"), 1000);
    assert_eq!(least_depth("--rate 1000 --slots 2"), 500);
    assert_eq!(least_depth("--rate 8kbit/s --depth 1kB --slots 2"), 500);
}

#[test]
fn a_trace_passes_its_own_fit_in_any_tokens() {
    let sizes = (0..200).map(|frame| format!("{}\n", 300 + frame * 7919 % 2500));
    let trace = format!("size\n{}", sizes.collect::<String>());
    let run = |flags: &str| {
        let output = gtbr(&words(&format!("check - --json {flags}")), trace.as_bytes());
        serde_json::from_slice::<Value>(&output.stdout).unwrap()
    };
    for bytes in [1, 8, 100] {
        let fit = &run(&format!("--fit 50 --token-bytes {bytes}"))["fit"];
        for regulator in ["generalized", "standard"] {
            let link = fit[regulator]["link"].as_str().unwrap();
            assert_eq!(run(&format!("--link {link}"))["conforms"], true, "{bytes}, {link}");
        }
    }
}

#[test]
fn packets_are_checked_against_a_shaper_without_slots() {
    // 500 bytes arrive between two packets, so the backlogs are 900, 1,900 and 1,460.
    let check = |shaper: &str| {
        let output = gtbr(&["check", "-", "--json", "--shaper", shaper], TRACE);
        (output.status.code(), serde_json::from_slice::<Value>(&output.stdout).unwrap())
    };
    let (code, result) = check("tbf rate 40kbit burst 1600b");
    assert_eq!([&result["least_burst_bytes"], &result["dropped_packets"]], [1900, 1]);
    assert_eq!((code, &result["max_delay_seconds"]), (Some(1), &0.06.into()));
    assert_eq!(check("tbf rate 40kbit burst 1900b").0, Some(0));
}

#[test]
fn rows_can_be_filtered_by_any_column() {
    assert_eq!(check("--where TIME=0.0 --where time=0.2").1["total"], 960);
}

#[test]
fn an_unclear_or_damaged_trace_is_refused() {
    assert!(refusal(&words("check -"), b"900 70\n100 80\n500 30\n").contains("--column"));
    assert!(refusal(&words("check -"), b"size\n900\nabc\n").contains("Line 3"));
    assert!(refusal(&words("check no-such-file"), b"").contains("no-such-file"));
}

#[test]
fn a_link_that_shows_a_shaper_is_checked_against_it() {
    // 500 bytes arrive between two packets, so the trace needs a burst of 1,900.
    for keys in [
        "n=4&r=3&b=6&view=shaper",
        "n=4&r=3&b=6&view=shaper&against=bucket",
        "against=shaper",
        "title=x",
    ] {
        for (burst, code) in [(1900, 0), (1899, 1)] {
            let (found, result) =
                check(&format!("--link #v=1&{keys}&shaper=tbf+rate+40kbit+burst+{burst}b"));
            assert_eq!((found, &result["least_burst_bytes"]), (Some(code), &1900.into()), "{keys}");
        }
    }
}

#[test]
fn a_shaper_in_a_link_is_never_passed_over_in_silence() {
    let warnings = |keys: &str| {
        let (_, result) =
            check(&format!("--link #v=1&n=3&r=1500&b=0&shaper=tbf+rate+1mbit+burst+5kb{keys}"));
        assert!(result.get("min_depth").is_some(), "{keys}");
        result["warnings"].to_string()
    };
    for unsaid in ["", "&against=shaper", "&view=trace"] {
        assert!(warnings(unsaid).contains("a shaper, which was not used"), "{unsaid}");
    }
    for said in ["&view=trace&against=regulator", " --rate 1500"] {
        assert_eq!(warnings(said), "[]");
    }
}

#[test]
fn a_check_names_its_inputs() {
    let (_, result) = check("--rate 1000 --where time=0.1");
    assert_eq!(
        result["inputs"],
        serde_json::json!({ "file": "-", "rate": "1000", "where": "time=0.1" })
    );
}

#[test]
fn a_padding_is_applied_or_else_warned_of() {
    // Padded to 1,514 bytes, the backlogs are 1,514, 2,528 and 3,542.
    let link = "--link #v=1&shaper=tbf+rate+40kbit+burst+1900b";
    for (rest, burst, is_warned) in [
        ("&view=trace&against=shaper --pad max", 3542, false),
        ("&view=shaper&pad=max", 3542, false),
        ("&view=trace&against=shaper&pad=max&padded=1", 3542, false),
        ("&view=trace&against=shaper&pad=max", 1900, true),
        ("&view=trace&against=shaper&pad=none", 1900, false),
    ] {
        let (_, result) = check(&format!("{link}{rest}"));
        assert_eq!(result["least_burst_bytes"], burst, "{rest}");
        assert_eq!(result["warnings"].to_string().contains("padding"), is_warned, "{rest}");
    }
    assert!(check("--rate 1000 --pad max").1["warnings"].to_string().contains("padding"));
}

#[test]
fn a_link_for_another_file_brings_a_warning() {
    let file = format!("{}/stamped.csv", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&file, "size\n900\n").unwrap();
    let warnings = |stamp: &str| {
        let link = format!("#v=1&view=trace&own=1&file=a.csv&{stamp}");
        json(&["check", &file, "--link", &link])["warnings"].to_string()
    };
    assert_eq!(warnings("filesize=9&fingerprint=3eca9b19"), "[]");
    assert!(warnings("filesize=9&fingerprint=00000000").contains("a.csv"));
    assert!(warnings("filesize=8&fingerprint=3eca9b19").contains("a.csv"));
}

fn against(shaper: &str, flags: &str, trace: &[u8]) -> (Option<i32>, Value) {
    let output =
        gtbr(&[&["check", "-", "--json", "--shaper", shaper], &words(flags)[..]].concat(), trace);
    (output.status.code(), serde_json::from_slice(&output.stdout).unwrap())
}

#[test]
fn the_outcome_has_the_queue_that_the_ideal_bucket_lacks() {
    let (code, result) = against("tbf rate 40kbit burst 1600b limit 1400", "--unit bytes", TRACE);
    let figures = |of: &Value| [of["dropped_packets"].clone(), of["max_delay_seconds"].clone()];
    assert_eq!(figures(&result), [Value::from(1), 0.06.into()]);
    assert_eq!(figures(&result["outcome"]), [Value::from(1), 0.0.into()]);
    assert_eq!((code, &result["conforms"]), (Some(1), &false.into()));
}

#[test]
fn a_longest_wait_decides_the_exit_code_and_brings_a_line_that_keeps_it() {
    // The second packet waits 60 ms.
    let shaper = "tc qdisc add dev wan0 root tbf rate 40kbit burst 1600b limit 9000";
    assert_eq!(against(shaper, "--max-delay 60ms", TRACE).0, Some(0));
    let (code, result) = against(shaper, "--max-delay 25ms", TRACE);
    // The 800 bytes beyond the burst must be earned in 125 ms.
    assert_eq!((code, &result["least_rate_bytes_per_second"]), (Some(1), &6400.into()));
    let line = result["suggestion"].as_str().unwrap();
    assert_eq!(line, "tc qdisc replace dev wan0 root tbf rate 51200bit burst 1600 limit 1824");
    let (code, again) = against(line, "--max-delay 25ms", TRACE);
    assert_eq!((code, &again["conforms"]), (Some(0), &false.into()));
    assert!(refusal(&words("check - --slot 1s --max-delay 1s"), TRACE).contains("--shaper"));
}

#[test]
fn frames_with_no_times_take_a_frame_rate_and_an_mtu_from_flags_or_a_link() {
    let (frames, shaper) = (b"4000\n100\n3000\n", "tbf rate 1mbit burst 2000 limit 9000");
    assert!(refusal(&["check", "-", "--shaper", shaper], frames).contains("--fps"));
    let flags = against(shaper, "--fps 10 --mtu 1500 --max-delay 50ms", frames);
    assert_eq!([&flags.1["rows"], &flags.1["least_rate_bytes_per_second"]], [6, 40_000]);
    let link = "--link #v=1&view=trace&against=shaper&fps=10&mtu=1500&maxdelay=50ms";
    assert_eq!(against(shaper, link, frames), flags);
}
