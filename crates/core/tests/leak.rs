//! The leak of real packets, against counts made in continuous time and against closed forms.

mod common;

use std::collections::BTreeMap;

use gtbr_core::leak::{LeakEffort, SizeHistogram, SizeSet, TimedChannel};
use proptest::collection::{btree_set, vec};
use proptest::prelude::*;

use crate::common::seeded;

/// A bucket that fills continuously, with time counted in the tokens that it earns.
struct RealBucket {
    sizes: Vec<u64>,
    burst: u64,
    tick: u64,
}

impl RealBucket {
    /// Tries every order of packets in a tick, each leaving as early as the bucket lets it.
    fn each_tick(&self, now: u64, tokens: u64, ends_with: &mut dyn FnMut(u64)) {
        ends_with(self.burst.min(tokens + self.tick - now));
        for &size in &self.sizes {
            let leaves = now + size.saturating_sub(tokens);
            if leaves <= self.tick {
                self.each_tick(leaves, self.burst.min(tokens + leaves - now) - size, ends_with);
            }
        }
    }

    /// How fast the number of things that an observer might see grows, in bits a tick.
    fn bits_per_tick(&self) -> f64 {
        const TICKS: usize = 10_000;
        let moves = (0..=self.burst).map(|tokens| {
            let mut ways = BTreeMap::new();
            self.each_tick(0, tokens, &mut |left| *ways.entry(left as usize).or_insert(0.0) += 1.0);
            ways
        });
        let moves: Vec<BTreeMap<usize, f64>> = moves.collect();
        let (mut flows, mut bits) = (vec![0.0; moves.len()], Vec::new());
        flows[self.burst as usize] = 1.0;
        for _ in 0..TICKS {
            let mut next = vec![0.0; moves.len()];
            for (flows, moves) in flows.iter().zip(&moves) {
                moves.iter().for_each(|(&left, ways)| next[left] += flows * ways);
            }
            let growth: f64 = next.iter().sum();
            flows = next.iter().map(|flows| flows / growth).collect();
            bits.push(growth.log2());
        }
        bits[TICKS / 2..].iter().sum::<f64>() / (TICKS / 2) as f64
    }
}

#[test]
fn sizes_alone_match_closed_forms() {
    let bits = |sizes: &[u32]| SizeSet::new(sizes.iter().copied()).unwrap().bits_per_byte();
    let golden = (1.0 + 5.0_f64.sqrt()) / 2.0;
    assert!((bits(&[700, 1400]) * 700.0 - golden.log2()).abs() < 1e-12);
    // There are 2ⁿ⁻¹ ways to split n bytes into packets of any size.
    assert!((bits(&Vec::from_iter(1..=200)) - 1.0).abs() < 1e-12);
    assert_eq!(bits(&[1514]), 0.0);
}

#[test]
fn what_has_no_meaning_is_refused() {
    assert_eq!((SizeSet::new([]), SizeSet::new([0, 60])), (None, None));
    let sizes = SizeSet::new([60, 100]).unwrap();
    for (burst, tick) in [(99, (1, 1)), (100, (0, 1)), (100, (1, 0))] {
        assert!(TimedChannel::new(&sizes, burst, tick).is_none());
    }
    assert_eq!(SizeHistogram::new(60..=100, [(101, 1)]), None);
    assert_eq!(SizeHistogram::new(0..=100, []), None);
    assert_eq!(SizeHistogram::new(60..=100, [(60, u64::MAX)]), None);
    assert_eq!(SizeHistogram::new(60..=200, [(101, 1)]).unwrap().added_bytes(&sizes), None);
}

/// With one size and a burst of one packet, a tick that earns n packets holds 0 to n + 1 of them.
/// The counts from an empty and a full bucket then grow by the larger root of λ² − (n + 2)λ + 1.
#[test]
fn one_size_and_the_least_burst_match_a_closed_form() {
    let sizes = SizeSet::new([1514]).unwrap();
    for packets in [1, 2, 50, 30_000, 8_000_000] {
        let half = (packets + 2) as f64 / 2.0;
        let bits = (half + (half * half - 1.0).sqrt()).log2() / (1514 * packets) as f64;
        let channel = TimedChannel::new(&sizes, 1514, (1514 * packets, 1)).unwrap();
        assert!(
            channel.brackets().take(6).all(|found| (found.lower..=found.upper).contains(&bits))
        );
        assert!(channel.bracket(LeakEffort::Thorough).width() < 1e-4);
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn every_bracket_holds_the_continuous_time_count(
        sizes in btree_set(1..=7_u32, 1..4), spare in 0..7_u64, bytes in 1..8_u64, ticks in 1..5_u64,
    ) {
        let burst = u64::from(*sizes.last().unwrap()) + spare;
        let bucket = RealBucket {
            sizes: sizes.iter().map(|&size| u64::from(size) * ticks).collect(),
            burst: burst * ticks,
            tick: bytes,
        };
        let counted = bucket.bits_per_tick() * ticks as f64 / bytes as f64;

        let sizes = SizeSet::new(sizes).unwrap();
        let channel = TimedChannel::new(&sizes, burst, (bytes, ticks)).unwrap();
        for found in channel.brackets().take(4) {
            prop_assert!(found.lower <= counted * (1.0 + 1e-7) && counted * (1.0 - 1e-7) <= found.upper);
        }
        prop_assert!(channel.bracket(LeakEffort::Thorough).width() < 1e-6);
    }

    #[test]
    fn the_best_sender_spends_all_its_probability(sizes in btree_set(1..9000_u32, 1..60)) {
        let total: f64 = SizeSet::new(sizes).unwrap().best_sender().map(|(_, share)| share).sum();
        prop_assert!((total - 1.0).abs() < 1e-10);
    }

    #[test]
    fn brackets_nest_and_close_at_any_scale(
        sizes in btree_set(1..2000_u32, 1..5), depth in 0.0..12_f64, tick in -7.0..34_f64,
    ) {
        let burst = (f64::from(*sizes.last().unwrap()) * depth.exp2()) as u64;
        let sizes = SizeSet::new(sizes).unwrap();
        let channel = TimedChannel::new(&sizes, burst, ((tick.exp2() * 1e6) as u64, 1_000_000)).unwrap();
        let (quick, thorough) = (channel.bracket(LeakEffort::Quick), channel.bracket(LeakEffort::Thorough));
        let floor = sizes.bits_per_byte();
        prop_assert!([floor, quick.lower, thorough.lower, thorough.upper, quick.upper].is_sorted());
        prop_assert!(quick.upper <= channel.endless_bits_per_byte() * (1.0 + 1e-14));
        prop_assert!(thorough.width() < 0.01, "{thorough:?}");
    }
}

/// The fewest bytes that any subset of `sizes` with the last of them adds, within the budget.
fn fewest_added(sizes: &[u32], packets: &[(u32, u64)], bits_per_byte: f64) -> u64 {
    let last = sizes.len() - 1;
    let subsets = (1_u32 << last..2 << last).map(|chosen| {
        let picked = sizes.iter().enumerate().filter(|(index, _)| chosen >> index & 1 == 1);
        picked.map(|(_, &size)| size).collect::<Vec<_>>()
    });
    let allowed = subsets.filter(|subset| {
        subset.iter().map(|&size| (-bits_per_byte * f64::from(size)).exp2()).sum::<f64>() <= 1.0
    });
    let added = |subset: Vec<u32>| {
        let padding =
            |size| u64::from(subset.iter().find(|&&padded| padded >= size).unwrap() - size);
        packets.iter().map(|&(size, count)| count * padding(size)).sum()
    };
    allowed.map(added).min().unwrap()
}

/// The same over a longer range, by keeping the least allowance for every number of added bytes.
fn fewest_added_by_table(counts: &[u64], smallest: u32, bits_per_byte: f64) -> u64 {
    let mut least = vec![BTreeMap::from([(0, 0.0)])];
    for to in 0..counts.len() {
        let share = (-bits_per_byte * f64::from(smallest + to as u32)).exp2();
        let (mut here, mut added) = (BTreeMap::new(), 0);
        for from in (0..=to).rev() {
            added += counts[from] * (to - from) as u64;
            for (bytes, spent) in &least[from] {
                let entry = here.entry(bytes + added).or_insert(f64::INFINITY);
                *entry = entry.min(spent + share);
            }
        }
        let mut to_beat = 1.0;
        here.retain(|_, spent| {
            to_beat = spent.min(to_beat);
            *spent == to_beat
        });
        least.push(here);
    }
    *least[counts.len()].keys().next().unwrap()
}

fn counts(length: usize) -> impl Strategy<Value = Vec<u64>> {
    vec(prop_oneof![Just(0), 1..10_u64, 1..100_000_u64], length)
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn the_best_padding_beats_every_subset_of_a_dozen_sizes(
        smallest in 1..80_u32, counts in counts(12), share in 0.0..1.1_f64,
    ) {
        let sizes = Vec::from_iter(smallest..smallest + 12);
        let bits = share * SizeSet::new(sizes.clone()).unwrap().bits_per_byte();
        let packets: Vec<_> = sizes.iter().copied().zip(counts).collect();
        let trace = SizeHistogram::new(smallest..=smallest + 11, packets.clone()).unwrap();
        let fewest = fewest_added(&sizes, &packets, bits);

        let best = trace.best_padding(bits, u64::MAX);
        prop_assert_eq!((best.added_bytes, best.least_added_bytes), (fewest, fewest));
        prop_assert_eq!(trace.added_bytes(&best.sizes), Some(fewest));
        prop_assert!(best.sizes.bits_per_byte() <= bits && best.sizes.sizes().contains(&sizes[11]));
    }

    #[test]
    fn the_best_padding_matches_a_full_table_and_is_bounded_when_cut_short(
        smallest in 1..40_u32, counts in counts(40), share in 0.0..1_f64, steps in 0..5000_u64,
    ) {
        let range = smallest..=smallest + 39;
        let bits = share * SizeSet::new(range.clone()).unwrap().bits_per_byte();
        let fewest = fewest_added_by_table(&counts, smallest, bits);
        let trace = SizeHistogram::new(range.clone(), range.zip(counts)).unwrap();
        prop_assert_eq!(trace.best_padding(bits, u64::MAX).added_bytes, fewest);

        let hurried = trace.best_padding(bits, steps);
        prop_assert!((hurried.least_added_bytes..=hurried.added_bytes).contains(&fewest));
        prop_assert!(hurried.sizes.bits_per_byte() <= bits);
    }
}
