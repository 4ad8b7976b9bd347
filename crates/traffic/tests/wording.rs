//! Pins the sentences that users read, so that moving code cannot change them unseen.

use std::fmt::Write;

use gtbr_traffic::{Choices, Error, Format, Shaper, Trace};

/// Each case, with what is said of it indented below.
fn transcript<T: Copy + std::fmt::Debug>(
    cases: &[T],
    say: impl Fn(T) -> Result<Vec<String>, Error>,
) -> String {
    let mut text = String::new();
    for &case in cases {
        writeln!(text, "{case:?}").unwrap();
        for line in say(case).unwrap_or_else(|error| vec![format!("refused: {error}")]) {
            writeln!(text, "    {line}").unwrap();
        }
    }
    text
}

fn remarks(notes: &[String], warnings: &[String]) -> Vec<String> {
    notes.iter().cloned().chain(warnings.iter().map(|it| format!("warning: {it}"))).collect()
}

#[test]
fn how_values_are_read() {
    let texts = [
        "tbf rate 1kbps burst 10kbit latency 70000",
        r#"{"kind":"tbf","options":{"rate":125000,"burst":5120,"lat":70000}}"#,
        "police 8m 64k",
        "shape average 8000000 10 ms",
        "[TokenBucketFilter]\nRate=1M\nBurstBytes=5K\nLatencySec=1",
        "CIR 125000 CBS 2000",
        "10 Mbit/s, 15 kB",
        "rate 1mbit",
        "Rate=1M",
        "Rate=1Mbit\nBurstBytes=5K",
        "police bc 8000",
        "tbf rate $RATE burst 5kb",
        "tbf rate 1mbit burst 5kb\ntbf rate 2mbit burst 5kb",
        "tc qdisc add dev eth0 root cake bandwidth 10mbit",
        "hello",
    ];
    insta::assert_snapshot!(transcript(&texts, |text| {
        let Shaper { dialect, readings, .. } = Shaper::parse(text)?;
        Ok(readings.iter().map(|it| format!("{dialect}: {} is {}", it.name, it.meaning)).collect())
    }));
}

#[test]
fn how_traces_are_read() {
    let files = [
        ("time_ms,size\n0,100\n20,300\n10,200\n", None),
        ("title\nZeit;Länge\n0,5;1.500\n1,5;60\nSumme;1.560\n", None),
        ("iat,bits\n0,100\n0.1,300\n0.1,200\n", None),
        ("1\n5\n9\n", Some(Format::Mahimahi)),
        ("# link\n1\nx\n", Some(Format::Mahimahi)),
        ("1\n5\n9\n", Some(Format::Capture)),
        ("time,size,length\n0,1,2\n", None),
        ("time,size (kB)\n0,1\n1,2\n", None),
        ("time,size\n0.0,100\n0.1,-5\n", None),
        ("size\n100\n", None),
        ("{\"a\": 1}", None),
    ];
    insta::assert_snapshot!(transcript(&files, |(text, format)| {
        let trace = Trace::read_from(text.as_bytes(), None, format)?;
        let timeline = trace.timeline(&Choices::default())?;
        let (preview, summary) = (trace.preview(), timeline.summary());
        let said = [&preview.description, &preview.size_reason, &preview.time_reason];
        let said = said.into_iter().chain([&summary.description]).cloned();
        Ok(said.chain(remarks(&summary.notes, &summary.warnings)).collect())
    }));
}

#[test]
fn how_a_bucket_in_slots_is_read() {
    let trace = Trace::read(b"time,size\n0.0,900\n0.1,1500\n0.2,60\n").unwrap();
    let buckets = [
        ("", "", ""),
        ("", "1000", "400.5"),
        ("100ms", "80 kbit/s", "1k"),
        ("", "80 kbit/s", ""),
        ("0ms", "", ""),
        ("1", "", ""),
        ("", "-1", ""),
        ("", "1", "5 apples"),
    ];
    insta::assert_snapshot!(transcript(&buckets, |(slot, rate, depth)| {
        let mut choices = Choices::default();
        (choices.slot, choices.rate, choices.depth) = (slot.into(), rate.into(), depth.into());
        let checked = trace.flow(&choices)?.check(&choices)?;
        Ok([vec![checked.verdict], checked.notes].concat())
    }));
}
