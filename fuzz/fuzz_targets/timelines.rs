//! The input is `options|filter|time unit|file`, for any text format. No row is lost in a slot,
//! and the least burst is the least.
#![no_main]

use gtbr_traffic::{Choices, Format, Shaper, TimeKind, Trace};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let parts: Vec<_> = input.splitn(4, |&byte| byte == b'|').collect();
    let [&[format, kind, size, time], filter, tick, file] = parts[..] else { return };
    let digit = |byte: u8| usize::from(byte.wrapping_sub(b'0'));
    let format = Format::ALL.get(digit(format)).copied();
    let Ok(trace) = Trace::read_from(file, None, format) else { return };

    let mut choices = Choices::default();
    choices.filters = vec![String::from_utf8_lossy(filter).into()];
    choices.time_tick = String::from_utf8_lossy(tick).into();
    choices.time_kind = TimeKind::ALL.get(digit(kind)).copied();
    [choices.size_column, choices.time_column] =
        [size, time].map(|column| column.is_ascii_digit().then(|| digit(column)));
    let Ok(timeline) = trace.timeline(&choices) else { return };
    if let Ok(flow) = timeline.flow("1/30s") {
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
