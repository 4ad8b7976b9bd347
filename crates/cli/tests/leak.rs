//! `gtbr leak`.

mod common;

use common::{gtbr, json, refusal, words};
use serde_json::{Value, json};

const SHAPER: &str = "tbf rate 1mbit burst 1600b";

#[test]
fn the_leak_needs_nothing_but_the_shaper() {
    // Computed apart from this program.
    let (sizes, timed) = (9_063.664_584_840_426, 11_505.834_963_808_262);
    let result = json(&["leak", SHAPER]);
    assert!((result["sizes_bits_per_second"].as_f64().unwrap() - sizes).abs() < 1e-6);
    let [lower, upper] =
        ["lower", "upper"].map(|end| result["timed_bits_per_second"][end].as_f64().unwrap());
    assert!(lower <= timed + 1e-6 && timed - 1e-6 <= upper && upper < 1.01 * lower);

    let text = String::from_utf8(gtbr(&["leak", "-"], SHAPER.as_bytes()).stdout).unwrap();
    assert!(text.starts_with("Sizes alone can hide 9.1 kbit/s, 0.9% of the link."), "{text}");
}

#[test]
fn a_link_stands_for_the_flags() {
    let link = "leak --link #v=1&shaper=tbf+rate+1mbit+burst+1600b&sizes=64-1500&pad=16&clock=2ms";
    let flags = [&["leak", SHAPER], &words("--sizes 64-1500 --pad 16 --clock 2ms")[..]].concat();
    assert_eq!(json(&words(link)), json(&flags));
}

#[test]
fn the_best_padding_can_be_pasted_back() {
    let flags = ["leak", SHAPER, "--json", "--trace", "-", "--budget", "500bit/s"];
    let output = gtbr(&flags, b"size\n576\n1514\n570\n1514\n");
    let best = &serde_json::from_slice::<Value>(&output.stdout).unwrap()["best_padding"];
    assert_eq!([&best["sizes"], &best["added_bytes"]], [&json!([570, 576, 1514]), &json!(0)]);
    let again = json(&["leak", SHAPER, "--pad", "570,576,1514"]);
    let [first, second] = [best, &again].map(|it| it["sizes_bits_per_second"].as_f64().unwrap());
    assert!(first <= 500.0 && (first - second).abs() < 1e-6);
}

#[test]
fn what_cannot_be_answered_is_refused() {
    for (flags, cause) in [
        ("--sizes 1514-60", "is empty"),
        ("--sizes 2000-9000", "No packet can pass"),
        ("--pad 576,9000", "outside the sizes"),
        ("--clock 2h", "out of range"),
    ] {
        let message = refusal(&[&["leak", SHAPER], &words(flags)[..]].concat(), b"");
        assert!(message.contains(cause), "{message}");
    }
    let jumbo = refusal(&["leak", SHAPER, "--trace", "-", "--budget", "1kbit/s"], b"size\n9000\n");
    assert!(jumbo.contains("--sizes"), "{jumbo}");
}
