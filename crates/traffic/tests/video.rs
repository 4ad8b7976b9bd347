//! Videos as ffprobe lists them, and encoders' logs.
//!
//! Those in `logs/` are the first lines that x264 and ffmpeg wrote for ffmpeg's `testsrc2`.

use gtbr_traffic::{Format, RowOptions, Shaper, TimeKind, Trace};

/// The frames of IPBBPBB… in coding order: each one's place in the display order, and its size.
const FRAMES: [(i32, u64); 10] = [
    (0, 8000),
    (3, 4000),
    (1, 500),
    (2, 500),
    (6, 3000),
    (4, 400),
    (5, 400),
    (9, 3000),
    (7, 300),
    (8, 300),
];

/// At 2,000 bytes a frame, the first two frames need 8,000 − 2,000 + 4,000 as they are sent.
const AS_SENT: u64 = 10_000;
const AS_SHOWN: u64 = 8000;

/// A row for each frame, from its number, its pts_time, its dts_time and its size.
fn listing(header: &str, row: impl Fn(usize, f64, f64, u64) -> String) -> Trace {
    let rows = FRAMES.iter().enumerate().map(|(sent, &(shown, size))| {
        row(sent, f64::from(shown) * 0.04, (sent as f64 - 1.0) * 0.04, size) + "\n"
    });
    Trace::read((header.to_owned() + &rows.collect::<String>()).as_bytes()).unwrap()
}

fn least_burst(trace: &Trace, options: &RowOptions) -> (u64, String) {
    let packets = trace.packets(options).unwrap();
    let check = packets.check(&Shaper::parse("400 kbit/s, 9600 B").unwrap()).unwrap();
    (check.least_burst_bytes, packets.summary().warnings.concat())
}

#[test]
fn the_decoding_time_is_the_clock_where_a_file_has_it() {
    let unless_first = |sent, dts| if sent < 2 { "N/A".into() } else { format!("{dts:.6}") };
    for trace in [
        listing("", |_, pts, dts, size| {
            format!("packet|pts_time={pts:.6}|dts_time={dts:.6}|size={size}")
        }),
        listing("", |_, pts, dts, size| format!("packet,{pts:.6},{dts:.6},{size}")),
        listing("pts_time,dts_time,size\n", |_, pts, dts, size| {
            format!("{pts:.2},{dts:.2},{size}")
        }),
        listing("", |sent, _, dts, size| format!("packet,{},{size}", unless_first(sent, dts))),
        listing("", |sent, pts, dts, size| {
            format!("packet,{pts:.6},{},{size}", unless_first(sent, dts))
        }),
    ] {
        assert_eq!(least_burst(&trace, &RowOptions::default()), (AS_SENT, String::new()));
    }
}

#[test]
fn with_display_times_alone_the_frames_keep_their_order() {
    let marked = listing("", |_, pts, _, size| format!("packet,{pts:.6},{size}"));
    let named = listing("size,pts_time\n", |_, pts, _, size| format!("{size},{pts:.6}"));
    let bare = listing("time,size\n", |_, pts, _, size| format!("{pts:.6},{size}"));
    let mut options = RowOptions::default();
    for trace in [&marked, &named, &bare] {
        let (burst, warning) = least_burst(trace, &options);
        assert!(burst == AS_SENT && warning.contains("B-frames"), "{burst}: {warning}");
    }
    options.time_kind = Some(TimeKind::Clock);
    assert_eq!(least_burst(&bare, &options), (AS_SHOWN, String::new()));
    assert!(least_burst(&marked, &options).1.contains("were sorted"));
}

#[test]
fn packets_that_are_merely_out_of_order_are_sorted() {
    let trace = listing("time,size\n", |_, pts, _, _| format!("{pts:.6},1500"));
    let summary = trace.packets(&RowOptions::default()).unwrap().summary().clone();
    assert!(summary.warnings.is_empty() && summary.notes.concat().contains("in order of time"));
}

#[test]
fn frames_in_display_order_and_mixed_streams_are_warned_of() {
    let warning = |trace| least_burst(&trace, &RowOptions::default()).1;
    let frames = |kind: &'static str| {
        listing("", move |_, _, time, size| {
            format!("frame|pts_time={time:.6}|pkt_size={size}|pict_type={kind}")
        })
    };
    assert!(warning(frames("B")).contains("order in which they are shown"));
    assert_eq!(warning(frames("P")), "");
    let mixed = listing("", |sent, _, dts, size| {
        format!("packet|stream_index={}|dts_time={dts:.6}|size={size}", sent % 2)
    });
    assert!(warning(mixed).contains("several streams"));
}

fn column(trace: &Trace, name: &str) -> Vec<f64> {
    let column = trace.preview().find_column(name).unwrap();
    trace.numbers(column, &RowOptions::default()).unwrap()
}

#[test]
fn x264s_log_gives_each_frames_size_key_mark_and_quality() {
    let trace = Trace::read(include_bytes!("logs/x264.txt")).unwrap();
    assert_eq!(trace.preview().format, Format::X264Log);
    let sizes = trace.row_sizes(&RowOptions::default()).unwrap();
    assert_eq!((&sizes.sizes[..2], &sizes.lines[..2]), (&[2802, 929][..], &[7, 8][..]));
    assert_eq!(sizes.warnings, [""; 0]);
    assert_eq!(column(&trace, "psnr_y")[..2], [40.40, 39.22]);
    assert_eq!(column(&trace, "ssim")[..2], [0.98543, 0.98516]);
    assert_eq!(column(&trace, "time")[..2], [0.0, 0.033366667]);
    let keys = column(&trace, "key");
    assert_eq!((keys[0], keys[12], keys.iter().sum()), (1.0, 1.0, 2.0));
}

#[test]
fn a_first_pass_counts_three_kinds_of_bits() {
    let trace = Trace::read(include_bytes!("logs/pass.txt")).unwrap();
    let sizes = trace.row_sizes(&RowOptions::default()).unwrap();
    assert_eq!(
        (sizes.unit.name(), &sizes.sizes[..2]),
        ("bits", &[9486 + 1008 + 98, 4112 + 311 + 153][..])
    );
    let seconds = trace.packets(&RowOptions::default()).unwrap().summary().seconds;
    assert_eq!(seconds, 0.166833333);
}

#[test]
fn the_times_that_vstats_raises_to_a_hundredth_are_put_back() {
    for (text, total, seconds) in [
        (include_str!("logs/vstats.txt"), 5970, 0.133 + 2.0 * 0.034 + 0.001),
        (include_str!("logs/vstats-1.txt"), 12_825, 0.067 + 0.034 + 0.001),
    ] {
        let packets =
            Trace::read(text.as_bytes()).unwrap().packets(&RowOptions::default()).unwrap();
        let summary = packets.summary();
        assert_eq!((summary.total, &summary.warnings[..]), (total, &[][..]));
        assert!((summary.seconds - seconds).abs() < 1e-9, "{}", summary.seconds);
    }
}

#[test]
fn a_log_that_is_cut_or_joined_says_so() {
    let (log, pass) = (include_str!("logs/x264.txt"), include_str!("logs/pass.txt"));
    for (text, end) in [(log, "size=92"), (pass, "misc:15")] {
        let cut = &text[..text.find(end).unwrap() + end.len()];
        let refusal = Trace::read(cut.as_bytes()).unwrap_err().to_string();
        assert!(refusal.starts_with(&format!("Line {}: x264", cut.lines().count())), "{refusal}");
    }
    let twice = Trace::read(log.repeat(2).as_bytes()).unwrap();
    let warnings = twice.row_sizes(&RowOptions::default()).unwrap().warnings;
    assert!(warnings.concat().contains("more than one run"));
}
