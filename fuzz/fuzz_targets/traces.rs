//! The input is `slot|rate|file`. No row is lost, and the least depth is the least.
#![no_main]

use gtbr_traffic::{Choices, Trace};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let [slot, rate, file] = input.splitn(3, |&byte| byte == b'|').collect::<Vec<_>>()[..] else {
        return;
    };
    let Ok(trace) = Trace::read(file) else { return };
    let (preview, mut choices) = (trace.preview(), Choices::default());
    [choices.slot, choices.rate] = [slot, rate].map(|text| String::from_utf8_lossy(text).into());
    choices.size_column = preview.size_candidates.first().copied();
    choices.time_column = preview.time_candidates.first().copied();

    let Ok(flow) = trace.flow(&choices) else { return };
    assert_eq!(flow.summary().rows, preview.rows);
    assert!(flow.depth_curve().y.iter().all(|depth| depth.is_finite()));
    let Ok(least) = flow.check(&choices).map(|conformance| conformance.min_depth) else { return };
    for depth in least.saturating_sub(1)..=least {
        choices.depth = depth.to_string();
        assert_eq!(flow.check(&choices).unwrap().conforms, Some(depth == least));
    }
    // The utilities of a larger fit would take all the time.
    if flow.summary().slots < 20 && flow.summary().total < 2000 {
        assert!(flow.fit(&choices).unwrap().generalized.tokens >= flow.summary().total);
    }
});
