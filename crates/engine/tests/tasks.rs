//! The tasks of the calculator and the classroom.

mod common;

use common::{answer, ask, assert_close};
use gtbr_core::{Regulator, Sender};
use gtbr_engine::calculator::{FollowSender, Inspect, Summarize};
use gtbr_engine::classroom::{ListFlows, Receive, SampleFlows, Transmit, Unfold};
use gtbr_engine::{Session, Task};

fn standard(slots: usize, rate: u64, depth: u64) -> Regulator {
    Regulator::standard(slots, rate, depth).unwrap()
}

#[test]
fn binning_keeps_all_probability_and_all_bits() {
    let regulator = standard(301, 500, 2999).with_token_bits(8).unwrap();
    let inspection = answer(Inspect { regulator: regulator.clone(), stage: 150, tokens: 1234 });
    let overview = answer(FollowSender(regulator.clone()));
    assert!(
        inspection.pmf.len() <= 400 && inspection.heat.len() <= 80 && overview.lengths.len() <= 32
    );

    let pmfs = overview.lengths.iter().map(|pmf| &pmf.probabilities);
    for pmf in pmfs.chain(&inspection.heat).chain([&inspection.pmf]) {
        assert_close(pmf.iter().sum(), 1.0);
    }
    let bits =
        overview.stretches.iter().map(|it| it.covert_bits * (it.slots.end - it.slots.start) as f64);
    assert!((bits.sum::<f64>() - regulator.utility().unwrap().covert_bits).abs() < 1e-6);
}

#[test]
fn the_bucket_is_as_full_as_in_a_list_of_all_flows() {
    let (slots, rate, depth, initial) = (4, 2, 5, 3);
    // The tokens at the start of each slot, once for each flow: a length has 2^length contents.
    let mut flows = vec![vec![initial]];
    for slot in 0..slots {
        let continued = |levels: Vec<u64>| {
            let at_hand = levels[slot] + rate;
            (0..=at_hand).flat_map(move |length| {
                vec![[&levels[..], &[(at_hand - length).min(depth)]].concat(); 1 << length]
            })
        };
        flows = flows.into_iter().flat_map(continued).collect();
    }

    let regulator = standard(slots, rate, depth).with_initial_tokens(initial).unwrap();
    let stretches = answer(FollowSender(regulator)).stretches;
    assert_eq!(stretches.len(), slots);
    for (slot, stretch) in stretches.iter().enumerate() {
        let mut levels: Vec<_> = flows.iter().map(|levels| levels[slot]).collect();
        levels.sort_unstable();
        let count = levels.len();
        assert_close(stretch.mean_tokens, levels.iter().sum::<u64>() as f64 / count as f64);
        assert_eq!(stretch.usual_tokens, [levels[count / 10], levels[count * 9 / 10]]);
    }
}

#[test]
fn only_whole_totals_have_a_standard_rival() {
    let rival =
        |increments| answer(Summarize(Regulator::new(increments, vec![6; 3]).unwrap())).standard;
    assert_close(rival(vec![6, 3, 3, 0]).unwrap().bits, 1_074_673_f64.log2());
    assert!(rival(vec![6, 3, 3, 1]).is_none() && rival(vec![3; 4]).is_none());
}

#[test]
fn a_seed_fixes_the_sample_and_many_flows_approach_the_pmf() {
    for sender in [Sender::Optimal, Sender::Greedy, Sender::Uniform] {
        let sample = |seed| {
            answer(SampleFlows { regulator: standard(4, 3, 6), sender, seed, flows: 10_000 })
        };
        let samples = sample(1);
        assert_eq!(samples.shares, sample(1).shares);
        assert_eq!(samples.shares == sample(2).shares, sender == Sender::Greedy);
        for (share, exact) in samples.shares.concat().iter().zip(samples.pmfs.concat()) {
            // Four standard deviations.
            assert!((share - exact).abs() < 0.02, "{sender:?}: {share} for {exact}");
        }
    }
}

#[test]
fn the_trellis_counts_the_flows_that_are_listed() {
    let (flows, bits) = answer(ListFlows(standard(3, 1, 2))).unwrap();
    let trellis = answer(Unfold { regulator: standard(3, 1, 2), stage: 0, tokens: 0 });
    assert_eq!(trellis.selected.flows, Some(flows.len() as u64));
    assert_close(bits, (flows.len() as f64).log2());
    assert_close(trellis.terms.iter().map(|term| term.probability).sum(), 1.0);
}

#[test]
fn a_text_comes_back_from_its_csv() {
    let (regulator, text) = (standard(8, 3, 7).with_token_bits(0).unwrap(), "Grüße ✓".to_owned());
    let csv =
        answer(Transmit { regulator: regulator.clone(), message: text.clone().into() }).csv.into();
    assert_eq!(answer(Receive { regulator, csv }), text);
}

#[test]
fn work_past_a_limit_is_refused_without_an_estimate() {
    let task = Summarize(standard(100_000, 1_000_000, 1_000_000));
    assert_eq!(task.seconds(), 0.0);
    assert!(ask(&mut Session::default(), task, None).unwrap_err().contains("the limit is"));
}
