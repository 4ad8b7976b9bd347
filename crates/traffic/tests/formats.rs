//! Files as tools write them and as people save them.

use gtbr_traffic::{Choices, SizeUnit, TimeUnit, Trace};

fn amounts_with(bytes: &[u8], choices: &Choices) -> Vec<u64> {
    let text = String::from_utf8_lossy(bytes);
    let flow = Trace::read(bytes).and_then(|trace| trace.flow(choices));
    let flow = flow.unwrap_or_else(|error| panic!("{text}\n{error}"));
    let mut amounts = vec![0; flow.summary().slots as usize];
    let series = &flow.summary().amounts;
    for (&slot, &amount) in series.x.iter().zip(&series.y) {
        amounts[slot as usize] = amount as u64;
    }
    amounts
}

fn in_slots_of(slot: &str) -> Choices {
    let mut choices = Choices::default();
    choices.slot = slot.into();
    choices
}

fn refusal(bytes: impl AsRef<[u8]>, slot: &str) -> String {
    let flow = Trace::read(bytes.as_ref()).and_then(|trace| trace.flow(&in_slots_of(slot)));
    flow.expect_err(&String::from_utf8_lossy(bytes.as_ref())).to_string()
}

const SIZES: [u64; 4] = [60, 1514, 590, 12_000];

/// Every timed sample has these sizes at 0, 0.05, 0.1 and 0.3 s, and needs no choices.
fn assert_timed(bytes: impl AsRef<[u8]>) {
    let (bytes, text) = (bytes.as_ref(), String::from_utf8_lossy(bytes.as_ref()));
    assert_eq!(amounts_with(bytes, &Choices::default()), SIZES, "{text}");
    assert_eq!(amounts_with(bytes, &in_slots_of("100ms")), [1574, 590, 0, 12_000], "{text}");
}

fn with_times(header: &str, times: [&str; 4]) -> String {
    let rows = times.iter().zip(SIZES).map(|(time, size)| format!("{time}\t{size}\n"));
    format!("{header}\tsize\n{}", rows.collect::<String>())
}

const CLEAN: &str = "time,size\n0.00,60\n0.05,1514\n0.10,590\n0.30,12000\n";

#[test]
fn one_size_a_line() {
    for text in [
        "60\n1514\n590\n12000",
        "Frame sizes of run 5\n\nbytes\n 60\n1514 \n590\n12000\n\n",
        "60\n1,514\n590\n12,000\n",
        "60\n1 514\n590\n12\u{202f}000\n",
        "60\n1.514\n590\n12.000\n",
        "\"60\"\n\"1,514\"\n\"590\"\n\"12,000\"\n",
        "60.0\n1514.0\n590.0\n1.2e4\n",
        "size;\n60;\n1514;\n590;\n12000;\n",
        "60,\n\n1514\n590,side_data,\n12000\n",
        "size=60\nsize=1514\nsize=590\nsize=12000\n",
    ] {
        assert_eq!(amounts_with(text.as_bytes(), &Choices::default()), SIZES, "{text}");
    }
    assert_eq!(amounts_with(b"size\n1,500\n2,500\n", &Choices::default()), [1500, 2500]);
}

#[test]
fn columns_with_any_separator() {
    for separator in [",", "\t", ";", "|", " ", "   ", ", ", " | "] {
        assert_timed(CLEAN.replace(',', separator));
        assert_timed(CLEAN["time,size\n".len()..].replace(',', separator));
    }
    assert_timed("time (s) size (bytes)\n0.00 60\n0.05 1514\n0.10 590\n0.30 12000\n");
    assert_timed("0.00\t\t60\n0.05\t1514\n0.10\t\t590\n0.30\t12000\n");
}

#[test]
fn wireshark_csv_export() {
    assert_timed(
        r#""No.","Time","Source","Destination","Protocol","Length","Info"
"1","0.000000","10.0.0.1","10.0.0.2","TCP","60","443 > 51000 [SYN, ACK] Seq=0 Win=64240 Len=0"
"2","0.050000","10.0.0.2","10.0.0.1","HTTP","1514","GET ""/a"", ""/b"" HTTP/1.1 "
"3","0.100000","00:11:22:33:44:55","Broadcast","SMB","590","Open \"x\"; 2 of 3"
"4","0.300000","192.168.100.200","10.0.0.1","SSH","12000","Client: "key""
"#,
    );
}

#[test]
fn tshark_fields() {
    assert_timed("0.000000000\t60\n0.050000000\t1514\n0.100000000\t590\n0.300000000\t12000\n");
    assert_timed(
        "frame.number\tframe.time_delta\tframe.time_epoch\tframe.len\ttcp.window_size\n\
         1\t0.00\t1700000000.950000001\t60\t512\n2\t0.05\t1700000001.000000001\t1514\t\n\
         3\t0.05\t1700000001.050000001\t590\n4\t0.20\t1700000001.250000001\t12000\t512\n",
    );
}

#[test]
fn ffprobe_packets() {
    let packets = [("-0.100000", 60), ("-0.050000", 1514), ("0.000000", 590), ("0.200000", 12000)];
    for form in [
        "packet,TIME,SIZE,K_\n",
        "TIME,SIZE,\n\n",
        "packet|pts_time=TIME|size=SIZE|flags=K_\n",
        "[PACKET]\ncodec_type=video\npts_time=TIME\nduration_time=0.04\nsize=SIZE\n\
         [SIDE_DATA]\nside_data_type=x\nside_data_size=1\n[/SIDE_DATA]\n[/PACKET]\n",
        "frames.frame.0.pts_time=\"TIME\"\nframes.frame.0.pkt_size=\"SIZE\"\n",
    ] {
        let rows =
            packets.map(|(at, size)| form.replace("TIME", at).replace("SIZE", &format!("{size}")));
        assert_timed(rows.concat());
    }
    assert!(refusal("size=1\nsize=2\nsize=3\n[FORMAT]\nsize=6\n", "").starts_with("Line 4: "));
}

#[test]
fn video_frames_come_in_coding_order() {
    let text = "# frame  time(ms)  type  size(bit)\n0 0 I 800\n3 120 P 400\n1 40 B 80\n2 80 B 16\n";
    let trace = Trace::read(text.as_bytes()).unwrap();
    let columns = &trace.preview().columns;
    assert_eq!(columns[1].time_unit, Some(TimeUnit::Milliseconds));
    assert_eq!(columns[3].size_unit, SizeUnit::Bits);
    assert_eq!(amounts_with(text.as_bytes(), &in_slots_of("1/25 s")), [800, 400, 80, 16]);
    let warnings = trace.flow(&in_slots_of("40ms")).unwrap().summary().warnings.concat();
    assert!(warnings.contains("kept in the file's order"));
}

#[test]
fn encodings_and_line_ends() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
        text.encode_utf16().flat_map(bytes).collect()
    };
    let marked = format!("\u{feff}{CLEAN}");
    assert_timed(&marked);
    for text in [&marked, CLEAN, &marked.replace('\n', "\r\n")] {
        assert_timed(utf16(text, u16::to_le_bytes));
        assert_timed(utf16(text, u16::to_be_bytes));
    }
    assert_timed(CLEAN.replace('\n', "\r\n"));
    assert_timed(CLEAN.replace('\n', "\r"));
    let german =
        b"Zeit (\xb5s);Gr\xf6\xdfe \x96 roh\r\n0;60\r\n50000;1514\r\n100000;590\r\n300000;12000";
    assert_timed(german);
    assert_eq!(Trace::read(german).unwrap().preview().columns[1].name, "Größe – roh");
}

#[test]
fn spreadsheet_habits() {
    for text in [
        "time;size\n0,00;60\n0,05;1.514\n0,10;590\n0,30;12.000\n",
        "sep=;\ntime;size\n0,00;60,0\n0,05;1 514,0\n0,10;590,0\n0,30;12 000,0\n",
        "0,00 60\n0,05 1514\n0,10 590\n0,30 12000\n",
        "time,size\n0.00,60\n0.05,\"1,514\"\n0.10,590\n0.30,\"12,000\"\n",
        "note,time,size\n\"a, b\",0,60\n\"two\nlines\",0.05,1514\n,0.1,590\n5\" disk,0.3,12000\n",
        "Capture,,\nRows,4,\n,,\n,time,size\n,ms,bytes\n,0,60\n,50,1514\n,100,590\n,300,12000\n",
        "time,size,\n0.00,60,\n0.05,1514,\n0.10,590,\n0.30,12000,\n",
    ] {
        assert_timed(text);
    }
}

#[test]
fn every_line_is_accounted_for() {
    let text = "Link 7\n% made on Monday\ntime,size\n0.00,60\n\n0.05,1514\n# pause\n,\n\
                time,size\n0.10,590\n0.30,12000\nTotal,14164\n";
    assert_timed(text);
    let trace = Trace::read(text.as_bytes()).unwrap();
    assert_eq!(
        trace.preview().description,
        "4 rows in 2 columns (UTF-8, commas). \
         Skipped: 1 title line, 2 header lines, 2 comments, 2 empty lines, 1 total."
    );
    let lines: Vec<u64> = trace.preview().first_rows.iter().map(|row| row.line).collect();
    assert_eq!(lines, [4, 6, 10, 11]);
}

#[test]
fn times_in_any_unit_or_as_dates() {
    let across_midnight = |before: &str, after: &str| {
        [(before, "90"), (before, "95"), (after, "00"), (after, "20")]
            .map(|(form, fraction)| form.replace('_', fraction))
    };
    for (before, after) in [
        ("2024-02-29 23:59:59._", "2024-03-01 00:00:00._"),
        ("2023-12-31T23:59:59,_Z", "2024-01-01T05:30:00._+05:30"),
        ("2024/03/31 01:59:59._ +0100", "2024/03/30 20:00:00._-05"),
        ("Jan 31, 2024 23:59:59._ CET", "Feb  1, 2024 00:00:00._ CET"),
        ("31.01.2024 23:59:59._", "01.02.2024 00:00:00._"),
        ("31/01/2024 23:59:59._", "01/02/2024 00:00:00._"),
        ("1/31/2024 11:59:59._ PM", "2/1/2024 12:00:00._ AM"),
        ("23:59:59._", "00:00:00._"),
        ("59:59._", "00:00._"),
    ] {
        let times = across_midnight(before, after);
        assert_timed(with_times("when", times.each_ref().map(String::as_str)));
    }
    let apart = across_midnight("2024-01-31\t23:59:59._", "2024-02-01\t00:00:00._");
    assert_timed(with_times("date\ttime", apart.each_ref().map(String::as_str)));
    assert_timed(with_times("time_ms", ["1,000", "1,050", "1,100", "1,300"]));
    assert_timed(with_times("t", ["0", "5e-2", "0.09999999999999999", "0.30000000000000004"]));
    let epoch = ["1700000000000", "1700000000050", "1700000000100", "1700000000300"];
    assert_timed(with_times("timestamp", epoch));
}

#[test]
fn a_doubtful_size_column_is_a_question() {
    for (text, candidates) in [
        ("1 900 3\n2 800 1\n3 700 1\n", &[1, 2][..]),
        ("frame.len,ip.len,ttl\n60,46,64\n", &[0, 1]),
        ("time,port\n0.5,80\n0.6,443\n", &[1]),
        ("1,500\n1,200\n1,400\n", &[0, 1]),
    ] {
        let trace = Trace::read(text.as_bytes()).unwrap();
        let preview = trace.preview();
        assert_eq!((preview.size_column, &preview.size_candidates[..]), (None, candidates));
        assert_eq!(refusal(text, ""), preview.size_reason);
    }
    let text = b"frame.len,ip.len\n60,46\n";
    let trace = Trace::read(text).unwrap();
    let mut choices = Choices::default();
    choices.size_column = trace.preview().find_column("IP.len").ok();
    assert_eq!(amounts_with(text, &choices), [46]);
    assert_eq!(trace.preview().find_column("1"), Ok(0));
    assert_eq!(
        trace.preview().find_column("3").unwrap_err().to_string(),
        r#"There is no column "3". Choose column 1 ("frame.len") or column 2 ("ip.len")."#
    );
}

#[test]
fn a_bad_row_is_named_and_never_dropped() {
    for (from, to, message) in [
        ("1514", "n/a", "Line 3: the size \"n/a\" is not a number"),
        (",60", ",NaN", "Line 2: the size \"NaN\" is not a number"),
        ("1514", "", "Line 3: the size is missing"),
        ("1514", "-5", "Line 3: the size \"-5\" is negative"),
        ("1514", "15.5", "Line 3: the size \"15.5\" is not a whole number"),
        ("1514", "1e30", "Line 3: the size \"1e30\" is too large"),
        ("1514", "1,514", "Line 3: \"0.05,1,514\" has 3 cells"),
        ("0.05,", "", "Line 3: \"1514\" has 1 cell,"),
        ("1514", "\"1514", "Line 3: a quote is not closed"),
        ("0.05", "N/A", "Line 3: the time \"N/A\" is not a number"),
        ("0.05", "#REF!", "Line 3: the time \"#REF!\" is not a number"),
        ("0.30", "3000000000", "Too many slots in the trace"),
        ("1514", "999999999999999", "Too many bytes or bits"),
    ] {
        let found = refusal(CLEAN.replace(from, to), "1ms");
        assert!(found.starts_with(message), "{found}");
    }
    for (text, message) in [
        ("size,note\n1,a\n2,\"b\n3,c\n4,d\"\n", "Line 3: a quote is not closed"),
        ("n/a\n60\n70\n", "Line 1: the size \"n/a\""),
        ("6o\n60\n70\n", "Line 1: the size \"6o\""),
        ("0.0,x\n0.1,60\n0.2,70\n", "Line 1: the size \"x\""),
        ("size\n1.500\n2.250\n", "Line 2: the size \"1.500\" may have a decimal point"),
    ] {
        assert!(refusal(text, "").starts_with(message), "{}", refusal(text, ""));
    }
}

#[test]
fn doubtful_dates_are_refused() {
    let unordered = with_times("date", ["01/02/2024", "01/02/2024", "02/02/2024", "03/02/2024"]);
    assert!(
        refusal(unordered, "1h").starts_with("Line 4: in \"02/02/2024\", the day or the month")
    );
    let day_numbers = with_times("time", ["45365.4", "45365.45", "45365.5", "45365.7"]);
    assert!(refusal(&day_numbers, "1h").contains("a spreadsheet's dates"));
    assert_timed(day_numbers.replace("time", "time (s)"));
    let zones = with_times("time", ["1:59 CET", "1:59 CET", "3:00 CEST", "3:01 CEST"]);
    assert!(refusal(zones, "1h").starts_with("Line 4: the time \"3:00 CEST\" differs"));
    let leap = with_times("date", ["2023-02-27", "2023-02-28", "2023-02-29", "2023-03-01"]);
    assert!(refusal(leap, "1h").starts_with("Line 4: the time \"2023-02-29\" is not a date"));
}

#[test]
fn two_columns_are_not_taken_for_thousands() {
    for text in ["time (ms),size\n10,500\n20,200\n", "time (ms) size\n10 500\n20 200\n"] {
        assert_eq!(amounts_with(text.as_bytes(), &in_slots_of("10ms")), [500, 200]);
    }
    assert_timed("Time (ms),Length (bytes)\n0,60\n50,1514\n100,590\n300,12000\n");
    for cut_short in ["no,size\n1,500\n2\n3,640\n", "1,500\n2,200\n3", "1 500\n2 200\n3"] {
        assert!(refusal(cut_short, "").starts_with("Line 3: "), "{cut_short}");
    }
    assert!(refusal("ip.len\ttime\n60\t0.1\n576,548\t0.2\n", "").contains("occurrence=f"));
}

#[test]
fn a_row_of_totals_is_never_silently_a_packet() {
    for label in ["Summe", "Total bytes", "TOTAL (4 packets)", "Average"] {
        assert_timed(format!("{CLEAN}{label},14164\n"));
    }
    assert!(refusal(format!("{CLEAN},14164\n"), "").starts_with("Line 6: the size is the sum"));
    let bare = Trace::read(b"60\n40\n100\n").unwrap().flow(&Choices::default()).unwrap();
    assert!(bare.summary().notes.concat().contains("counted as a packet"));
    assert_eq!(amounts_with(b"user,size\nMax,60\nAda,50\n", &Choices::default()), [60, 50]);
}

#[test]
fn larger_units_are_not_taken_for_bytes_or_seconds() {
    assert!(refusal("Time (min);Bytes\n0;100\n5;200\n", "1min").contains("minutes"));
    assert!(refusal("Date,Bytes\n20240131,100\n20240201,200\n", "1h").contains("dates"));
    let mut choices = in_slots_of("1s");
    choices.rate = "8kbit/s".into();
    let flow = Trace::read(b"time,size (kB)\n0,15\n1,20\n").unwrap().flow(&choices).unwrap();
    assert!(flow.check(&choices).unwrap_err().to_string().contains("a larger unit"));
}

#[test]
fn other_files_are_told_apart() {
    for (bytes, cause) in [
        (&b""[..], "no rows"),
        (b"# only this\n\n", "no rows"),
        (b"time,size\n", "Found no sizes: line 1"),
        (b"\xd4\xc3\xb2\xa1\x02\0\x04\0", "no whole packet"),
        (b"PK\x03\x04", "Save it as CSV"),
        (b"{\"packets\": []}", "JSON"),
        (&[0; 100], "not text"),
        ("1,".repeat(2000).as_bytes(), "Too many columns"),
        (&vec![0; 256_000_001], "Too many bytes in the file"),
    ] {
        assert!(refusal(bytes, "").contains(cause), "{}", refusal(bytes, ""));
    }
    assert!(refusal("60\n70\n", "1ms").starts_with("No column looks like times"));
}
