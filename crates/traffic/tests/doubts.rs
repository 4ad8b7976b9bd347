//! Generated traces that invite a misreading. Each is read right, or says what is in doubt.

use gtbr_traffic::{Choices, Format, Summary, TimeKind, Trace};

/// Sizes that go up and down.
fn size(row: usize) -> usize {
    300 + row * row * 7919 % 1100
}

fn rows(header: &str, count: usize, row: impl Fn(usize) -> String) -> String {
    let rows: String = (0..count).map(|index| row(index) + "\n").collect();
    format!("{header}\n{rows}").trim_start().to_owned()
}

fn timed(name: &str, count: usize, time: impl Fn(usize) -> String) -> String {
    rows(&format!("{name},size"), count, |row| format!("{},{}", time(row), size(row)))
}

fn try_with(text: &str, change: impl FnOnce(&mut Choices)) -> Result<Summary, String> {
    let mut choices = Choices::default();
    change(&mut choices);
    let flow = Trace::read(text.as_bytes()).and_then(|trace| trace.flow(&choices));
    flow.map(|flow| flow.summary().clone()).map_err(|error| error.to_string())
}

fn with(text: &str, change: impl FnOnce(&mut Choices)) -> Summary {
    try_with(text, change).unwrap_or_else(|error| panic!("{error}\n{text:.300}"))
}

fn in_slots(text: &str, slot: &str) -> Summary {
    with(text, |it| it.slot = slot.into())
}

#[track_caller]
fn assert_one_a_slot(summary: &Summary) {
    assert_eq!((summary.slots, summary.max_per_slot), (summary.rows, summary.max), "{summary:?}");
}

#[track_caller]
fn assert_warns(summary: &Summary, words: &str) {
    assert!(summary.warnings.concat().contains(words), "{words}: {:?}", summary.warnings);
}

#[track_caller]
fn assert_quiet(summary: &Summary) {
    assert_eq!(summary.warnings, [""; 0]);
}

#[test]
fn ffprobes_frames_are_read_in_any_coding_order() {
    // Each anchor comes before the frames that lie between it and the last.
    let shown = |row: usize, group: usize| match row.checked_sub(1) {
        None => 0,
        Some(row) if row % group == 0 => row + group,
        Some(row) => row,
    };
    for (count, group, rate) in [(101, 4, 25), (17, 16, 25), (5, 4, 25), (9, 1, 1), (301, 3, 30)] {
        let time = |row| shown(row, group) as f64 / f64::from(rate);
        let text = rows("", count, |row| format!("packet,{:.6},{}", time(row), size(row)));
        let summary = in_slots(&text, &format!("1/{rate} s"));
        assert_one_a_slot(&summary);
        if group == 1 { assert_quiet(&summary) } else { assert_warns(&summary, "B-frames") }
    }
}

#[test]
fn rounded_times_keep_one_frame_in_each_slot() {
    let significant = |time: f64| format!("{:.5e}", time).parse::<f64>().unwrap().to_string();
    let writers: [&dyn Fn(f64) -> String; 5] = [
        &|time| format!("{time:.6}"),
        &|time| format!("{time:.3}"),
        &|time| format!("{time:.9}"),
        &|time| format!("{:.6}", (time * 1e6 + 1e-4).floor() / 1e6),
        &significant,
    ];
    for (slot, period) in
        [("1/30s", 1.0 / 30.0), ("1/24s", 1.0 / 24.0), ("1001/60000s", 1.001 / 60.0)]
    {
        for (write, start) in writers.iter().flat_map(|write| [(write, 0), (write, 2)]) {
            let text = timed("time", 4000, |row| write((row + start) as f64 * period));
            assert_one_a_slot(&in_slots(&text, slot));
        }
        assert_one_a_slot(&in_slots(&timed("gap", 4000, |_| format!("{period:.6}")), slot));
    }
    let steady = rows("time,size", 300, |row| format!("{:.6},1000", row as f64 / 30.0));
    let summary = in_slots(&steady, "1/3s");
    assert_eq!((summary.slots, summary.max_per_slot), (30, 10_000));
}

#[test]
fn times_that_are_not_rounded_frames_stay_in_their_slots() {
    let every_millisecond = rows("time,size", 100, |row| format!("0.{row:03},1"));
    assert_eq!(in_slots(&every_millisecond, "1/30s").amounts.y, [34.0, 33.0, 33.0]);
    assert_eq!(in_slots("time,size\n0,1\n0.010,1\n0.033,1\n", "1/30s").slots, 1);
    assert_eq!(in_slots("time,size\n0,1\n0.000999,1\n0.001999,1\n", "1ms").amounts.y, [2.0, 1.0]);
}

#[test]
fn gaps_are_added_up_if_named_and_doubted_if_not() {
    let gap = |row: usize| if row == 0 { 0 } else { 1 + row * 31 % 7 };
    let slots = 1 + (0..50).map(gap).sum::<usize>() as u64;
    for name in ["frame.time_delta", "Delta time", "iat", "inter-arrival time (s)", "dt", "gap_s"] {
        let summary = in_slots(&timed(name, 50, |row| format!("0.00{}", gap(row))), "1ms");
        assert_eq!(summary.slots, slots, "{name}");
        assert_quiet(&summary);
    }
    let from_pandas = timed("delta_ms", 50, |row| gap(row).to_string()).replacen("\n0,", "\n,", 1);
    assert_eq!(in_slots(&from_pandas, "1ms").slots, slots);

    let unnamed = timed("Time", 50, |row| format!("0.00{}", gap(row)));
    assert_warns(&in_slots(&unnamed, "1ms"), "may be gaps");
    let constant = timed("Time", 50, |row| if row == 0 { "0.0" } else { "0.04" }.into());
    assert_warns(&in_slots(&constant, "1ms"), "may be gaps");
    for (kind, slots) in [(TimeKind::Gaps, slots), (TimeKind::Clock, 8)] {
        let summary = with(&unnamed, |it| (it.slot, it.time_kind) = ("1ms".into(), Some(kind)));
        assert_eq!(summary.slots, slots);
        assert_quiet(&summary);
    }
}

#[test]
fn a_clock_is_not_added_up_for_its_name() {
    let summary = in_slots(&timed("delta", 20, |row| format!("{row}.5")), "1s");
    assert_one_a_slot(&summary);
    assert_warns(&summary, "they advance");
    for dates in ["2024-01-31 12:00:0", "170000000"] {
        let text = timed("dt", 3, |row| format!("{dates}{row}"));
        assert_one_a_slot(&with(&text, |it| (it.slot, it.time_column) = ("1s".into(), Some(0))));
    }
    let displayed = "frame.number,frame.time_delta,frame.len\n2,0.1,60\n5,0.3,90\n9,0.2,70\n";
    assert_warns(&in_slots(displayed, "1ms"), "frame.time_relative");
}

#[test]
fn a_header_may_name_any_step_of_time() {
    for (name, a_millisecond) in [
        ("time_100ns", 10_000),
        ("Time (100 ns)", 10_000),
        ("time [x10us]", 100),
        ("time (10 µs)", 100),
        ("t (0.1 ms)", 10),
        ("time (10^-6 s)", 1000),
        ("timestamp (90 kHz)", 90),
        ("ticks (1/48000 s)", 48),
        ("time (ps)", 1_000_000_000_u64),
        ("time2_ms", 1),
    ] {
        let text = timed(name, 20, |row| (row as u64 * a_millisecond).to_string());
        let summary = in_slots(&text, "1ms");
        assert_one_a_slot(&summary);
        assert_quiet(&summary);
    }
    let windows =
        timed("time", 20, |row| (638_400_000_000_000_000 + 10_000 * row as u64).to_string());
    assert_one_a_slot(&with(&windows, |it| {
        (it.slot, it.time_tick) = ("1ms".into(), "100ns".into());
    }));
    let minutes = timed("time (min)", 20, |row| row.to_string());
    assert_one_a_slot(&with(&minutes, |it| (it.slot, it.time_tick) = ("60s".into(), "min".into())));

    let bare = timed("time", 20, |row| (40 * row).to_string());
    assert_warns(&in_slots(&bare, "40ms"), "taken for seconds");
    assert_quiet(&in_slots(&timed("time", 20, |row| row.to_string()), "1s"));
}

#[test]
fn midnight_is_crossed_in_either_direction() {
    let clock = |second: usize| {
        format!("{:02}:{:02}:{:02}", second / 3600 % 24, second / 60 % 60, second % 60)
    };
    let swapped = |row: usize| row ^ usize::from(row < 2);
    let orders: [&dyn Fn(usize) -> usize; 3] =
        [&|row| 86_390 + row, &|row| 86_405 - row, &|row| 86_399 + swapped(row)];
    for second in orders {
        let summary = in_slots(&timed("time", 30, |row| clock(second(row))), "1s");
        assert_one_a_slot(&summary);
        assert_quiet(&summary);
    }
    let three_days_back = timed("time", 72, |row| clock(3600 * (80 - row)));
    assert_one_a_slot(&in_slots(&three_days_back, "1h"));
    assert_eq!(in_slots("time,size\n01:00,1\n14:00,1\n", "1h").slots, 14);
    assert_warns(
        &in_slots("time,size\n19:00,1\n20:00,2\n21:00,1\n10:00,1\n", "1h"),
        "add the dates",
    );
    let seconds_of_day = timed("time (s)", 30, |row| ((86_390 + row) % 86_400).to_string());
    assert_warns(&in_slots(&seconds_of_day, "1s"), "as at midnight");
}

#[test]
fn a_column_that_never_falls_is_not_trusted() {
    let link = rows("", 40, |row| (1 + row * 5 / 2).to_string());
    assert_warns(&with(&link, |_| {}), "never fall");
    let counter = rows("time,rx_bytes", 60, |row| format!("{row},{}", (9000 + row * 800) % 40_000));
    assert_warns(&with(&counter, |_| {}), "hardly ever fall");
    assert_quiet(&with(&rows("", 40, |row| size(row).to_string()), |_| {}));

    let read = |text: &str, format| Trace::read_from(text.as_bytes(), None, Some(format));
    assert_quiet(read(&link, Format::Sizes).unwrap().flow(&Choices::default()).unwrap().summary());
    let mahimahi = read(&link, "Mahimahi".parse().unwrap()).unwrap();
    let summary = mahimahi.timeline(&Choices::default()).unwrap().summary().clone();
    assert_eq!((summary.rows, summary.total, summary.seconds), (40, 60_000, 0.097));
    assert_eq!(summary.warnings, [""; 0]);
    let refusal = read("1\n2\n3,1500\n", Format::Mahimahi).unwrap_err().to_string();
    assert!(refusal.starts_with("Line 3: a Mahimahi trace"), "{refusal}");
}

#[test]
fn a_file_without_times_is_told_where_to_get_them() {
    for (text, hint) in
        [("1\n9\n11\n20\n", "mahimahi"), ("packet,N/A,90\npacket,N/A,7\n", "dts_time")]
    {
        assert!(try_with(text, |it| it.slot = "1ms".into()).unwrap_err().contains(hint));
    }
}

#[test]
fn the_only_whole_numbers_are_not_trusted_until_chosen() {
    let log =
        rows("", 30, |row| format!("{:.2} {} 4.{row}5 KBytes", row as f64 / 25.0, size(row) % 51));
    assert_warns(&with(&log, |_| {}), "Nothing says that column 2 holds the sizes");
    assert_quiet(&with(&log, |it| it.size_column = Some(1)));
}

#[test]
fn a_larger_unit_is_never_taken_for_bytes() {
    let names =
        ["size (GB)", "size_TiB", "sizeGigaBytes", "Size [M]", "taille (Go)", "length (words)"];
    let texts = names.map(|name| format!("time,{name}\n0.0,3\n0.5,2\n"));
    for text in texts.iter().map(String::as_str).chain(["0.0 3 KBytes\n0.5 2 KBytes\n"]) {
        let mut choices = Choices::default();
        (choices.slot, choices.rate) = ("1s".into(), "1 Mbit/s".into());
        let flow = Trace::read(text.as_bytes()).unwrap().flow(&choices).unwrap();
        assert_warns(flow.summary(), "a larger unit");
        assert!(flow.summary().description.contains("5 units"));
        assert!(flow.check(&choices).is_err() && flow.size_counts().is_err(), "{text}");
    }
    assert!(
        try_with("0.0 3 KB\n0.5 2 MB\n", |_| {}).unwrap_err().contains("differs from row to row")
    );
    assert_warns(&with("size (x1000)\n3\n2\n", |_| {}), "a factor");
    for name in
        ["size (B)", "bytes to go", "tb_size", "Length (on wire)", "eth10 bytes", "bytes in 10 ms"]
    {
        assert_quiet(&with(&format!("time,{name}\n0.0,3\n0.5,2\n"), |_| {}));
    }
}

#[test]
fn a_column_is_counted_with_or_without_the_empty_ones() {
    let text = "0\t\tI\t\t0\t\t475\n1\t\tP\t\t40\t\t1365\n2\t\tB\t\t80\t\t329\n";
    for (size, time) in [(3, 2), (6, 4)] {
        let summary = with(text, |it| {
            (it.size_column, it.time_column) = (Some(size), Some(time));
            (it.slot, it.time_tick) = ("40ms".into(), "ms".into());
        });
        assert_eq!(summary.amounts.y, [475.0, 1365.0, 329.0]);
    }
    let named = try_with("time\tip.len\tframe.len\n0.1\t\t60\n", |it| it.size_column = Some(1));
    assert!(named.unwrap_err().contains("the size is missing"));
}

#[test]
fn tsharks_unquoted_date_is_one_cell() {
    let row = |row| format!("{},Nov  4, 2023 22:13:0{row}.500000000 CET,{}", row + 1, size(row));
    let total = (0..9).map(size).sum::<usize>() as u64;
    for header in ["frame.number,frame.time,frame.len", ""] {
        for column in [None, Some(2), Some(3)] {
            let summary =
                with(&rows(header, 9, row), |it| (it.slot, it.size_column) = ("1s".into(), column));
            assert_one_a_slot(&summary);
            assert_eq!(summary.total, total);
        }
    }
}

#[test]
fn that_date_is_still_one_after_a_spreadsheet_has_split_it() {
    for separator in [",", ";", "\t", "\",\""] {
        let quote = if separator.contains('"') { "\"" } else { "" };
        let line = |cells: [&str; 4]| format!("{quote}{}{quote}\n", cells.join(separator));
        let text = [
            line(["frame.time", "frame.len", "ip.ttl", ""]),
            line(["Dec 31", "2023 23:59:59.5 UTC", "900", "64"]),
            line(["Jan  1", "2024 00:00:00.5 UTC", "60", "64"]),
        ];
        assert_eq!(in_slots(&text.concat(), "1s").amounts.y, [900.0, 60.0], "{separator}");
    }
}

#[test]
fn other_tools_output_is_named() {
    let ns2 =
        "+ 0.1 1 2 cbr 1000 ------- 2 1.0 3.1 0 0\nr 0.114 1 2 cbr 1000 ------- 2 1.0 3.1 0 0\n";
    for (text, name) in [
        ("12:00:00.100000 IP 192.0.2.1.5000 > 192.0.2.2.53: UDP, length 100\n", "tcpdump -w"),
        (
            "1700000000.1 eth0  Out IP6 ::1.22 > ::2.9: Flags [.], ack 1, win 5, length 0\n",
            "tcpdump -w",
        ),
        (
            "12:00:00.1 IP (tos 0x0, ttl 64, length 128)\n    192.0.2.1.5 > 192.0.2.2.5: UDP\n",
            "tcpdump -w",
        ),
        ("[\n  {\n    \"_index\": \"packets-2024-01-31\",\n    \"_score\": 1\n", "tshark's"),
        (ns2, "ns-2 event log"),
        ("s 10.0 _0_ AGT  --- 0 tcp 40 [0 0 0 0] ------- [0:0 1:0 32 0]\n", "ns-2 wireless"),
        ("s -t 0.26 -Hs 0 -Hd -1 -Ni 0 -Il 32\n", "ns-2 or nam"),
        ("+ 2 /NodeList/0/DeviceList/0/TxQueue/Enqueue ns3::PppHeader (IP)\n", "ns-3"),
    ] {
        let refusal = try_with(text, |_| {}).unwrap_err();
        assert!(refusal.contains(name), "{refusal}");
    }
    let chosen = with(ns2, |it| (it.size_column, it.filters) = (Some(5), vec!["1=r".into()]));
    assert_eq!(chosen.total, 1000);
    assert_warns(&chosen, "ns-2");
}

const BOTH_WAYS: &str = "Time,Source,Destination,Größe,Port\n\
    0.0,a,b,100,80\n0.1,b,a,20,443.0\n0.2,c,a,3,443\n0.3,,,n/a,\n0.4,a,b,400,22\n";

fn filtered(text: &str, filters: &[&str]) -> Result<Summary, String> {
    try_with(text, |it| it.filters = filters.iter().map(|&filter| filter.into()).collect())
}

#[test]
fn filters_narrow_across_columns_and_widen_within_one() {
    for (filters, total) in [
        (&["source=a"][..], 500),
        (&[" SOURCE == 'A' "], 500),
        (&["2=b", "Source=c"], 23),
        (&["source=a", "port!=22"], 100),
        (&["port=443"], 23),
        (&["GRÖßE=3"], 3),
        (&["source!="], 523),
    ] {
        let summary = filtered(BOTH_WAYS, filters).unwrap();
        assert_eq!(summary.total, total, "{filters:?}");
        if filters == ["source!="] {
            assert_warns(&summary, "both directions");
        } else {
            assert_quiet(&summary);
        }
    }
    assert_warns(&filtered(&BOTH_WAYS.replace("n/a", "0"), &[]).unwrap(), "both directions");
    let common = Trace::read(BOTH_WAYS.as_bytes()).unwrap().common_values(1, 3);
    assert_eq!(common, [("a".into(), 2), (String::new(), 1), ("b".into(), 1)]);
}

#[test]
fn a_filter_that_cannot_work_names_its_cause() {
    for (filters, cause) in [
        (&["source"][..], "should be COLUMN=VALUE"),
        (&["port>=5"], "should be COLUMN=VALUE"),
        (&["from=a"], "There is no column \"from\""),
        (&["source=z"], "The commonest values in column 2 (\"Source\") are \"a\", "),
        (&["source=c", "port=80"], "No row meets all"),
    ] {
        let refusal = filtered(BOTH_WAYS, filters).unwrap_err();
        assert!(refusal.contains(cause), "{refusal}");
    }
}

#[test]
fn a_gap_still_counts_where_its_row_is_filtered_out() {
    let text = "gap (s),to,size\n0,a,1\n2,b,5\n1,a,2\n";
    let summary = with(text, |it| (it.slot, it.filters) = ("1s".into(), vec!["to=a".into()]));
    assert_eq!((summary.slots, summary.total), (4, 3));
}
