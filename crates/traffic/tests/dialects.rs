//! What people paste, in each dialect. The texts are typed, but for `tc/show.txt`.

use gtbr_traffic::{Dialect, Shaper, ShaperList};

fn parse(text: &str) -> Shaper {
    Shaper::parse(text).unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn bucket(shaper: &Shaper) -> (u64, u64) {
    (shaper.rate_bytes_per_second, shaper.burst_bytes)
}

/// Each text gives its bytes a second and its burst, and one warning with these words, or none.
#[track_caller]
fn assert_read(dialect: Dialect, cases: &[(&str, u64, u64, &str)]) {
    for &(text, rate, burst, warning) in cases {
        let shaper = parse(text);
        assert_eq!((shaper.dialect, bucket(&shaper)), (dialect, (rate, burst)), "{text}");
        let expected = usize::from(!warning.is_empty());
        let matches = shaper.warnings.iter().all(|found| found.contains(warning));
        assert!(matches && shaper.warnings.len() == expected, "{text}: {:?}", shaper.warnings);
    }
}

/// iproute2 6.1 printed this with six sets of flags, after these commands:
///
/// ```text
/// tc qdisc add dev eth0 root handle 1: htb default 20
/// tc class add dev eth0 parent 1: classid 1:1 htb rate 8mbit burst 16kb cburst 32kb
/// tc class add dev eth0 parent 1:1 classid 1:10 htb rate 2mbit ceil 4mbit burst 4kb cburst 8kb
/// tc qdisc add dev eth0 parent 1:10 handle 10: tbf rate 1mbit burst 10kb latency 70ms \
///   peakrate 2mbit minburst 2000
/// ```
#[test]
fn what_tc_prints_gives_the_buckets_that_were_set() {
    let outputs: Vec<&str> = include_str!("tc/show.txt").split("----").collect();
    assert_eq!(outputs.len(), 6);
    for output in outputs {
        let list = ShaperList::find(output, None).unwrap();
        let mut buckets = Vec::new();
        for number in 1..=list.labels().len() {
            let shaper = list.pick(Some(number)).unwrap();
            let is_rounded = matches!(&shaper.warnings[..], [only] if only.contains("tc rounds"));
            assert!(is_rounded, "{output}: {:?}", shaper.warnings);
            buckets.push(bucket(&shaper));
        }
        buckets.sort_unstable();
        assert_eq!(buckets, [(125_000, 10_240), (500_000, 8192), (1_000_000, 16_384)], "{output}");
    }
}

#[test]
fn an_htb_class_is_bounded_by_the_bucket_that_it_can_reach() {
    let both = "htb rate 2mbit ceil 6mbit burst 4k cburst 8k";
    assert_read(
        Dialect::Tc,
        &[
            (&format!("tc class add dev eth0 parent 1:1 classid 1:2 {both}"), 750_000, 8192, ""),
            (&format!("tc class add dev eth0 parent a:b {both}"), 750_000, 8192, ""),
            (&format!("tc class add dev eth0 parent 1: classid 1:2 {both}"), 250_000, 4096, ""),
            (&format!("tc class add dev eth0 parent 1:0 {both} prio 2"), 250_000, 4096, ""),
            (&format!("tc class add dev eth0 parent $UP {both}"), 750_000, 8192, "has a parent"),
            (both, 750_000, 8192, "has a parent"),
            ("parent 1: htb rate 3mbps burst 15k", 3_000_000, 1600, "No cburst is given"),
            ("parent 1: htb rate 3mbit burst 15k cburst 20k", 375_000, 15_360, ""),
            ("parent 1: htb rate 3mbit ceil 3mbit burst 15k cburst 2k", 375_000, 2048, ""),
            ("parent 1: htb rate 3mbit ceil 1mbit burst 2k cburst 9k", 125_000, 9216, ""),
            ("parent 1: htb rate 80gbit mtu 9000", 10_000_000_000, 9010, "No burst is given"),
            ("parent 1:1 htb rate 1mbit burst 2k cburst 9k", 125_000, 9216, ""),
            ("parent 1:1 htb rate $LOW ceil 1mbit cburst 9k", 125_000, 9216, "\"$LOW\""),
        ],
    );
    assert!(parse(both).notes[0].ends_with("Sharing between classes is not modelled."));
}

#[test]
fn tc_police_is_read_as_a_command_and_as_printed() {
    let filter = "tc filter add dev eth0 parent ffff: protocol ip u32 match u32 0 0";
    assert_read(
        Dialect::Tc,
        &[
            (&format!("{filter} police rate 4mbit burst 20k drop flowid :1"), 500_000, 20_480, ""),
            ("police rate 1mbps burst 9000 conform-exceed drop/ok", 1_000_000, 9000, ""),
            ("police rate 1mbit burst 9000 conform-exceed pass", 125_000, 9000, "may still pass"),
            (
                "tc filter add dev eth0 ingress matchall action police index 2 rate 1mbit \
                 burst 10k conform-exceed drop/pipe action mirred egress redirect dev ifb0",
                125_000,
                10_240,
                "",
            ),
            (
                "filter protocol ip pref 49152 u32 chain 0 fh 800::800 order 2048 flowid :1\n\
                 \taction order 1:  police 0x1 rate 4Mbit burst 20Kb mtu 2Kb action drop \
                 overhead 0b linklayer unspec\n\tref 1 bind 1 installed 4 sec used 4 sec",
                500_000,
                20_480,
                "tc rounds",
            ),
        ],
    );
}

#[test]
fn json_rates_are_in_bytes() {
    let class = r#""handle":"1:2","rate":250000,"ceil":750000,"burst":4096,"cburst":8192"#;
    assert_read(
        Dialect::Tc,
        &[
            (&format!(r#"[{{"class":"htb","parent":"1:1",{class}}}]"#), 750_000, 8192, "rounds"),
            (&format!(r#"[{{"class":"htb","root":true,{class}}}]"#), 250_000, 4096, "rounds"),
            (r#"{"rate": 250000, "burst": 6000, "lat": 40000}"#, 250_000, 6000, "rounds"),
            (
                r#"[{"protocol":"ip","kind":"u32","options":{"actions":
                [{"order":1,"kind":"police","rate":500000,"burst":20480}]}}]"#,
                500_000,
                20_480,
                "rounds",
            ),
        ],
    );
    assert_read(Dialect::Plain, &[(r#"{"rate": "1 Mbit/s", "burst": "5 kB"}"#, 125_000, 5000, "")]);
}

#[test]
fn shell_around_a_command_changes_nothing() {
    let add = "tc qdisc add dev eth0 root tbf rate 2mbit latency 40ms burst 6000";
    for text in [
        format!("{add} # was rate 1mbit"),
        format!("{add} >/dev/null || exit 1"),
        format!("{add} 2>&1 | tee -a log"),
        format!("{add} &> /dev/null; tc qdisc show | grep tbf"),
        format!("root@gate:~# {add}"),
        format!("# {add}"),
        format!("ssh gate 'sudo {add}'"),
        format!("```sh\r\n$ {add}\r\n```"),
        format!("ExecStart=/sbin/{add}"),
        format!("out=$({add})"),
        format!("run({:?})", add.split(' ').collect::<Vec<_>>()),
        add.replace("eth0", "<device>"),
        add.replace("tbf", "\x1b[01;31m\x1b[Ktbf\x1b[m\x1b[K")
            .replace("6000", "\x1b[1m6000\x1b[0m"),
        add.replace(" rate", " \\ \n  rate").replace(" burst", " \\\r\n> burst"),
        add.replace(" latency", "\nlatency").replace(" 6000", "\n6000"),
        format!(
            "#!/bin/sh\nDEV=${{1:-eth0}}\n# tc qdisc add dev eth0 root tbf rate 1mbit burst 1k\n\
             iptables -t mangle -F\n$TC qdisc del dev $DEV root 2>/dev/null\n\
             echo \"Setting tbf rate 2mbit\"\nif true; then\n  {}\nfi",
            add.replace("tc ", "$TC ").replace("eth0", "\"$DEV\"")
        ),
    ] {
        assert_read(Dialect::Tc, &[(&text, 250_000, 6000, "")]);
    }
    assert_read(Dialect::Tc, &[(&format!("#!/bin/sh\n# {add}"), 250_000, 6000, "not a comment")]);
}

#[test]
fn what_changes_real_packets_is_a_warning() {
    let with = |more| format!("tbf rate 1mbit burst 1514 {more}");
    assert_read(
        Dialect::Tc,
        &[
            ("tbf rate 1mbit burst 1513", 125_000, 1513, "burst of 1,513 bytes is below"),
            (&with("limit 1514 mpu 0 linklayer ethernet"), 125_000, 1514, ""),
            (&with("limit 1000"), 125_000, 1514, "limit of 1,000 bytes is below"),
            (&with("peakrate 2mbit minburst 1500"), 125_000, 1514, "minburst of 1,500 bytes"),
            (&with("linklayer atm"), 125_000, 1514, "\"linklayer atm\" changes"),
            (&with("overhead 20"), 125_000, 1514, "\"overhead 20\" changes"),
            (&format!("root stab overhead 8 {}", with("")), 125_000, 1514, "size table"),
        ],
    );
}

#[test]
fn cisco_polices_in_bytes_and_shapes_in_bits() {
    let two_rates = "police cir 8000000 bc 250000 pir 16000000 be 500000";
    let remark = "conform-action transmit exceed-action set-dscp-transmit 0";
    assert_read(
        Dialect::Cisco,
        &[
            ("police cir 8000000 bc 250000", 1_000_000, 250_000, ""),
            (
                "police 2000000 62500 conform-action transmit exceed-action drop",
                250_000,
                62_500,
                "",
            ),
            ("R1(config-pmap-c)#police 1.5m 8000 16000", 187_500, 8000, ""),
            ("police rate 10 mbps burst 15000 bytes", 1_250_000, 15_000, ""),
            ("police cir 10 mbps bc 200 ms conform transmit violate drop", 1_250_000, 250_000, ""),
            ("rate-limit input 8000000 2000 4000 exceed-action drop", 1_000_000, 2000, ""),
            ("police 8000000", 1_000_000, 250_000, "No Bc is given"),
            (&format!("{two_rates} exceed-action drop"), 1_000_000, 250_000, ""),
            (two_rates, 1_000_000, 250_000, "No exceed-action"),
            (&format!("{two_rates}\n{remark}\nviolate-action drop"), 2_000_000, 500_000, "PIR and"),
            (&format!("police 8000 2000 3000 {remark} violate-action drop"), 1000, 5000, "Bc + Be"),
            (&format!("police 8000 2000 {remark}"), 1000, 2000, "drops nothing"),
            ("shape average 512000 16000 0", 64_000, 2000, ""),
            ("shape average 512000 16000 8000", 64_000, 3000, ""),
            ("shape average 512k 16000", 64_000, 4000, "No Be is given"),
            ("shape peak 512000 16000 8000", 96_000, 3000, ""),
            ("traffic-shape rate 512000 16000 16000", 64_000, 4000, ""),
            ("shape (average) cir 20000000, bc 80000, be 80000", 2_500_000, 20_000, ""),
            (
                "Class-map: WEB (match-all)\n 5 minute offered rate 0 bps, drop rate 0 bps\n \
                 police:\n  cir 256000 bps, bc 8000 bytes\n conformed 9 packets, 720 bytes; \
                 actions:\n  transmit\n exceeded 1 packets, 80 bytes; actions:\n  drop\n \
                 conformed 0 bps, exceeded 0 bps",
                32_000,
                8000,
                "",
            ),
        ],
    );
    assert_eq!(bucket(&parse("shape average 20000000")), (2_500_000, 20_000));
}

#[test]
fn networkd_counts_rates_in_1000s_and_sizes_in_1024s() {
    let class = "Rate=2M\nCeilRate=6M\nBufferBytes=4K\nCeilBufferBytes=8K";
    let header = "[HierarchyTokenBucketClass]";
    assert_read(
        Dialect::Networkd,
        &[
            (
                "[TokenBucketFilter]\nRate=10M\nBurstBytes=5K\nLatencySec=70msec",
                1_250_000,
                5120,
                "",
            ),
            (
                "[Match]\nName=eth0\n\n[TokenBucketFilter]\nParent=root\nRate=1G\n; Rate=2G\n\
                 Rate = 0.5G\nBurst=1M\nLimitBytes=2M\n\n[Link]\nMTUBytes=1400",
                62_500_000,
                1_048_576,
                "",
            ),
            ("Rate=8K\nBurst=2K", 1000, 2048, "ignores this section"),
            ("Rate=8000 BurstBytes=2000", 1000, 2000, "ignores this section"),
            (&format!("{header}\nParent=30:1\nClassId=30:2\n{class}"), 750_000, 8192, ""),
            (&format!("{header}\nParent=30:0\n{class}"), 250_000, 4096, ""),
            (&format!("{header}\n{class}"), 250_000, 4096, ""),
        ],
    );
}

#[test]
fn prose_is_not_tc() {
    assert_read(
        Dialect::Plain,
        &[
            ("Rate: 10 Mbps, burst: 15 kB, latency: 50 ms", 1_250_000, 15_000, ""),
            ("rate 10 Mbps buffer 15 kB latency 50 ms mtu 1500", 1_250_000, 15_000, ""),
            (
                "The rate limit is 2 megabytes per second, with a burst size of 9 kB.",
                2_000_000,
                9000,
                "",
            ),
            ("one kind of car: rate 1 Mbps, burst 9 kB", 125_000, 9000, "not understood"),
            ("CIR 1 Mbps CBS 0 EBS 9 kB", 125_000, 9000, ""),
            ("CIR 1 Mbps CBS 2 kB EBS 9 kB", 125_000, 2000, ""),
            ("CIR 1 Mbps CBS 2 kB PIR 2 Mbps PBS 9 kB", 125_000, 2000, "If they pass too, more"),
        ],
    );
}

#[test]
fn a_guess_that_changes_a_number_gives_both_readings() {
    let guess = |other: &str| format!("it would give {other} bytes. Set the dialect");
    let as_tc = guess("1,000,000 bytes/s and a burst of 10,240");
    assert_read(
        Dialect::Plain,
        &[
            ("rate 1mbps burst 10kb", 125_000, 10_240, &as_tc),
            ("Rate: 1Mbps, burst: 10kB, latency: 50ms", 125_000, 10_000, &as_tc),
            ("rate 1Mbps burst 10kB latency 50ms", 125_000, 10_000, &as_tc),
            ("CIR 8000 CBS 2000", 8000, 2000, &guess("1,000 bytes/s and a burst of 2,000")),
            ("rate 1mbit burst 10kb", 125_000, 10_240, ""),
        ],
    );
    assert_read(Dialect::Tc, &[("rate 1mbps burst 2000 lat 5ms", 1_000_000, 2000, "125,000")]);
    assert_read(Dialect::Tc, &[("rate 1mbit burst 32kbit latency 5ms", 125_000, 4096, "4,000")]);
    assert_read(Dialect::Cisco, &[("cir 8000 bc 2000", 1000, 2000, "give 8,000 bytes/s")]);
}

#[test]
fn a_stated_dialect_is_followed() {
    let read = |text, dialect| ShaperList::find(text, Some(dialect))?.pick(None);
    for (text, name, expected) in [
        ("rate 1mbps burst 10kb", "tc", (1_000_000, 10_240)),
        ("rate 1mbps burst 10kb", "plain", (125_000, 10_240)),
        ("rate 8000 burst 2000", "tc", (1000, 2000)),
        ("CIR 8000 CBS 2000", "Cisco", (1000, 2000)),
        ("CIR 8000 CBS 2000", "plain", (8000, 2000)),
        ("8000000 250000", "cisco", (1_000_000, 250_000)),
        ("rate 8M burst 2K", "networkd", (1_000_000, 2048)),
    ] {
        let shaper = read(text, name.parse().unwrap()).unwrap();
        assert_eq!((shaper.dialect.name(), bucket(&shaper)), (&*name.to_lowercase(), expected));
        assert_eq!(shaper.warnings, [""; 0], "{text}");
    }
    let overruled = read("tbf rate 1mbps burst 10kb", Dialect::Plain).unwrap();
    assert_eq!(overruled.rate_bytes_per_second, 125_000);
    assert!(overruled.warnings[0].contains("looks like tc"), "{:?}", overruled.warnings);
    let refused = read("shape average 512000 16000 0", Dialect::Tc).unwrap_err();
    assert!(refused.to_string().ends_with("Set the dialect to Cisco."));
    assert!("junos".parse::<Dialect>().is_err());
}

#[test]
fn several_shapers_are_listed_to_pick_from() {
    let config = "policy-map EDGE\n class VOICE\n  police 8000 2000\n ! police 16000 2000\n \
                  class class-default\n  shape average 512000 16000 0";
    assert_eq!(
        Shaper::parse(config).unwrap_err().to_string(),
        "This has 2 shapers:\n1. police in class VOICE of EDGE, CIR 8000\n\
         2. shape in class class-default of EDGE, CIR 512000\nPick one by its number."
    );
    let list = ShaperList::find(config, None).unwrap();
    assert_eq!(bucket(&list.pick(Some(2)).unwrap()), (64_000, 2000));
    for number in [0, 3] {
        assert!(list.pick(Some(number)).unwrap_err().to_string().contains("has 2 shapers"));
    }

    let script = "tc qdisc add dev eth0 root tbf rate $RATE burst 5kb\n\
                  tc class add dev eth1 parent 1:1 classid 1:2 htb rate 1mbit ceil 2mbit";
    let list = ShaperList::find(script, None).unwrap();
    let labels = ["tbf on eth0, rate $RATE", "htb class 1:2 on eth1, rate 1mbit, ceil 2mbit"];
    assert_eq!(list.labels(), labels);
    assert!(list.pick(Some(1)).is_err() && list.pick(Some(2)).is_ok());
}

#[test]
fn what_is_not_read_is_named() {
    for (text, cause) in [
        ("tbf rate $RATE burst 5kb", "\"$RATE\", a shell variable"),
        ("tbf rate \"${RATE}kbit\" burst 5kb", "\"${RATE}kbit\""),
        ("tbf rate 1mbit burst $((RATE / 250))", "\"$((RATE / 250))\""),
        ("tbf rate {{ rate }} burst 5kb", "placeholder"),
        ("tc qdisc add dev eth0 root tbf $OPTIONS", "\"$OPTIONS\""),
        ("nft add rule inet filter input limit rate 1 mbytes/second burst 9 kbytes", "nftables"),
        ("limit rate over 1 mbytes/second burst 9 kbytes drop", "nftables"),
        ("iptables -A INPUT -m limit --limit 5/s --limit-burst 9 -j ACCEPT", "iptables"),
        ("tc qdisc add dev eth0 root cake bandwidth 10mbit", "cake"),
        (r#"[{"kind":"cake","options":{"bandwidth":1250000}}]"#, "cake"),
        ("tc qdisc add dev eth0 root netem rate 1mbit limit 1000", "netem"),
        ("qos car cir 10000 cbs 1880000", "Huawei"),
        ("if-exceeding { bandwidth-limit 10m; burst-size-limit 15k; }", "Junos"),
        ("tc qdisc add dev eth0 root handle 1: htb default 10", "tc class show"),
        (r#"[{"kind":"tbf","options":{"rate":125000,"bur"#, "not whole JSON"),
        (r#"[{"kind":"u32","options":{"actions":[{"kind":"police"}]}}]"#, "without -j"),
        ("shape average percent 50", "depends on the link"),
        ("police rate 100 pps burst 20 packets", "counts packets"),
        ("[TokenBucketFilter]\nRate=10Mbit\nBurstBytes=5K", "capital K, M, G or T"),
    ] {
        let message = Shaper::parse(text).expect_err(text).to_string();
        assert!(message.contains(cause), "{text}: {message}");
    }
}
