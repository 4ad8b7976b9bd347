//! Published traces, where a folder of them lies beside the checkout. They are not ours to ship.

use std::path::Path;
use std::process::ExitCode;

use gtbr_traffic::{Choices, SizeUnit, Trace};
use libtest_mimic::{Arguments, Trial};

/// The standard harness cannot skip a test for what it finds as it runs.
fn main() -> ExitCode {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/traces");
    let tests: [(_, fn(&Trace)); 4] = [
        ("evalvid_highway_cif.st", evalvid_has_two_columns_that_could_be_sizes),
        ("syncodecs_elephants_dream_720p_1000.txt", syncodecs_names_its_columns_in_a_comment),
        ("pensieve_video_size_5.txt", pensieve_has_one_size_a_line),
        ("tsn_camera_bits.csv", the_camera_trace_has_times_and_bits),
    ];
    let trials = tests.map(|(name, test)| {
        let path = folder.join(name);
        let run = move || {
            test(&Trace::read(&std::fs::read(path)?)?);
            Ok(())
        };
        Trial::test(name, run).with_ignored_flag(!folder.is_dir())
    });
    libtest_mimic::run(&Arguments::from_args(), trials.into()).exit_code()
}

fn figures(trace: &Trace, choices: &Choices) -> (u64, u64, u64) {
    let flow = trace.flow(choices).unwrap();
    (flow.summary().rows, flow.summary().total, flow.summary().max)
}

/// `depth` is reported as the least, passes, and one less fails.
fn assert_least_depth(trace: &Trace, mut choices: Choices, rate: u64, depth: u64) {
    let flow = trace.flow(&choices).unwrap();
    choices.rate = rate.to_string();
    for (tried, conforms) in [(depth, true), (depth - 1, false)] {
        choices.depth = tried.to_string();
        let conformance = flow.check(&choices).unwrap();
        assert_eq!((conformance.min_depth, conformance.conforms), (depth, Some(conforms)));
    }
    let fit = flow.fit(&choices).unwrap();
    assert!(fit.generalized.mean_depth < fit.standard.mean_depth);
}

fn evalvid_has_two_columns_that_could_be_sizes(trace: &Trace) {
    let preview = trace.preview();
    assert_eq!((preview.size_column, &preview.size_candidates[..]), (None, &[2, 3][..]));
    assert_eq!(preview.time_column, Some(4));

    let mut choices = Choices::default();
    choices.size_column = Some(2);
    assert_eq!(figures(trace, &choices), (2000, 573_234, 12_038));
    assert_least_depth(trace, choices.clone(), 400, 15_610);
    choices.slot = "1s".into();
    assert_eq!(trace.flow(&choices).unwrap().summary().slots, 67);
}

fn syncodecs_names_its_columns_in_a_comment(trace: &Trace) {
    assert_eq!((trace.preview().size_column, trace.preview().time_column), (Some(4), None));
    assert_eq!(figures(trace, &Choices::default()), (6000, 33_154_743, 66_427));
    assert_least_depth(trace, Choices::default(), 6000, 2_475_522);
}

fn pensieve_has_one_size_a_line(trace: &Trace) {
    assert_eq!(figures(trace, &Choices::default()), (49, 104_841_641, 2_395_588));
    assert_least_depth(trace, Choices::default(), 2_150_000, 545_097);
}

fn the_camera_trace_has_times_and_bits(trace: &Trace) {
    assert_eq!((trace.preview().size_column, trace.preview().time_column), (Some(1), Some(0)));
    let mut choices = Choices::default();
    choices.size_unit = Some(SizeUnit::Bits);
    choices.slot = "1us".into();
    assert_eq!(figures(trace, &choices), (5000, 56_779_456, 11_536));

    let flow = trace.flow(&choices).unwrap();
    assert_eq!(flow.summary().slots, 13_610_832);
    assert!(flow.fit(&choices).unwrap().approximation.is_some());
}
