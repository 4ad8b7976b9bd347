//! The tasks for shapers and traces, from their links.

mod common;

use common::{Bytes, answer, ask, assert_close, task};
use gtbr_engine::traffic::{
    CheckPackets, CheckTrace, CutIntoSlots, FindPadding, FitTrace, MeasureLeak, MeasureSlots,
    ReadShaper, ReadTrace, SuggestFilters, SweepLeak,
};
use gtbr_engine::{FromLink, Session, Task};

const PACKETS: &str = "time,source,size\n0.0,a,900\n0.1,a,1500\n0.2,b,60\n";

fn about<T: Task + FromLink>(file: &str, keys: &str) -> Result<T::Answer, String> {
    ask(&mut Session::default(), task::<T>(keys)?, Some(&Bytes::new(0, file)))
}

#[test]
fn several_shapers_are_listed_until_one_is_picked() {
    let script = "shaper=tc qdisc add dev a root tbf rate 8kbit burst 2000 limit 9000%0A\
        tc qdisc add dev b root tbf rate 16kbit burst 3000 limit 9000";
    let reading = answer(task::<ReadShaper>(script).unwrap());
    assert!(reading.labels.len() == 2 && reading.shaper.is_err());
    let picked = answer(task::<ReadShaper>(&format!("{script}&pick=2")).unwrap()).shaper.unwrap();
    assert_eq!((picked.rate_bytes_per_second, picked.burst_bytes), (2000, 3000));
}

#[test]
fn one_slot_can_send_any_length_up_to_the_burst() {
    let slotted = answer(task::<CutIntoSlots>("given=values&cbs=2000&horizon=1").unwrap());
    assert_close(answer(MeasureSlots(slotted.model.unwrap())).lengths_only_bits, 2001_f64.log2());
}

#[test]
fn sizes_of_one_and_two_hundred_bytes_leak_the_golden_ratio() {
    let keys = "given=values&cir=8000+bit/s&cbs=2000&sizes=100-200&pad=100,200";
    let leak = answer(task::<MeasureLeak>(keys).unwrap()).leak;
    assert_close(leak.sizes_bits_per_second, 10.0 * f64::midpoint(1.0, 5_f64.sqrt()).log2());

    let curves = answer(task::<SweepLeak>(keys).unwrap());
    let chosen: Vec<_> = curves.iter().filter(|curve| curve.is_chosen).collect();
    let &(_, drawn) = chosen[0].points.iter().find(|point| point.0 == 1e-3).unwrap();
    let exact = leak.timed_bits_per_second;
    assert!(chosen.len() == 1 && drawn.lower <= exact.upper && exact.lower <= drawn.upper);
}

#[test]
fn no_budget_pads_every_packet_to_the_largest() {
    let best = about::<FindPadding>(PACKETS, "budget=0bit/s").unwrap();
    assert_eq!((best.sizes.len(), best.added_bytes), (1, 3 * 1514 - 2460));
}

#[test]
fn packets_are_checked_at_their_own_times() {
    // 1,000 bytes arrive between two packets, so the backlogs are 900, 1,500 and 560.
    let keys = "given=values&cir=80000+bit/s&cbs=1600";
    let checked = about::<CheckPackets>(PACKETS, keys).unwrap();
    assert_eq!((checked.check.conforms, checked.check.least_burst_bytes), (true, 1500));
    let filtered = about::<CheckPackets>(PACKETS, &format!("{keys}&where=SOURCE=b")).unwrap();
    assert_eq!(filtered.summary.total, 60);
}

#[test]
fn the_view_reads_commas_as_thousands_and_the_scenario_as_a_list() {
    let steady = about::<CheckTrace>(PACKETS, "rate=1,200").unwrap();
    assert_eq!((steady.conformance.min_depth, steady.warnings.len()), (300, 0));
    let listed = about::<CheckTrace>(PACKETS, "against=regulator&r=1,200&b=0").unwrap();
    assert!(listed.warnings[0].contains("a list of 2 values"));
}

#[test]
fn only_stated_bits_per_token_scale_the_sizes() {
    for (keys, conforms) in [
        ("r=1500&b=0", true),
        ("r=1500&b=0&w=0", true),
        ("r=1500&b=0&w=1", false),
        ("r=375&b=0&w=32", true),
        ("r=374&b=0&w=32", false),
        ("n=2&r=375&b=0&w=32", true),
        ("r=225,375,15&b=0&w=32", true),
        ("r=225,375,14&b=0&w=32", false),
    ] {
        let checked = about::<CheckTrace>(PACKETS, &format!("against=regulator&{keys}")).unwrap();
        assert_eq!(checked.conformance.conforms, Some(conforms), "{keys}");
    }
}

#[test]
fn a_fit_hands_out_the_tokens_that_the_trace_spends() {
    let (summary, fit) = about::<FitTrace>(PACKETS, "bin=200ms&period=1").unwrap();
    assert_eq!([summary.total, fit.generalized.tokens, fit.standard.tokens], [2460; 3]);
}

#[test]
fn filters_are_suggested_from_words_that_repeat() {
    let filters = about::<SuggestFilters>(PACKETS, "").unwrap();
    assert_eq!(filters, [("source=a".to_owned(), 2), ("source=b".to_owned(), 1)]);
}

#[test]
fn a_file_is_read_once_and_never_taken_for_another() {
    let mut session = Session::default();
    let (first, second) = (Bytes::new(7, "100\n"), Bytes::new(8, "100\n90\n"));
    let rows = [&first, &first, &second].map(|file| {
        let preview = ask(&mut session, task::<ReadTrace>("").unwrap(), Some(file)).unwrap();
        let checked = ask(&mut session, task::<CheckTrace>("").unwrap(), Some(file)).unwrap();
        [preview.rows, checked.summary.rows]
    });
    assert_eq!(rows, [[1, 1], [1, 1], [2, 2]]);
    assert_eq!([first.opened.get(), second.opened.get()], [1, 1]);
}
