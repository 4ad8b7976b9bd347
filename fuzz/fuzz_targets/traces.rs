//! The input is `slot|rate|file`. No row is lost, and the least depth is the least.
#![no_main]

use gtbr_traffic::{FitOptions, RowOptions, SlotBucket, Trace};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let [slot, rate, file] = input.splitn(3, |&byte| byte == b'|').collect::<Vec<_>>()[..] else {
        return;
    };
    let Ok(trace) = Trace::read(file) else { return };
    let (preview, mut options) = (trace.preview(), RowOptions::default());
    options.size_column = preview.size_candidates.first().copied();
    options.time_column = preview.time_candidates.first().copied();
    let mut bucket = SlotBucket::default();
    bucket.rate = String::from_utf8_lossy(rate).parse().ok();

    let flow = match String::from_utf8_lossy(slot).parse() {
        Ok(slot) => trace.packets(&options).and_then(|packets| packets.in_slots(slot)),
        Err(_) => trace.row_by_row(&options),
    };
    let Ok(flow) = flow else { return };
    assert_eq!(flow.summary().rows, preview.rows);
    assert!(flow.depth_curve().y.iter().all(|depth| depth.is_finite()));
    let Ok(least) = flow.check_bucket(&bucket).map(|conformance| conformance.min_depth) else {
        return;
    };
    for depth in least.saturating_sub(1)..=least {
        bucket.depth = Some(depth.to_string().parse().unwrap());
        assert_eq!(flow.check_bucket(&bucket).unwrap().conforms, Some(depth == least));
    }
    // The utilities of a larger fit would take all the time.
    if flow.summary().slots < 20 && flow.summary().total < 2000 {
        assert!(
            flow.fit_with(FitOptions::default()).unwrap().generalized.tokens
                >= flow.summary().total
        );
    }
});
