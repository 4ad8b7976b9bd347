//! A capture reads the same in any pieces, and a filter and its opposite share out its packets.
#![no_main]

use std::io::Read;

use gtbr_traffic::{Filter, Format, RowOptions, Shaper, Trace};

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let Ok(trace) = Trace::read_from(file, None, Some(Format::Capture)) else { return };
    let (start, end) = file.split_at(file.len() / 3);
    if let Ok(in_pieces) = Trace::read_from(start.chain(end), None, None) {
        assert_eq!(in_pieces.preview(), trace.preview());
    }

    let shaper = Shaper::from_rate_and_burst("1 Mbit/s", "3 kB").unwrap();
    let packets = |filter: String| {
        let mut options = RowOptions::default();
        options.filters = vec![Filter::parse(&filter).unwrap()];
        let Ok(timeline) = trace.packets(&options) else { return 0 };
        if let Ok(check) = timeline.check(&shaper) {
            assert_eq!(check.conforms, check.least_burst_bytes <= shaper.burst_bytes);
            assert!(check.level.x.is_sorted() && check.max_delay_seconds.is_finite());
        }
        timeline.summary().rows
    };
    for column in 1..=7 {
        let (value, count) = trace.common_values(column - 1, 1).remove(0);
        assert_eq!(packets(format!("{column}={value}")), count);
        assert_eq!(packets(format!("{column}!={value}")), trace.preview().rows - count);
    }
});
