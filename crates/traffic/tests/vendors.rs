//! Shapers as routers, encoders and containers state them, and notations that must be refused.

use gtbr_traffic::{Dialect, ErrorKind, Shaper, ShaperList};

fn parse(text: &str) -> Shaper {
    Shaper::parse(text).unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// The bytes a second and the burst of each shaper in `text`.
fn buckets(text: &str) -> Vec<(u64, u64)> {
    let list = ShaperList::find(text, None).unwrap_or_else(|error| panic!("{text}: {error}"));
    let pick = |number| list.pick(Some(number)).unwrap_or_else(|error| panic!("{text}: {error}"));
    let shapers = (1..=list.labels().len()).map(pick);
    shapers.map(|shaper| (shaper.rate_bytes_per_second, shaper.burst_bytes)).collect()
}

#[track_caller]
fn assert_buckets(cases: &[(&str, u64, u64)]) {
    for &(text, rate, burst) in cases {
        assert_eq!(buckets(text), [(rate, burst)], "{text}");
    }
}

#[track_caller]
fn assert_refused(cases: &[(&str, &str)]) {
    for (text, cause) in cases {
        let message = Shaper::parse(text).expect_err(text).to_string();
        assert!(message.contains(cause), "{text}: {message}");
    }
}

#[test]
fn a_number_that_selects_packets_is_not_the_rate() {
    for selector in ["access-group 101", "access-group rate-limit 100", "dscp 2", "qos-group 7"] {
        let text = format!("rate-limit output {selector} 8000000 16000 16000 exceed-action drop");
        assert_eq!(buckets(&text), [(1_000_000, 16_000)], "{text}");
    }
    assert_buckets(&[("traffic-shape group 101 512000 16000 0", 64_000, 2000)]);
}

#[test]
fn a_percentage_gives_way_to_the_rate_that_the_router_worked_out() {
    assert_buckets(&[
        ("police:\n cir 20 %\n cir 200000000 bps, bc 6250000 bytes", 25_000_000, 6_250_000),
        ("police:\n cir 20 % bc 300 ms\n cir 409500 bps, bc 15360 bytes", 51_187, 15_360),
        ("police:\n rate 10 %\n rate 8000000 bps, burst 250000 bytes", 1_000_000, 250_000),
    ]);
    assert_refused(&[("police cir percent 20 bc 300 ms", "depends on the link")]);
}

#[test]
fn a_priority_class_counts_kilobits() {
    assert_buckets(&[
        ("Priority: 4000 kbps, burst bytes 100000, b/w exceed drops: 0", 500_000, 100_000),
        ("Priority: 10% (1000 kbps), burst bytes 25000, b/w exceed drops: 0", 125_000, 25_000),
        ("class VOICE\n priority 128 4000", 16_000, 4000),
        ("class VOICE\n priority level 1 128", 16_000, 3200),
        (
            "Strict Priority\n Output Queue: 264\n Bandwidth 128 (kbps) Burst 4000 (Bytes)",
            16_000,
            4000,
        ),
        ("R1(config-pmap-c)#priority 128 4000", 16_000, 4000),
        ("class VOICE\n priority level 1\n police 8000 2000", 1000, 2000),
        ("standby 1 priority 110\npolice 8000 2000", 1000, 2000),
    ]);
    assert!(parse("class A\n priority 128 4000").warnings[0].contains("only while the link"));
    assert_refused(&[("class VOICE\n priority percent 10", "depends on the link")]);
    let both = "class VOICE\n priority 128 4000\nclass BULK\n police 8000 2000";
    assert_eq!(buckets(both), [(1000, 2000), (16_000, 4000)]);
    assert_eq!(buckets(&both.replace(" 4000", "")), [(1000, 2000), (16_000, 3200)]);
}

#[test]
fn counters_are_no_settings() {
    let counters = "8120 packets, 1737680 bytes\n5 minute offered rate 86000 bps, drop rate 0 bps";
    assert_refused(&[
        (counters, "Expected a tbf line"),
        ("30 second input rate 86000 bits/sec, 9 packets/sec\nburst 15 kB", "rate is missing"),
    ]);
    assert_buckets(&[(&format!("police:\n{counters}\ncir 8000 bps, bc 2000 bytes"), 1000, 2000)]);
}

#[test]
fn arista_calls_the_burst_its_size() {
    let text = "policy-map type quality-of-service EDGE\n class BULK\n  \
                police rate 20 mbps burst-size 48000 bytes";
    let two_rates = format!("{text} rate 40 mbps burst-size 96000 bytes");
    assert_buckets(&[(text, 2_500_000, 48_000), (&two_rates, 2_500_000, 48_000)]);
    let labels = ShaperList::find(text, None).unwrap().labels();
    assert_eq!(labels, ["police in class BULK of EDGE, rate 20 mbps"]);
}

#[test]
fn ffmpeg_counts_bits_and_x264_kilobits() {
    assert_buckets(&[
        ("ffmpeg -i a.mov -maxrate 2400k -bufsize 4800k b.mp4", 300_000, 600_000),
        (
            "ffmpeg -i a.mov -bufsize:v 1.6M \\\n -maxrate:v 800000 -maxrate:a 96k b.mp4",
            100_000,
            200_000,
        ),
        ("-maxrate 1Mi -bufsize 100KB", 131_072, 100_000),
        ("x264 --vbv-maxrate 1600 --vbv-bufsize=800 -o b.264 a.y4m", 200_000, 100_000),
        ("-x264-params \"nal-hrd=cbr:vbv-maxrate=1600:vbv-bufsize=800\"", 200_000, 100_000),
        ("crf=23.0 / vbv_maxrate=1600 / vbv_bufsize=800 / crf_max=0.0", 200_000, 100_000),
    ]);
    let ladder = "-maxrate:v:0 8M -maxrate:v:1 4M -bufsize:v:0 16M -bufsize:v:1 2M";
    assert_eq!(buckets(ladder), [(1_000_000, 2_000_000), (500_000, 250_000)]);
    let outputs = "-maxrate 8M -bufsize 16M a.mp4 -maxrate 4M -bufsize 2M b.mp4";
    assert_eq!(buckets(outputs), buckets(ladder));
    assert_eq!(parse("-maxrate 8M -bufsize 2M").dialect, Dialect::Vbv);
    assert_refused(&[
        ("ffmpeg -maxrate 2m -bufsize 4M", "-maxrate takes a number of bits"),
        ("x264 --vbv-maxrate 2M --vbv-bufsize 800", "bare number of kilobits"),
        ("ffmpeg -maxrate 2M b.mp4", "The burst is missing"),
        ("ffmpeg -maxrate $RATE -bufsize 4M", "shell variable"),
    ]);
}

#[test]
fn the_cni_plugin_counts_bits_in_each_direction() {
    let both = r#"{"plugins":[{"type":"bandwidth","egressRate":8000,"ingressRate":24000000,
                   "ingressBurst":960000,"egressBurst":16000}]}"#;
    assert_eq!(buckets(both), [(3_000_000, 120_000), (1000, 2000)]);
    let one = "ingressRate: 0\ningressBurst: 0\negressRate: 8000\negressBurst: 16000";
    assert_buckets(&[(one, 1000, 2000)]);
}

#[test]
fn a_small_b_means_the_same_in_the_burst_as_in_the_rate() {
    for (text, burst) in [
        ("rate 12 Mb/s, burst 3 Mb", 375_000),
        ("12 Mb/s, 120 kb", 15_000),
        ("rate 12 Mbps, burst 3 Mb", 375_000),
        ("rate 12 Mbps, burst 15 kb", 15_360),
    ] {
        let shaper = parse(text);
        assert_eq!((shaper.burst_bytes, shaper.warnings.len()), (burst, 1), "{text}");
    }
    assert_eq!(Shaper::from_rate_and_burst("12 Mb/s", "3 Mb").unwrap().burst_bytes, 375_000);
}

#[test]
fn one_keyword_is_enough() {
    for text in [
        "10 Mbit/s, 15 kB",
        "rate 10 Mbit/s, 15 kB",
        "10 Mbit/s, burst 15 kB",
        "CIR 10 Mbps, 15000",
    ] {
        assert_eq!(buckets(text), [(1_250_000, 15_000)], "{text}");
        assert_eq!(parse(text).warnings, [""; 0], "{text}");
    }
    assert_refused(&[("rate 10 Mbit/s, 50 ms", "needs a unit of bytes or bits")]);
}

#[test]
fn a_notation_is_named_only_by_words_of_its_own() {
    assert_refused(&[
        ("openstack network qos rule create --type bandwidth-limit --max-kbps 9", "OpenStack"),
        ("interface 1/1\n bandwidth-limit 10000", "some other notation"),
        ("max-limit 100 burst-limit 200", "some other notation"),
        ("traffic table ip index 21 cir 30720 cbs 985040", "Huawei"),
        ("meter profile 3 cir 30720 cbs 985040", "could count bits, kilobits"),
        (r#"{"meter_type": "packets", "mode": "sr_tcm", "cir": 600, "cbs": 600}"#, "or packets"),
    ]);
    assert_buckets(&[(
        r#"{"mode": "sr_tcm", "cir": 9000, "cbs": 3000, "color": "x"}"#,
        9000,
        3000,
    )]);
}

#[test]
fn shapers_in_a_second_dialect_are_listed_after_the_first() {
    let tbf = "tc qdisc add dev eth0 root tbf rate 8000000 burst 16000 latency 50ms";
    for (other, bucket) in [
        ("policy-map OUT\n class BULK\n  police 8000000 16000", (1_000_000, 16_000)),
        ("[TokenBucketFilter]\nRate=8K\nBurstBytes=2K\nLatencySec=1", (1000, 2048)),
        ("x264 --vbv-maxrate 1600 --vbv-bufsize 800", (200_000, 100_000)),
        ("CIR 10 Mbps CBS 15 kB", (1_250_000, 15_000)),
    ] {
        let text = format!("{other}\n{tbf}");
        assert_eq!(buckets(&text), [(1_000_000, 16_000), bucket], "{text}");
        assert!(parse(&text).warnings.iter().any(|it| it.contains("has 2 shapers")), "{text}");
    }
    let several = Shaper::parse(&format!("{tbf}\n{tbf}")).unwrap_err();
    assert_eq!(several.kind(), ErrorKind::SeveralShapers);
}

#[test]
fn a_line_that_two_dialects_can_read_is_one_shaper() {
    assert_buckets(&[
        ("police rate 1mbit burst 10k drop", 125_000, 10_240),
        ("tc filter add dev eth0 u32 police rate 1mbit burst 10k drop", 125_000, 10_240),
        ("tc qdisc add dev eth0 root tbf\n rate 1mbit burst 10k latency 5ms", 125_000, 10_240),
    ]);
}
