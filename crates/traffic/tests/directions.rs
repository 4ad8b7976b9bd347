//! Tables with packets in both directions, and files that hold more than a table or none.

use gtbr_traffic::{ErrorKind, Filter, RowOptions, Trace};

fn keeping(filters: &[&str]) -> RowOptions {
    let mut options = RowOptions::default();
    options.filters = filters.iter().map(|text| Filter::parse(text).unwrap()).collect();
    options
}

#[test]
fn both_directions_are_found_among_the_kept_rows_of_the_whole_file() {
    let chatter = "x,y,UDP,90\n".repeat(1000);
    let text = format!(
        "Source,Destination,Protocol,Length\n{chatter}a,b,TCP,1500\nb,a,TCP,60\na,b,TCP,900"
    );
    let trace = Trace::read(text.as_bytes()).unwrap();
    let both = ["Source=a: 2", "Source=b: 1"];
    for (filters, expected) in [
        (&[][..], &both[..]),
        (&["protocol=tcp"], &both),
        (&["source=a", "source=b"], &both),
        (&["source=a"], &[]),
        (&["protocol=udp"], &[]),
    ] {
        let directions = trace.directions(&keeping(filters)).unwrap();
        let found: Vec<_> =
            directions.iter().map(|(filter, rows)| format!("{filter}: {rows}")).collect();
        assert_eq!(found, expected, "{filters:?}");
        let warnings = trace.row_by_row(&keeping(filters)).unwrap().summary().warnings.concat();
        assert_eq!(warnings.contains("both directions"), !expected.is_empty(), "{filters:?}");
    }
}

#[test]
fn a_figure_beside_a_table_is_no_row_of_it() {
    for below in [",,,jitter,0.03", ",,,,0.03", ",,mean,,"] {
        let text = format!(
            "time,size,,,gap\n0.0,100,,,0\n0.1,300,,,0.1\n0.3,200,,,0.2\n0.4,50,,,0.1\n{below}"
        );
        let trace = Trace::read(text.as_bytes()).unwrap();
        assert_eq!(trace.packets(&keeping(&[])).unwrap().summary().total, 650, "{below}");
        assert_eq!(trace.preview().skipped.totals, 1);
    }
}

#[test]
fn a_row_that_only_lacks_its_size_is_refused() {
    for text in [
        "time\t\tsize\n0.0\t\t100\n0.1\t\t\n0.2\t\t300\n",
        "packet,N/A,NaN\npacket,0.00,90\npacket,0.04,70\n",
    ] {
        let refusal = Trace::read(text.as_bytes()).unwrap().row_by_row(&keeping(&[])).unwrap_err();
        assert!(refusal.to_string().contains(": the size "), "{refusal}");
    }
}

#[test]
fn an_error_says_what_it_is_about() {
    let kind = |text: &[u8], filters| Trace::read(text)?.packets(&keeping(filters)).map(drop);
    for (text, filters, expected) in [
        (&b"time,size,length\n0,1,2"[..], &[][..], ErrorKind::SizeColumn),
        (b"size\n100", &[], ErrorKind::TimeColumn),
        (b"time,size\n0,100", &["size=7"], ErrorKind::Filter),
        (b"time,size\n0,-100", &[], ErrorKind::Trace),
    ] {
        assert_eq!(kind(text, filters).unwrap_err().kind(), expected);
    }
}

#[test]
fn an_image_is_told_which_files_are_read() {
    for file in [&b"\x89PNG\r\n\x1a\n"[..], b"\xff\xd8\xff\xe0", &[1; 100]] {
        assert!(
            Trace::read(file).unwrap_err().to_string().contains("Give a pcap or pcapng capture")
        );
    }
}
