//! The leak and the padding, from the text of their options to their answers.

use std::fmt::Debug;

use gtbr_traffic::{Clock, Leak, LeakBudget, LeakEffort, Padding, Shaper, SizeRange};
use serde::Serialize;
use serde::de::DeserializeOwned;

const MEGABIT: &str = "tbf rate 1mbit burst 1600b";

fn leak(
    shaper: &str,
    sizes: &str,
    padding: &str,
    clock: &str,
) -> Result<Leak, gtbr_traffic::Error> {
    Shaper::parse(shaper)?.leak(
        sizes.parse()?,
        &padding.parse()?,
        clock.parse()?,
        LeakEffort::Thorough,
    )
}

fn budget(text: &str) -> LeakBudget {
    text.parse().unwrap()
}

fn survives_postcard<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: &T) {
    assert_eq!(&postcard::from_bytes::<T>(&postcard::to_allocvec(value).unwrap()).unwrap(), value);
}

/// Generated: many acknowledgements and full frames, and a few packets of every other size.
fn packets() -> Vec<(u64, u64)> {
    let mut random = oorandom::Rand32::new(4);
    let others = (60..=1514).map(|size| (size, random.rand_range(0..20).into()));
    others.chain([(1514, 30_000), (66, 20_000)]).collect()
}

/// The file's values were computed by another program.
#[test]
fn the_leak_matches_the_reference_values() {
    let cases: Vec<serde_json::Value> =
        serde_json::from_str(include_str!("vectors/leak.json")).unwrap();
    for case in cases {
        let [shaper, sizes, padding, clock] =
            ["shaper", "sizes", "pad", "clock"].map(|key| case[key].as_str().unwrap());
        let found = leak(shaper, sizes, padding, clock).unwrap();
        let matches =
            |key: &str, found: f64| (case[key].as_f64().unwrap() - found).abs() <= 1e-9 * found;
        assert!(matches("sizes_bits_per_second", found.sizes_bits_per_second), "{case}");
        assert!(
            matches("endless_bucket_bits_per_second", found.endless_bucket_bits_per_second),
            "{case}"
        );

        let timed = found.timed_bits_per_second;
        let exact = case["timed_bits_per_second"].as_f64();
        assert!(exact.is_none_or(|exact| (timed.lower..=timed.upper).contains(&exact)), "{case}");
        assert!(timed.width() < if exact.is_some() { 1e-6 } else { 1e-3 }, "{case}: {timed:?}");
        assert_eq!(found.warnings, [""; 0]);
        survives_postcard(&found);
    }
}

#[test]
fn the_sentences_round_to_what_a_reader_needs() {
    let sentences = |shaper, padding, clock| {
        let leak = leak(shaper, "60-1514", padding, clock).unwrap();
        [leak.sizes_sentence(), leak.timed_sentence()]
    };
    assert_eq!(
        sentences(MEGABIT, "none", "1ms"),
        [
            "Sizes alone can hide 9.1 kbit/s, 0.9% of the link.",
            "With a clock of 1 ms, sizes and times together can hide 11.5 kbit/s, 1.2% of the link."
        ]
    );
    assert_eq!(
        sentences("tbf rate 64kbit burst 1600b", "max", "1s"),
        [
            "Sizes alone can hide nothing, since every packet has the same size.",
            "With a clock of 1 s, sizes and times together can hide 2.8 bit/s, 0.0043% of the link."
        ]
    );
    let [sizes, _] = sentences("tbf rate 100mbit burst 32kb", "none", "1ms");
    assert_eq!(sizes, "Sizes alone can hide 906 kbit/s, 0.9% of the link.");
}

#[test]
fn options_are_written_so_that_they_read_back() {
    fn check<T>(cases: &[(&str, &str)])
    where
        T: std::str::FromStr<Err: Debug>
            + ToString
            + Serialize
            + DeserializeOwned
            + PartialEq
            + Debug,
    {
        for (typed, written) in cases {
            let option: T = typed.parse().unwrap();
            assert_eq!(&option.to_string(), written);
            survives_postcard(&option);
        }
    }
    check::<SizeRange>(&[
        (" 60 – 1,514 ", "60-1514"),
        ("40 to 64KiB", "40-65536"),
        ("576", "576-576"),
    ]);
    check::<Padding>(&[
        ("Padmé", "padme"),
        ("POW2", "pow2"),
        ("16 B", "16"),
        ("1514, 576 576", "576,1514"),
        ("576 B, 1 KiB", "576,1024"),
        ("576,", "576,"),
    ]);
    check::<Clock>(&[("0.25 ms", "250us"), ("1.5ms", "1.5ms"), ("1/3 s", "1/3s"), ("1h", "3600s")]);
    check::<LeakBudget>(&[("1.5 kbps", "1500bit/s"), ("0", "0bit/s"), ("1/3 B/s", "8/3bit/s")]);
}

#[test]
fn bad_options_are_refused_with_their_cause() {
    for (sizes, padding, clock, message) in [
        ("", "none", "1ms", "The sizes \"\" are not a range."),
        ("-5-10", "none", "1ms", "are not a range"),
        ("576,1514", "none", "1ms", "look like a list"),
        ("0-1514", "none", "1ms", "The size \"0\" is not a whole number of bytes, 1 or more."),
        ("60-99.5", "none", "1ms", "\"99.5\" is not a whole number"),
        ("1514-60", "none", "1ms", "The range 1514-60 is empty."),
        ("60-1MB", "none", "1ms", "in a packet: 1,000,000, and the limit is 262,144."),
        ("2000-9000", "none", "1ms", "the burst is 1,600 bytes, and the smallest size is 2,000."),
        (
            "60-9000",
            "max",
            "1ms",
            "the smallest padded size is 9,000. Raise the burst, or pad less.",
        ),
        ("60-1514", "pow3", "1ms", "The padding \"pow3\" is not a rule."),
        ("60-1514", ",", "1ms", "is not a rule"),
        ("60-1514", "0", "1ms", "1 or more"),
        ("60-1514", "576,9000", "1ms", "the size 9000, which is outside the sizes 60-1514."),
        ("60-1514", "1,514", "1ms", "the size 1, which is outside"),
        ("60-1514", &"64,".repeat(10_001), "1ms", "Too many sizes in the padding"),
        ("60-1514", "none", "1", "needs a unit of time"),
        ("60-1514", "none", "0s", "The clock \"0s\" is out of range."),
        ("60-1514", "none", "2h", "from 1ns to 1h"),
    ] {
        let error = leak(MEGABIT, sizes, padding, clock).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
    assert!(LeakBudget::parse("500").unwrap_err().to_string().contains("needs a unit"));
}

#[test]
fn sizes_above_the_burst_drop_out_with_a_warning() {
    let shaper = "tbf rate 1mbit burst 1000b";
    let [wide, narrow] =
        ["60-1514", "60-1000"].map(|sizes| leak(shaper, sizes, "none", "1ms").unwrap());
    assert_eq!(wide.timed_bits_per_second, narrow.timed_bits_per_second);
    assert_eq!(
        wide.warnings,
        ["A packet above the burst of 1,000 bytes never passes, \
          so the figures leave out 514 of the 1,455 sizes."]
    );
}

#[test]
fn a_list_gains_the_largest_size_with_a_warning() {
    let found = leak(MEGABIT, "60-1514", "576,1500", "1ms").unwrap();
    assert_eq!(found.size_count, 3);
    assert!(found.warnings[0].starts_with("The largest size, 1,514 bytes, was added"));
}

#[test]
fn the_ends_of_every_range_give_a_narrow_bracket() {
    for shaper in ["tbf rate 8bit burst 262144b", "tbf rate 10tbit burst 32gb"] {
        for (sizes, padding) in [("1-262144", "none"), ("1", "none"), ("1-262144", "max")] {
            for clock in ["1ns", "1h"] {
                let timed = leak(shaper, sizes, padding, clock).unwrap().timed_bits_per_second;
                assert!(
                    (0.0..0.01).contains(&timed.width()),
                    "{shaper} {sizes} {padding} {clock} {timed:?}"
                );
            }
        }
    }
}

#[test]
fn a_quick_plot_is_within_one_percent_and_falls_as_the_clock_slows() {
    let shaper = Shaper::parse(MEGABIT).unwrap();
    for padding in Padding::usual() {
        let at =
            |clock| shaper.leak(SizeRange::default(), &padding, clock, LeakEffort::Quick).unwrap();
        let curve: Vec<_> =
            Clock::usual().into_iter().map(|clock| at(clock).timed_bits_per_second).collect();
        assert!(curve.iter().all(|point| point.width() <= 0.01), "{padding}: {curve:?}");
        assert!(curve.is_sorted_by(|fine, coarse| fine.upper >= coarse.lower), "{padding}");
    }
}

#[test]
fn the_best_sender_prefers_small_sizes() {
    let shaper = Shaper::parse("tbf rate 1gbit burst 1mb").unwrap();
    let sender =
        |sizes: &str| shaper.best_sender(sizes.parse().unwrap(), &Padding::default()).unwrap();
    let ethernet = sender("60-1514");
    assert!((ethernet[0].probability - (-0.0725093_f64 * 60.0).exp2()).abs() < 1e-6);
    assert!((ethernet.iter().map(|share| share.probability).sum::<f64>() - 1.0).abs() < 1e-5);
    assert!((1000..=2000).contains(&sender("100000-200000").len()));
    survives_postcard(&ethernet);
}

#[test]
fn the_best_padding_keeps_its_budget_and_pastes_back_as_a_rule() {
    let (shaper, packets) = (Shaper::parse(MEGABIT).unwrap(), packets());
    let best = shaper.best_padding(SizeRange::default(), &packets, budget("500bit/s")).unwrap();
    let padded =
        |size| best.sizes.iter().map(|&padded| u64::from(padded)).find(|&padded| padded >= size);
    let added: u64 =
        packets.iter().map(|&(size, count)| count * (padded(size).unwrap() - size)).sum();
    assert!(best.proven && best.added_bytes == added && best.sizes_bits_per_second <= 500.0);

    let list: String = best.sizes.iter().map(|size| format!("{size},")).collect();
    let pasted = leak(MEGABIT, "60-1514", &list, "1ms").unwrap();
    assert_eq!(pasted.sizes_bits_per_second, best.sizes_bits_per_second);
    survives_postcard(&best);

    let within = |text| shaper.best_padding(SizeRange::default(), &packets, budget(text)).unwrap();
    assert_eq!((within("0bit/s").sizes, within("1Mbit/s").added_bytes), (vec![1514], 0));
}

#[test]
fn the_frontier_falls_from_one_size_to_no_padding_and_lies_below_every_rule() {
    let frontier =
        Shaper::parse(MEGABIT).unwrap().padding_frontier(SizeRange::default(), &packets()).unwrap();
    let best = &frontier.best;
    assert_eq!((best[0].sizes_bits_per_second, best[best.len() - 1].added_bytes), (0.0, 0));
    assert!(best.len() > 20 && best.is_sorted_by(|a, b| a.added_bytes > b.added_bytes));
    let beaten = frontier.rules.iter().filter(|rule| {
        let mut within =
            best.iter().filter(|point| point.sizes_bits_per_second <= rule.sizes_bits_per_second);
        within.any(|point| point.added_bytes < rule.added_bytes)
    });
    assert_eq!(
        beaten.map(|rule| &rule.label).collect::<Vec<_>>(),
        ["Padmé", "multiples of 16", "powers of two", "multiples of 128"]
    );
    assert_eq!(frontier.warnings, [""; 0]);
    survives_postcard(&frontier);
}

#[test]
fn packets_outside_the_range_are_refused_or_flagged() {
    let best = |shaper, packets: &[_]| {
        Shaper::parse(shaper).unwrap().best_padding(
            SizeRange::default(),
            packets,
            budget("1Mbit/s"),
        )
    };
    for (packets, message) in [
        (&[(2962, 1), (60, 1)][..], "Widen the sizes to 60-2962 (--sizes in the command)."),
        (&[(u64::MAX, 1)], "Too many bytes in a packet"),
        (&[(60, u64::MAX), (61, u64::MAX)], "Too many packets to pad"),
        (&[(0, 5), (60, 0)], "The trace has no packets"),
    ] {
        let error = best(MEGABIT, packets).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
    let small_burst = "tbf rate 1mbit burst 1000b";
    assert!(
        best(small_burst, &[(1200, 1)]).unwrap_err().to_string().starts_with("No packet can pass")
    );

    let found = best(small_burst, &[(54, 10), (1200, 3)]).unwrap();
    assert_eq!((found.sizes, found.added_bytes, found.trace_bytes), (vec![60, 1000], 60, 540));
    assert!(found.warnings[0].ends_with("leaves out 3 packets of the trace."));
    assert!(found.warnings[1].starts_with("The trace has 10 packets below the smallest size, 60."));
}
