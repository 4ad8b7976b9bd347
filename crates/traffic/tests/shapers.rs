//! Shapers: the mistakes that people make with units, and the model against a simulated tbf.

use gtbr_traffic::{Model, Shaper};
use proptest::prelude::*;

fn read(text: &str) -> (u64, u64) {
    let shaper = Shaper::parse(text).unwrap_or_else(|error| panic!("{text}: {error}"));
    (shaper.rate_bytes_per_second, shaper.burst_bytes)
}

fn refusal(text: &str) -> String {
    Shaper::parse(text).unwrap_err().to_string()
}

/// The value that a message ends by suggesting.
fn suggestion<'a>(message: &'a str, after: &str) -> &'a str {
    message.rsplit_once(after).unwrap().1.trim_end_matches('.')
}

#[test]
fn rates_are_decimal_and_sizes_binary() {
    let shaper = Shaper::parse("tbf rate 0.5mbit burst 5kb latency 70ms").unwrap();
    let readings: Vec<_> = (shaper.readings.iter())
        .map(|one| (&*one.name, &*one.written, &*one.meaning, one.modelled))
        .collect();
    assert_eq!(
        readings,
        [
            (
                "rate",
                "0.5mbit",
                "62,500 bytes/s, or 500,000 bit/s (mbit is 1,000,000 bits/s)",
                true
            ),
            ("burst", "5kb", "5,120 bytes (kb is 1,024 bytes)", true),
            ("latency", "70ms", "70 ms, which sizes the queue but is not the longest wait", false),
        ]
    );
    assert_eq!((shaper.rate_bytes_per_second, shaper.burst_bytes), (62_500, 5_120));
    assert!(shaper.notes.is_empty() && shaper.warnings.is_empty());
}

#[test]
fn kbps_means_bytes_in_tc() {
    let shaper = Shaper::parse("tbf rate 100kbps burst 15K latency 25ms").unwrap();
    assert_eq!((shaper.rate_bytes_per_second, shaper.burst_bytes), (100_000, 15_360));
    assert_eq!(shaper.notes, ["In tc, kbps means bytes a second, not bits. For bits, write kbit."]);
}

#[test]
fn a_burst_in_kbit_can_be_below_the_mtu() {
    let shaper = Shaper::parse("tbf rate 10mbit burst 10kbit latency 400ms").unwrap();
    assert_eq!(shaper.burst_bytes, 1_280);
    assert!(shaper.warnings[0].starts_with("A burst of 1,280 bytes is below a usual MTU"));
}

#[test]
fn a_burst_past_the_limit_gets_coarser_tokens() {
    let shaper =
        Shaper::parse("qdisc tbf 1: root refcnt 2 rate 10Mbit burst 256Mb lat 25.0ms").unwrap();
    assert_eq!((shaper.rate_bytes_per_second, shaper.burst_bytes), (1_250_000, 268_435_456));
    assert!(matches!(&shaper.warnings[..], [only] if only.starts_with("tc rounds the burst")));

    let exact = shaper.model("1ms", 100, 1).unwrap();
    assert_eq!(exact.approximation, None);
    assert!(exact.capacity(&mut |_| {}).unwrap_err().to_string().contains("coarser tokens"));

    let coarse = shaper.model("1ms", 100, shaper.quick_token_bytes("1ms", 100).unwrap()).unwrap();
    assert!(coarse.approximation.as_ref().unwrap().starts_with("An approximation"));
    let mut reports = Vec::new();
    let capacity = coarse.capacity(&mut |done| reports.push(done)).unwrap();
    let all_bits = 8.0 * (268_435_456.0 + 99.0 * 1250.0);
    assert!((capacity.utility.bits / all_bits - 1.0).abs() < 1e-5);
    assert!(reports.is_sorted() && reports[0] < 0.1 && reports[reports.len() - 1] > 0.9);
}

#[test]
fn an_empty_burst_is_refused_with_one_that_works() {
    let message = refusal("tbf rate 1mbit burst 0 latency 1ms");
    assert!(message.contains("holds no whole byte"), "{message}");
    let mended = format!("tbf rate 1mbit burst {}", suggestion(&message, "at least "));
    assert!(Shaper::parse(&mended).unwrap().warnings.is_empty());
}

#[test]
fn a_rate_under_a_byte_a_second_is_refused_with_one_that_works() {
    let message = refusal("tbf rate 7bit burst 5kb");
    assert!(message.contains("under 8 bit/s"), "{message}");
    let rate = suggestion(&message, "at least ");
    assert_eq!(read(&format!("tbf rate {rate} burst 5kb")), (1, 5120));
    assert_eq!(Shaper::from_rate_and_burst(rate, "5 kB").unwrap().rate_bytes_per_second, 1);
}

#[test]
fn a_slot_that_earns_more_than_the_burst_is_refused() {
    let shaper = Shaper::parse("tbf rate 10mbit burst 10kbit").unwrap();
    assert_eq!(
        shaper.model("10ms", 10, 1).unwrap_err().to_string(),
        "A slot of 10 ms earns 12,500 bytes, more than the burst of 1,280 bytes can hold. \
         Use a slot of at most 1.024 ms."
    );
    assert!(shaper.model("1.024 ms", 10, 1).is_ok() && shaper.model("1.025 ms", 10, 1).is_err());
}

#[test]
fn a_peak_rate_is_read_and_not_modelled() {
    let text = "tc qdisc add dev eth0 root tbf rate 1mbit burst 10kb latency 70ms \\\n  \
                peakrate 2mbit minburst 1540";
    let shaper = Shaper::parse(text).unwrap();
    let peak = &shaper.readings[3];
    assert_eq!((&*peak.name, peak.modelled), ("peakrate", false));
    assert!(peak.meaning.starts_with("250,000 bytes/s"));
    assert!(shaper.notes[0].starts_with("The peakrate is not modelled"));
    let without = Shaper::parse("tbf rate 1mbit burst 10kb").unwrap();
    assert_eq!(shaper.model("1ms", 5, 1), without.model("1ms", 5, 1));
}

#[test]
fn tc_spellings_are_read_as_iproute2_does() {
    for (text, expected) in [
        ("tbf rate 8000 burst 1600", (1000, 1600)),
        ("TBF RATE 1KIBIT BUFFER 6000/16 LIMIT 3000", (128, 6000)),
        ("tbf rate 2mibps maxburst 1mbit", (2_097_152, 131_072)),
        ("tbf rate 1tbit burst 1.5g", (125_000_000_000, 1_610_612_736)),
        ("tbf rate 1e6bit burst 1kbit # was rate 2mbit", (125_000, 128)),
        ("tbf rate 10Mbps burst 15kB", (10_000_000, 15_360)),
        ("rate 100kbps burst 15kB lat 25ms", (100_000, 15_360)),
        (
            "qdisc noqueue 0: dev lo root refcnt 2\n\
             qdisc tbf 800a: dev eth0 parent 1:1 rate 1Mbit burst 4Kb/1 mpu 0b lat 400ms \
             linklayer ethernet\n Sent 0 bytes 0 pkt\n rate 0bit 0pps backlog 0b 0p",
            (125_000, 4096),
        ),
    ] {
        assert_eq!(read(text), expected, "{text}");
        assert!(!Shaper::parse(text).unwrap().warnings.concat().contains("understood"), "{text}");
    }
}

#[test]
fn outside_tc_mbps_means_megabits() {
    for (text, expected) in [
        ("CIR 10 Mbps CBS 15 kB", (1_250_000, 15_000)),
        ("cir=10mbps, cbs=64KiB", (1_250_000, 65_536)),
        ("rate: 2 MB/s; burst: 15,000 bytes", (2_000_000, 15_000)),
        ("a rate of 1,5 Mbit/s and a burst of 12 kbit", (187_500, 1500)),
        ("CIR 125 000 CBS 2000 EBS 4000", (125_000, 2000)),
        ("10 Mb/s, 1.5 MB", (1_250_000, 1_500_000)),
        ("rate 0.5mbit burst 5kb", (62_500, 5120)),
    ] {
        assert_eq!(read(text), expected, "{text}");
    }
    let fields = Shaper::from_rate_and_burst(" 100 kilobits per second", "15kb").unwrap();
    assert_eq!((fields.rate_bytes_per_second, fields.burst_bytes), (12_500, 15_360));
    assert!(fields.notes[0].contains("read as in tc, as bytes"));
}

#[test]
fn bad_text_names_its_cause() {
    for (text, cause) in [
        ("", "Expected a tbf line"),
        ("tbf rate 1mbit", "The burst is missing"),
        ("tbf rate 1mbit rate 2mbit burst 5kb", "more than once"),
        ("tbf rate fast burst 5kb", "Expected a number after rate, but found \"fast\""),
        ("tbf rate 1mb burst 5kb", "tc has no rate unit \"mb\""),
        ("tbf rate 1mbit burst 5kib", "tc has no size unit \"kib\""),
        ("tbf rate 50% burst 5kb", "depends on the link"),
        ("tbf rate -1mbit burst 5kb", "is negative"),
        ("tbf rate 1e99bit burst 5kb", "out of range"),
        ("tbf rate 1mbit burst 500g", "Too many bytes in the burst"),
        ("rate 1000 burst 1500", "needs a unit"),
        ("qdisc fq_codel 0: root limit 10240p", "no tbf qdisc"),
        ("tbf rate 1mbit burst 5kb\ntbf rate 2mbit burst 5kb", "2 shapers"),
    ] {
        assert!(refusal(text).contains(cause), "{text}: {}", refusal(text));
    }
    let typo = Shaper::parse("tbf rate 1mbit burst 5kb peakrat 2mbit").unwrap();
    assert_eq!(typo.warnings, ["\"peakrat 2mbit\" was not understood."]);

    for (slot, slots, token_bytes, cause) in [
        ("1", 5, 1, "needs a unit of time"),
        ("0ms", 5, 1, "cannot be 0"),
        ("1/0 s", 5, 1, "out of range"),
        ("1ms", 0, 1, "at least 1 slot"),
        ("1ms", usize::MAX, 1, "Too many slots"),
        ("1ms", 5, 0, "0 bytes"),
        ("1ms", 5, 6000, "larger than the burst"),
    ] {
        let message = typo.model(slot, slots, token_bytes).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn increments_are_exact_where_floats_are_not() {
    // 0.29 · 100 is just under 29 in floating point.
    let shaper = Shaper::from_rate_and_burst("29 B/s", "10").unwrap();
    let model = shaper.model("10ms", 100, 1).unwrap();
    assert_eq!(model.regulator.increments().iter().sum::<u64>(), 29);
    let video = Shaper::from_rate_and_burst("1 kB/s", "100").unwrap().model("1/30 s", 3, 1);
    assert_eq!(video.unwrap().regulator.increments(), [33, 33, 34]);
}

#[test]
fn reports_survive_postcard() {
    let shaper = Shaper::parse("tbf rate 100kbps burst 1K").unwrap();
    let model = shaper.model("1ms", 3, 2).unwrap();
    let reports = (model.capacity(&mut |_| {}).unwrap(), shaper, model);
    assert_eq!(postcard::from_bytes(&postcard::to_allocvec(&reports).unwrap()), Ok(reports));
}

/// The flows that a tbf lets through: it fills up to `burst`, and then a packet leaves.
fn tbf_flows(level: u64, increments: &[u64], burst: u64, contents: f64) -> f64 {
    let Some((increment, later)) = increments.split_first() else { return 1.0 };
    let level = burst.min(level + increment);
    (0..=level)
        .map(|sent| contents.powi(sent as i32) * tbf_flows(level - sent, later, burst, contents))
        .sum()
}

fn shaper(rate: u64, burst: u64) -> Shaper {
    Shaper::from_rate_and_burst(&format!("{rate} B/s"), &burst.to_string()).unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 100,
        rng_seed: proptest::test_runner::RngSeed::Fixed(5),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_model_counts_the_flows_of_a_simulated_tbf(
        rate in 1..=30_u64, burst in 3..=6_u64, slots in 1..=5_u64,
    ) {
        let increments: Vec<u64> = (0..slots).map(|k| (k + 1) * rate / 10 - k * rate / 10).collect();
        let model = shaper(rate, burst).model("100ms", slots as usize, 1).unwrap();
        let capacity = model.capacity(&mut |_| {}).unwrap();
        let bits = |contents| tbf_flows(burst, &increments, burst, contents).log2();
        prop_assert!((capacity.utility.bits - bits(256.0)).abs() < 1e-9);
        prop_assert!((capacity.lengths_only_bits - bits(1.0)).abs() < 1e-9);
        let per_second = bits(1.0) * 10.0 / slots as f64;
        prop_assert!((capacity.lengths_only_bits_per_second - per_second).abs() < 1e-9);
    }

    #[test]
    fn the_suggested_slot_and_tokens_always_work(
        rate in (0..40_u32, 1..8_u64), burst in (0..32_u32, 1..8_u64), slots in 1..=2000_usize,
    ) {
        let shaper = shaper(rate.1 << rate.0, burst.1 << burst.0);
        let slot = match shaper.model("1h", slots, 1) {
            Ok(_) => "1h".to_owned(),
            Err(error) => suggestion(&error.to_string(), "at most ").to_owned(),
        };
        let token_bytes = shaper.quick_token_bytes(&slot, slots).unwrap();
        let Model { regulator, .. } = shaper.model(&slot, slots, token_bytes).unwrap();
        prop_assert!(regulator.states() <= 60_000_000);
    }
}

#[test]
fn the_largest_shaper_still_has_tokens_that_work() {
    let shaper = shaper(40_000_000_000, 40_000_000_000);
    let token_bytes = shaper.quick_token_bytes("1ms", 100_000).unwrap();
    assert!(shaper.model("1ms", 100_000, token_bytes).unwrap().regulator.states() <= 60_000_000);
}
