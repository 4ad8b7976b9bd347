//! Timed packets against a shaper, compared with buckets that are run one millisecond at a time.

use std::collections::VecDeque;

use gtbr_traffic::{Choices, Shaper, SizeUnit, Timeline, Trace};
use proptest::collection::vec;
use proptest::prelude::*;

/// Packets of `(milliseconds, bytes)`.
fn timeline(packets: &[(u64, u64)]) -> Timeline {
    let rows: String = packets.iter().map(|(time, size)| format!("{time},{size}\n")).collect();
    let trace = Trace::read(format!("time (ms),size\n{rows}").as_bytes()).unwrap();
    trace.timeline(&Choices::default()).unwrap()
}

fn shaper(bytes_per_second: u64, burst: u64) -> Shaper {
    Shaper::from_rate_and_burst(&format!("{bytes_per_second} B/s"), &format!("{burst} B")).unwrap()
}

/// The rows that a policer of a byte every `period` ms drops. A token here is 1/`period` byte.
fn drops(packets: &[(u64, u64)], period: u64, burst: u64) -> Vec<usize> {
    let (mut tokens, mut dropped) = (burst * period, Vec::new());
    for now in 0..=packets[packets.len() - 1].0 {
        for (row, &(_, size)) in packets.iter().enumerate().filter(|(_, packet)| packet.0 == now) {
            match tokens.checked_sub(size * period) {
                Some(left) => tokens = left,
                None => dropped.push(row),
            }
        }
        tokens = (tokens + 1).min(burst * period);
    }
    dropped
}

/// The milliseconds that each packet that can pass waits in such a shaper.
fn delays(packets: &[(u64, u64)], period: u64, burst: u64) -> Vec<u64> {
    let mut queue: VecDeque<_> = packets.iter().filter(|packet| packet.1 <= burst).collect();
    let (mut tokens, mut now, mut delays) = (burst * period, 0, Vec::new());
    while let Some(&&(time, size)) = queue.front() {
        if time <= now && size * period <= tokens {
            tokens -= size * period;
            delays.push(now - time);
            queue.pop_front();
        } else {
            (now, tokens) = (now + 1, (tokens + 1).min(burst * period));
        }
    }
    delays
}

fn packets() -> impl Strategy<Value = Vec<(u64, u64)>> {
    vec((prop_oneof![Just(0), 0..60_u64], 1..20_u64), 1..25).prop_map(|mut packets| {
        packets[0].0 = 0;
        (1..packets.len()).for_each(|row| packets[row].0 += packets[row - 1].0);
        packets
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 400,
        rng_seed: proptest::test_runner::RngSeed::Fixed(9),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_check_agrees_with_a_running_policer_and_shaper(
        packets in packets(), period in prop::sample::select(&[1, 2, 4, 5][..]), burst in 1..60_u64,
    ) {
        let check = timeline(&packets).check(&shaper(1000 / period, burst)).unwrap();
        let (dropped, delays) = (drops(&packets, period, burst), delays(&packets, period, burst));
        prop_assert_eq!((check.conforms, check.dropped_packets), (dropped.is_empty(), dropped.len() as u64));
        prop_assert_eq!(check.dropped_bytes, dropped.iter().map(|&row| packets[row].1).sum::<u64>());
        prop_assert_eq!(check.first_violation.map(|it| it.line as usize - 2), dropped.first().copied());
        prop_assert_eq!(check.delayed_packets, delays.iter().filter(|&&delay| delay > 0).count() as u64);
        prop_assert_eq!(check.max_delay_seconds, *delays.iter().max().unwrap_or(&0) as f64 / 1000.0);
        prop_assert_eq!(check.warnings.is_empty(), delays.len() == packets.len());

        let least = (1..).find(|&burst| drops(&packets, period, burst).is_empty());
        prop_assert_eq!(Some(check.least_burst_bytes), least);
        let lowest = check.level.y.iter().copied().fold(f64::INFINITY, f64::min);
        prop_assert_eq!((burst as f64 - lowest).ceil(), check.least_burst_bytes as f64);
        prop_assert_eq!(check.violations.x.first().copied(), check.first_violation.map(|it| it.seconds));
    }

    #[test]
    fn the_curve_is_the_least_burst_at_each_rate(packets in packets()) {
        let timeline = timeline(&packets);
        let curve = timeline.burst_curve();
        prop_assert!(curve.x.is_sorted() && curve.y.iter().rev().is_sorted());
        for (&rate, &burst) in curve.x.iter().zip(&curve.y) {
            let check = timeline.check(&shaper(rate as u64 / 8, 1)).unwrap();
            prop_assert_eq!(check.least_burst_bytes as f64, burst);
        }
    }
}

#[test]
fn the_verdict_gives_every_figure() {
    let check = timeline(&[(0, 1500), (4, 1500), (40, 60)]).check(&shaper(125_000, 2000)).unwrap();
    assert_eq!(
        check.verdict,
        "The trace does not conform: line 3 sends 1,500 bytes with 1,000 at hand. \
         At 1,000,000 bit/s it needs a burst of 2,500 bytes, and the shaper has 2,000. \
         A policer drops 1 of 3 packets, and a shaper delays 1 by up to 4 ms."
    );
    assert_eq!((&check.violations.x[..], &check.violations.y[..]), (&[0.004][..], &[-500.0][..]));
    assert_eq!(postcard::from_bytes(&postcard::to_allocvec(&check).unwrap()), Ok(check));
}

#[test]
fn one_nanosecond_decides_even_far_from_the_epoch() {
    for (second, conforms) in [("1700000000.000000120", true), ("1700000000.000000119", false)] {
        let text = format!("time,size\n1700000000.000000000,12000\n{second},12000\n");
        let mut choices = Choices::default();
        choices.size_unit = Some(SizeUnit::Bits);
        let timeline = Trace::read(text.as_bytes()).unwrap().timeline(&choices).unwrap();
        assert_eq!(timeline.check(&shaper(12_500_000_000, 1500)).unwrap().conforms, conforms);
    }
}

#[test]
fn plots_are_small_and_keep_the_deepest_point() {
    let mut packets: Vec<_> = (0..50_000).map(|time| (10 * time, 5 + time % 7)).collect();
    packets[31_234].1 = 9000;
    let check = timeline(&packets).check(&shaper(1000, 100)).unwrap();
    let deepest = 100.0 - check.least_burst_bytes as f64;
    for series in [&check.level, &check.violations] {
        assert!(series.x.len() <= 1000 && series.x.is_sorted() && series.y.contains(&deepest));
    }
}
