//! What each device does, against records of a Linux kernel, the RFCs' own rules and brute force.

use std::collections::VecDeque;
use std::path::Path;

use gtbr_traffic::{
    LeakEffort, MaxDelay, Mtu, Outcome, RowOptions, Shaper, ShaperCheck, ShaperList, SlotLength,
    Timeline, Trace,
};
use proptest::collection::vec;
use proptest::prelude::*;
use serde::Deserialize;

/// Packets of `(milliseconds, bytes)`.
fn timeline(packets: &[(u64, u64)]) -> Timeline {
    let rows: String = packets.iter().map(|(time, size)| format!("{time},{size}\n")).collect();
    let trace = Trace::read(format!("time (ms),size\n{rows}").as_bytes()).unwrap();
    trace.packets(&RowOptions::default()).unwrap()
}

/// A pcap of Ethernet frames, each `(milliseconds, frame bytes, IP bytes)`.
fn capture(packets: &[(u32, u32, u16)]) -> Timeline {
    let mut file = [0xa1b2_c3d4, 0x4_0002, 0, 0, 34, 1].map(u32::to_le_bytes).concat();
    for &(time, frame, ip) in packets {
        file.extend([time / 1000, time % 1000 * 1000, 34, frame].map(u32::to_le_bytes).concat());
        file.extend([0; 12].into_iter().chain([8, 0, 0x45, 0]).chain(ip.to_be_bytes()));
        file.extend([0, 0, 0, 0, 64, 253, 0, 0, 192, 0, 2, 1, 192, 0, 2, 2]);
    }
    Trace::read(&file).unwrap().packets(&RowOptions::default()).unwrap()
}

fn check(packets: &Timeline, shaper: &str) -> ShaperCheck {
    packets.check(&Shaper::parse(shaper).unwrap()).unwrap()
}

fn outcome(packets: &[(u64, u64)], shaper: &str) -> Outcome {
    check(&timeline(packets), shaper).outcome
}

/// All the warnings that stand beside the verdict.
fn warnings(packets: &Timeline, shaper: Shaper) -> String {
    let check = packets.check(&shaper).unwrap();
    [shaper.into_configured().warnings, check.warnings].concat().join("\n")
}

#[derive(Deserialize)]
struct Record {
    file: String,
    shaper: String,
    pick: Option<usize>,
    shown: String,
    dropped_packets: u64,
    max_delay_seconds: f64,
}

impl Record {
    fn all() -> Vec<Self> {
        serde_json::from_str(include_str!("kernel/cases.json")).unwrap()
    }

    fn packets(&self) -> Timeline {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/kernel").join(&self.file);
        Trace::read(&std::fs::read(path).unwrap()).unwrap().packets(&RowOptions::default()).unwrap()
    }

    fn assert_agrees(&self, shaper: &Shaper) {
        let check = self.packets().check(shaper).unwrap();
        assert_eq!(check.outcome.dropped_packets, self.dropped_packets, "{}", self.file);
        let error = check.outcome.max_delay_seconds - self.max_delay_seconds;
        assert!(error.abs() < 0.000_5, "{}: the longest wait is {error} s off", self.file);
        assert!(!check.conforms && check.first_violation.is_some());
    }
}

fn pick(text: &str, number: Option<usize>) -> Shaper {
    ShaperList::find(text, None).unwrap().pick(number).unwrap()
}

#[test]
fn the_commands_give_what_the_kernel_did() {
    assert_eq!(Record::all().len(), 14);
    for record in Record::all() {
        record.assert_agrees(&pick(&record.shaper, record.pick));
    }
}

#[test]
fn the_output_of_tc_gives_the_same_or_names_what_it_leaves_out() {
    for record in Record::all() {
        let shaper = pick(&record.shown, Some(1));
        match record.shaper.contains("mpu") {
            true => assert!(warnings(&record.packets(), shaper).contains("leaves out any mpu")),
            false => record.assert_agrees(&shaper),
        }
    }
}

#[test]
fn the_detailed_output_has_the_mpu() {
    let record = Record::all().into_iter().find(|it| it.file == "tbf-mpu.csv").unwrap();
    let shown = "qdisc tbf 800d: root refcnt 3 rate 400Kbit burst 4024b/1 mpu 256b [0013301c] \
                 lat 39.5ms limit 6000b overhead 24 linklayer ethernet";
    record.assert_agrees(&pick(shown, None));
}

#[test]
fn what_a_text_leaves_out_is_named_once_it_matters() {
    let json =
        r#"[{"kind":"tbf","options":{"rate":62500,"burst":16394,"minburst":1610,"lat":69920}}]"#;
    let leaf = "tc class add dev q parent 1: classid 1:10 htb rate 1mbit burst 2k cburst 2k";
    let flood = timeline(&[(0, 1500); 30]);
    for (text, warning) in [
        (json, "peakrate, which tc -j leaves out"),
        ("qdisc tbf 8004: root rate 1Mbit burst 10Kb lat 50ms", "rounded lat"),
        ("tbf rate 1mbit burst 10kb", "needs a limit or a latency"),
        ("tbf rate 1mbit burst 10kb latency $WAIT", "$WAIT"),
        ("tbf rate 1mbit burst 10kb limit 9k peakrate 2mbit", "needs an mtu"),
        (
            "class htb 1:10 parent 1:1 rate 1Mbit ceil 2Mbit burst 2Kb cburst 2Kb",
            "parent class 1:1",
        ),
        ("class htb 1:10 root leaf 20: rate 1Mbit burst 2Kb cburst 2Kb", "queue of its own"),
        (&format!("{leaf}\ntc qdisc add dev q parent 1:10 fq_codel"), "queue of its own"),
        ("tc class add dev q parent 1:1 classid 1:1 htb rate 1mbit", "never lead to a root"),
        (
            "rate-limit input 8000000 16000 32000 conform-action transmit exceed-action drop",
            "borrow",
        ),
        ("shape average 1000000 8000 8000", "No queue-limit"),
        ("police rate 1mbit burst 10k drop", "on ingress"),
        ("CIR 1 Mbit/s CBS 3000 B", "counts IP packets"),
    ] {
        let warnings = warnings(&flood, pick(text, None));
        assert!(warnings.contains(warning), "{text}: {warnings}");
    }
    assert_eq!(warnings(&timeline(&[(0, 100)]), pick("tbf rate 1mbit burst 10kb", None)), "");
    assert_eq!(warnings(&flood, pick(leaf, None)), "");
}

#[test]
fn the_headline_says_what_happens() {
    let headline =
        |packets: &[_]| outcome(packets, "tbf rate 1mbit burst 2000 limit 2000").headline;
    assert_eq!(headline(&[(0, 1500)]), "Nothing is dropped. Every packet passes at once.");
    assert_eq!(
        headline(&[(0, 1500), (4, 1500)]),
        "Nothing is dropped, and no packet waits longer than 4 ms."
    );
    assert_eq!(
        headline(&[(0, 1500), (1, 1500), (2, 1500), (2500, 2001)]),
        "2 of 4 packets are dropped, between 0.002 s and 2.5 s. No other waits longer than 7 ms."
    );
}

#[test]
fn a_peak_rate_can_fail_what_the_first_bucket_passes() {
    let shaper = "tbf rate 1mbit burst 16kb peakrate 2mbit mtu 1600 limit 1500";
    let check = check(&timeline(&[(0, 1500); 3]), shaper);
    assert_eq!(
        (check.conforms, check.dropped_packets, check.outcome.dropped_packets),
        (false, 0, 1)
    );
    let violation = check.first_violation.unwrap();
    assert_eq!((violation.line, violation.available_bytes), (3, 100));
}

#[test]
fn an_htb_class_passes_its_own_output() {
    // One packet empties the bucket, the next overdraws it, and then each waits for the debt.
    let sent = timeline(&[(0, 1000), (0, 1000), (8, 1000), (16, 1000)]);
    let check = check(&sent, "class htb 1:1 root rate 1Mbit ceil 1Mbit burst 1000b cburst 1000b");
    assert!(check.conforms && check.first_violation.is_none());
    assert_eq!((check.least_burst_bytes, check.outcome.least_burst), (2000, 1000));
}

#[test]
fn the_leak_says_that_it_leaves_out_an_overdraft() {
    let warns = |text| {
        let (sizes, padding, clock) = Default::default();
        let leak = pick(text, None).leak(sizes, &padding, clock, LeakEffort::Quick).unwrap();
        leak.warnings.concat().contains("overdraw")
    };
    assert!(warns("htb root rate 1mbit burst 2k cburst 2k") && !warns("tbf rate 1mbit burst 2k"));
}

#[test]
fn a_queue_in_the_text_is_the_one_that_fills() {
    let class = "tc class add dev q parent 1: classid 1:a htb rate 8kbit burst 1 cburst 1";
    let tbf = "tc qdisc add dev q root handle 1: tbf rate 8kbit burst 100 limit 10000";
    for (text, waiting) in [
        (format!("{class}\ntc qdisc add dev q parent 1:0A handle 20: bfifo limit 350"), 3),
        (format!("{class}\ntc qdisc add dev other parent 1:a pfifo limit 2"), 9),
        (format!("ip link set dev q txqueuelen 4\n{class}"), 4),
        (format!("{tbf}\ntc qdisc add dev q parent 1:1 pfifo limit 5"), 5),
        (r#"{"ingressRate": 8000, "ingressBurst": 800}"#.into(), 1),
        ("class C\n shape average 8000 400 400\n queue-limit 6 packets".into(), 6),
    ] {
        let outcome = outcome(&[(0, 100); 10], &text);
        assert_eq!(
            (outcome.delayed_packets, outcome.dropped_packets),
            (waiting, 9 - waiting),
            "{text}"
        );
    }
}

#[test]
fn linux_polices_by_its_mtu_and_its_peak_rate() {
    let dropped = |packets: &[_], more| {
        outcome(packets, &format!("police rate 1mbit burst 100k {more}")).dropped_packets
    };
    assert_eq!(dropped(&[(0, 2040), (1, 2041)], "drop"), 1);
    assert_eq!(dropped(&[(0, 2040), (1, 2041)], "mtu 64k drop"), 0);
    assert_eq!(dropped(&[(0, 1500), (5, 1500), (6, 1500)], "peakrate 2mbit mtu 1500 drop"), 1);
    let passed = outcome(&[(0, 3000)], "police rate 1mbit burst 100k conform-exceed continue");
    assert_eq!((passed.dropped_packets, passed.marked_packets), (0, 1));
}

#[test]
fn meters_and_ingress_count_the_ip_packet() {
    let voice = capture(&(0..500).map(|it| (20 * it, 214, 200)).collect::<Vec<_>>());
    let filter = |side| {
        format!("tc filter add dev q {side} matchall action police rate 80kbit burst 2000 drop")
    };
    assert!(check(&voice, "CIR 80 kbit/s CBS 2000 B").conforms);
    assert!(check(&voice, &filter("ingress")).conforms);
    assert!(check(&voice, &filter("parent ffff:")).conforms);
    assert!(!check(&voice, &filter("egress")).conforms);
    // Ethernet pads these to 60 bytes.
    assert_eq!(
        check(&capture(&[(0, 60, 40); 5]), "CIR 8 kbit/s CBS 200 B").outcome.least_burst,
        200
    );
}

#[test]
fn two_buckets_are_not_one_of_their_sum() {
    let policer =
        "police 8000 1000 1000 conform-action transmit exceed-action transmit violate-action drop";
    assert_eq!(outcome(&[(0, 1500)], policer).dropped_packets, 1);
    assert!(check(&timeline(&[(0, 1000); 2]), policer).conforms);
    let two_rates = outcome(&[(0, 1500); 10], "CIR 1 Mbit/s CBS 30000 B PIR 2 Mbit/s PBS 3000 B");
    assert_eq!(two_rates.dropped_packets, 8);
}

#[test]
fn tbf_cuts_an_offloaded_packet_into_its_segments() {
    // Ten segments of 1,514 bytes, of which the burst pays for two.
    let offloaded = capture(&[(0, 66 + 14_480, 52 + 14_480)]);
    let outcome = check(&offloaded, "tbf rate 1514000bps burst 3028 limit 100k").outcome;
    assert_eq!((outcome.dropped_packets, outcome.max_delay_seconds), (0, 0.008));
}

#[test]
fn the_least_burst_is_in_the_unit_of_the_dialect() {
    let packets = timeline(&[(0, 1500), (4, 1500)]);
    let least = check(&packets, "shape average 1000000 8000 0").outcome;
    assert_eq!((least.least_burst, &*least.burst_unit), (20_000, "bits"));
    assert!(check(&packets, "shape average 1000000 20000 0").conforms);
    assert!(!check(&packets, "shape average 1000000 19992 0").conforms);
}

#[test]
fn a_shaper_whose_fields_were_changed_is_checked_by_them() {
    let (packets, mut shaper) =
        (timeline(&[(0, 1500); 2]), pick("tbf rate 1mbit burst 1500 limit 9k", None));
    shaper.burst_bytes = 3000;
    assert!(packets.check(&shaper).unwrap().conforms);
}

#[test]
fn frames_are_spaced_and_cut_and_none_is_left_out() {
    let (options, frame) = (RowOptions::default(), SlotLength::of_frame_rate("10").unwrap());
    let frames = Trace::read(b"size\n4000\n100\n3000\n").unwrap().frames(&options, frame).unwrap();
    let packets = frames.cut(Mtu::parse("1500").unwrap()).unwrap();
    let summary = packets.summary();
    assert_eq!((summary.rows, summary.total, summary.max, summary.seconds), (6, 7100, 1500, 0.2));

    let shaper = pick("tbf rate 1mbit burst 2000 limit 9k", None);
    assert_eq!(frames.check(&shaper).unwrap().outcome.dropped_packets, 2);
    assert_eq!(packets.check(&shaper).unwrap().outcome.max_delay_seconds, 0.016);
    let [whole, cut] = [&frames, &packets]
        .map(|it| it.size_shaper(&shaper, MaxDelay::parse("50ms").unwrap()).unwrap());
    assert_eq!([whole.least_rate_bytes_per_second, cut.least_rate_bytes_per_second], [40_000; 2]);
    assert!(whole.suggestion.contains("burst 4000") && whole.warnings[0].contains("4,000 bytes"));
}

#[test]
fn settings_that_mean_nothing_are_refused() {
    for text in ["", "200", "-1ms", "25h", "soon"] {
        assert!(MaxDelay::parse(text).is_err(), "{text}");
    }
    for text in ["0", "1.5", "-3", "big"] {
        assert!(Mtu::parse(text).is_err(), "{text}");
    }
    let (packets, shaper) = (timeline(&[(0, 1500); 2]), pick("tbf rate 1mbit burst 2000", None));
    let refusal = packets.size_shaper(&shaper, MaxDelay::parse("0").unwrap()).unwrap_err();
    assert!(refusal.to_string().starts_with("No rate is fast enough"));
    assert!(timeline(&[(0, 30_000_000)]).cut(Mtu::parse("1").unwrap()).is_err());
}

#[test]
fn the_most_extreme_values_give_finite_figures_or_a_refusal() {
    let traces = ["0,0", "0,1\n3999999999.5,1", "0,49000000000000\n0.000000001,49000000000000"];
    let shapers = [
        "tbf rate R burst B latency 9000000s peakrate R mtu B overhead B mpu B linklayer atm",
        "class htb 1:2 parent 1:1 rate 8bit ceil R burst B\nclass htb 1:1 root rate R cburst B",
        "police rate R burst B peakrate R mtu B",
        "CIR R/s CBS B EBS B",
        "shape peak R B B",
    ];
    let values = [
        ("8bit", "8"),
        ("8bit", "39000000000"),
        ("9000000tbit", "8"),
        ("9000000tbit", "4000000000"),
    ];
    for (rows, (rate, burst)) in traces.iter().flat_map(|rows| values.map(|it| (rows, it))) {
        let trace = Trace::read(format!("time,size\n{rows}").as_bytes()).unwrap();
        let packets = trace.packets(&RowOptions::default()).unwrap();
        for text in shapers {
            let text = text.replace(" R", &format!(" {rate}")).replace(" B", &format!(" {burst}"));
            let shaper = pick(&text, Some(1));
            let outcome = packets.check(&shaper).unwrap().outcome;
            assert!(outcome.history.y.iter().all(|it| it.is_finite()), "{text}");
            for delay in ["0", "1ns", "24h"].map(|it| MaxDelay::parse(it).unwrap()) {
                let curve =
                    packets.size_shaper(&shaper, delay).map(|it| it.curve).unwrap_or_default();
                assert!(curve.y.iter().rev().is_sorted(), "{text}");
            }
        }
    }
}

/// A tbf that earns a byte each millisecond, and two in its peak bucket, run half a millisecond
/// at a time in half bytes. Gives the drops, and the waits in those steps.
fn stepped_tbf(packets: &[(u64, u64)], burst: u64, mtu: u64, limit: u64) -> (u64, Vec<u64>) {
    let (mut tokens, mut peak, mut queue) = (2 * burst, 2 * mtu, VecDeque::<(u64, u64)>::new());
    let (mut dropped, mut waits, mut coming) = (0, Vec::new(), packets.iter().peekable());
    for now in 0.. {
        loop {
            if let Some(&(came, size)) = queue.front().filter(|it| 2 * it.1 <= tokens.min(peak)) {
                (tokens, peak) = (tokens - 2 * size, peak - 2 * size);
                waits.push(now - came);
                queue.pop_front();
            } else if let Some(&(_, size)) = coming.next_if(|it| 2 * it.0 == now) {
                let queued: u64 = queue.iter().map(|it| it.1).sum();
                match size > burst.min(mtu) || queued + size > limit {
                    true => dropped += 1,
                    false => queue.push_back((now, size)),
                }
            } else {
                break;
            }
        }
        if queue.is_empty() && coming.peek().is_none() {
            break;
        }
        (tokens, peak) = ((tokens + 1).min(2 * burst), (peak + 2).min(2 * mtu));
    }
    (dropped, waits)
}

/// The yellow and the red packets, token by token as the RFCs have it. The CIR is a byte each
/// millisecond, and any PIR two.
fn stepped_meter(packets: &[(u64, u64)], cbs: u64, second: u64, has_pir: bool) -> (u64, u64) {
    let (mut first_tokens, mut second_tokens, mut yellow, mut red) = (cbs, second, 0, 0);
    for now in 0..=packets[packets.len() - 1].0 {
        for &(_, size) in packets.iter().filter(|packet| packet.0 == now) {
            if size <= first_tokens && (!has_pir || size <= second_tokens) {
                first_tokens -= size;
                second_tokens -= if has_pir { size } else { 0 };
            } else if size <= second_tokens {
                (second_tokens, yellow) = (second_tokens - size, yellow + 1);
            } else {
                red += 1;
            }
        }
        let earned = if has_pir { 2 } else { u64::from(first_tokens == cbs) };
        (first_tokens, second_tokens) =
            ((first_tokens + 1).min(cbs), (second_tokens + earned).min(second));
    }
    (yellow, red)
}

fn packets() -> impl Strategy<Value = Vec<(u64, u64)>> {
    vec((prop_oneof![Just(0), 0..30_u64], 1..20_u64), 1..25).prop_map(|mut packets| {
        packets[0].0 = 0;
        (1..packets.len()).for_each(|row| packets[row].0 += packets[row - 1].0);
        packets
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 300,
        rng_seed: proptest::test_runner::RngSeed::Fixed(9),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn tbf_agrees_with_one_that_is_run_in_steps(
        packets in packets(), burst in 10..60_u64, mtu in 10..30_u64, limit in 10..90_u64,
    ) {
        let line = format!("tbf rate 8kbit burst {burst} peakrate 16kbit mtu {mtu} limit {limit}");
        let (outcome, (dropped, waits)) = (outcome(&packets, &line), stepped_tbf(&packets, burst, mtu, limit));
        prop_assert_eq!(outcome.dropped_packets, dropped);
        prop_assert_eq!(outcome.delayed_packets, waits.iter().filter(|&&wait| wait > 0).count() as u64);
        prop_assert_eq!(outcome.max_delay_seconds, *waits.iter().max().unwrap_or(&0) as f64 / 2000.0);
        prop_assert_eq!(outcome.history.y.iter().copied().fold(0.0, f64::max), outcome.max_delay_seconds);
    }

    #[test]
    fn the_meters_agree_with_the_rfcs(packets in packets(), cbs in 1..40_u64, second in 1..40_u64) {
        for (has_pir, more) in [(false, "EBS"), (true, "PIR 2000 B/s PBS")] {
            let outcome = outcome(&packets, &format!("CIR 1000 B/s CBS {cbs} B {more} {second} B"));
            let colours = (outcome.marked_packets, outcome.dropped_packets);
            prop_assert_eq!(colours, stepped_meter(&packets, cbs, second, has_pir));
        }
    }

    #[test]
    fn the_least_rate_is_that_of_the_worst_stretch(packets in packets(), burst in 1..60_u64, delay in 1..80_u64) {
        let needed = |burst: u64| {
            let stretches = (0..packets.len()).flat_map(|last| (0..=last).map(move |first| (first, last)));
            let rate = |(first, last): (usize, usize)| {
                let bytes: u64 = packets[first..=last].iter().map(|packet| packet.1).sum();
                (1000 * bytes.saturating_sub(burst)).div_ceil(packets[last].0 - packets[first].0 + delay)
            };
            stretches.map(rate).max().unwrap().max(1)
        };
        let shaper = pick(&format!("tbf rate 1mbit burst {burst}"), None);
        let sizing = timeline(&packets).size_shaper(&shaper, MaxDelay::parse(&format!("{delay}ms")).unwrap()).unwrap();
        prop_assert_eq!(sizing.least_rate_bytes_per_second, needed(burst));
        for (&burst, &rate) in sizing.curve.x.iter().zip(&sizing.curve.y) {
            prop_assert_eq!(rate, 8.0 * needed(burst as u64) as f64);
        }
    }

    #[test]
    fn the_suggestion_drops_nothing_and_keeps_the_delay(
        packets in packets(), burst in 1..60_u64, microseconds in 1..80_000_u64,
        framing in prop::sample::select(&["", "overhead 7", "mpu 12 overhead 2", "linklayer atm"][..]),
    ) {
        let (packets, delay) = (timeline(&packets), MaxDelay::parse(&format!("{microseconds}us")).unwrap());
        let shaper = pick(&format!("tbf rate 1mbit burst {burst} limit 1 {framing}"), None);
        let suggestion = packets.size_shaper(&shaper, delay).unwrap().suggestion;
        prop_assert!(delay.is_kept_by(&check(&packets, &suggestion).outcome), "{}", suggestion);
    }

    #[test]
    fn with_the_least_burst_no_packet_is_held_back(packets in packets(), shaper in prop::sample::select(&[
        "tbf rate 8kbit burst # limit 9k overhead 5 mpu 10",
        "tbf rate 8kbit burst # limit 9k overhead 5 linklayer atm",
        "htb root rate 8kbit burst # cburst # overhead 3",
        "police rate 8kbit burst # overhead 4 drop",
    ][..])) {
        let with = |burst: u64| check(&timeline(&packets), &shaper.replace('#', &burst.to_string()));
        prop_assert!(with(with(1).outcome.least_burst).conforms);
    }
}
