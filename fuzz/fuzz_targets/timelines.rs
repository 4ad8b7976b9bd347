//! The input is `options|filter|time unit|file`, for any text format. No row is lost in a slot,
//! and the least burst is the least.
#![no_main]

use gtbr_traffic::{Format, RowOptions, Shaper, SlotLength, TimeKind, Trace};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let parts: Vec<_> = input.splitn(4, |&byte| byte == b'|').collect();
    let [&[format, kind, size, time], filter, tick, file] = parts[..] else { return };
    let digit = |byte: u8| usize::from(byte.wrapping_sub(b'0'));
    let format = Format::ALL.get(digit(format)).copied();
    let Ok(trace) = Trace::read_from(file, None, format) else { return };

    let mut options = RowOptions::default();
    options.filters = String::from_utf8_lossy(filter).parse().into_iter().collect();
    options.tick = String::from_utf8_lossy(tick).parse().ok();
    options.time_kind = TimeKind::ALL.get(digit(kind)).copied();
    [options.size_column, options.time_column] =
        [size, time].map(|column| column.is_ascii_digit().then(|| digit(column)));
    let Ok(timeline) = trace.packets(&options) else { return };
    if let Ok(flow) = timeline.in_slots(SlotLength::parse("1/30s").unwrap()) {
        assert_eq!(flow.summary().total, timeline.summary().total);
        assert!(flow.summary().amounts.x.is_sorted());
    }

    let mut shaper = Shaper::from_rate_and_burst("1 Mbit/s", "3 kB").unwrap();
    let Ok(least) = timeline.check(&shaper).map(|check| check.least_burst_bytes) else { return };
    for burst in least.saturating_sub(1)..=least {
        shaper.burst_bytes = burst;
        assert_eq!(timeline.check(&shaper).unwrap().conforms, burst == least);
    }
    assert!(timeline.burst_curve().x.is_sorted());
});
