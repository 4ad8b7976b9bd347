//! `gtbr sweep` and `gtbr pmf --all`.

mod common;

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use common::{gtbr, json, refusal, words};

type Row = BTreeMap<String, String>;

/// The rows of a command that must succeed, each of which must have a cell in every column.
fn table(line: &str, input: &str) -> Vec<Row> {
    let output = gtbr(&words(line), input.as_bytes());
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let rows = csv::Reader::from_reader(&output.stdout[..]).into_deserialize();
    rows.collect::<Result<_, _>>().unwrap()
}

fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap()
}

fn case(row: &Row) -> String {
    ["slots", "rate", "depth"].map(|column| row[column].as_str()).join(" ")
}

/// The flows that `slots` more slots allow from `tokens`, counted one length at a time.
fn flows(slots: u64, rate: u64, depth: u64, tokens: u64) -> f64 {
    let after = |length: u64| flows(slots - 1, rate, depth, (tokens + rate - length).min(depth));
    match slots {
        0 => 1.0,
        _ => (0..=tokens + rate).map(|length| (length as f64).exp2() * after(length)).sum(),
    }
}

#[test]
fn a_sweep_has_every_combination_in_order_with_its_utility() {
    let mut rows = table("sweep --slots 1..4 --rate 0..3 --depth 0..=20", "").into_iter();
    for slots in 1..=4 {
        for (rate, depth) in (0..=3).flat_map(|rate| (0..=20).map(move |depth| (rate, depth))) {
            let row = rows.next().unwrap();
            assert_eq!(case(&row), format!("{slots} {rate} {depth}"));
            let expected = flows(slots, rate, depth, 0).log2();
            assert!((number(&row, "utility_bits") - expected).abs() < 1e-9, "{row:?}");
        }
    }
    assert_eq!(rows.next(), None);
}

#[test]
fn a_row_has_the_figures_of_the_commands_under_their_names() {
    let flags = "--slots 4 --rate 3 --depth 9 --token-bits 2 --initial 1";
    let row = &table(&format!("sweep --optimize {flags}"), "")[0];
    let streamed = &json(&words(&format!("sweep --optimize {flags}")))["rows"][0];
    let mut shared = 0;
    for command in ["utility", "optimize"] {
        for (name, value) in json(&words(&format!("{command} {flags}"))).as_object().unwrap() {
            if name != "warnings" && row.contains_key(name) {
                assert_eq!(
                    (&row[name].parse::<serde_json::Value>().unwrap(), &streamed[name]),
                    (value, value)
                );
                shared += 1;
            }
        }
    }
    assert_eq!(shared, 9);
    assert_eq!([&row["token_bits"], &row["initial"], &row["rule"]], ["2", "1", "r_k <= B"]);
}

#[test]
fn a_case_with_no_solution_is_a_row_that_says_so() {
    let rows = table("sweep --slots 4 --rate 3 --depth 2..6 --optimize", "");
    assert!(rows[0]["error"].contains("no solution") && rows[0]["optimal_bits"].is_empty());
    assert!(number(&rows[0], "utility_bits") > 0.0);
    assert_eq!(
        [&rows[4]["optimal_rate"], &rows[4]["proven"], &rows[4]["error"]],
        ["6,3,3,0", "true", ""]
    );
}

#[test]
fn links_come_from_standard_input_and_a_bad_line_stops_nothing() {
    let links = "\u{feff}\"https://example.org/#v=1&r=6,3,3,0&b=6x3\"\r\n\n=cmd\x1b[31m\n\
        #v=1&n=2&r=1&b=1..2\n#v=1&n=0&r=1&b=1\n#v=1&n=3&r=1,200&b=1";
    let rows = table("sweep -", links);
    let cases: Vec<_> = rows.iter().map(case).collect();
    assert_eq!(cases, ["4 6,3,3,0 6,6,6", "  ", "2 1 1", "2 1 2", "0 1 1", "3 1200 1"]);
    assert!(rows[0]["utility_bits"].starts_with("20.917"));
    assert!(rows[1]["error"].starts_with("Line 3: ") && !rows[1]["error"].contains('\x1b'));
    assert!(rows[4]["error"].contains("at least 1 slot"));
    assert!(rows[5]["warnings"].contains("the one number 1200"));
    assert_eq!(table("sweep - --token-bits 0", "#v=1&n=1&r=3")[0]["utility_bits"], "2.0");
}

#[test]
fn a_link_to_the_paper_view_brings_its_ranges_and_its_search() {
    let rows =
        table("sweep --link #v=1&n=9&r=9&b=9&view=paper&n1=4&n2=4&r1=3&r2=3 --depth 6..7", "");
    assert_eq!(rows.iter().map(case).collect::<Vec<_>>(), ["4 3 6", "4 3 7"]);
    assert_eq!(rows[0]["optimal_depth"], "6,6,6");
}

#[test]
fn a_row_comes_before_the_next_link_is_given() {
    let mut sweep = Command::new(env!("CARGO_BIN_EXE_gtbr"));
    let mut sweep =
        sweep.args(["sweep", "-"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    writeln!(sweep.stdin.as_ref().unwrap(), "#v=1&n=4&r=3&b=6").unwrap();
    let row = BufReader::new(sweep.stdout.take().unwrap()).lines().nth(1).unwrap().unwrap();
    assert!(row.starts_with("4,3,6,20.035"), "{row}");
    assert!(sweep.wait().unwrap().success());
}

#[test]
fn what_is_wrong_with_every_case_is_refused_at_once() {
    for (line, cause) in [
        ("sweep", "Give a regulator"),
        ("sweep --slots 6..2 --rate 1 --depth 2", "Slots N: The range 6..2 is empty"),
        ("sweep --slots 2...6 --rate 1 --depth 2", "as in 2..6"),
        ("sweep --slots 2-6 --rate 1 --depth 2", "as in 2..6"),
        ("sweep --slots 2 --rate many --depth 2..3", "Token rate r"),
        ("sweep --slots 1..3 --rate 1", "Bucket depth B"),
        ("sweep --slots 2 --rate 0..18446744073709551615 --depth 1..9", "Too many cases"),
        ("sweep --slots 2 --rate 1 --depth 2 --optimize --time-limit soon", "Time limit"),
        ("sweep no-such-file", "no-such-file"),
        ("pmf --all --stage 1 --slots 2 --rate 1 --depth 2", "cannot be used with"),
        ("pmf --all --slots 2000 --rate 1250 --depth 30000", "Too many rows"),
    ] {
        assert!(refusal(&words(line), b"").contains(cause), "{line}");
    }
    let endless = gtbr(&["sweep", "-"], &vec![b'0'; 2_000_000]);
    assert_eq!(endless.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&endless.stderr).contains("Line 1: Too many characters"));
}

#[test]
fn all_pmfs_are_shares_of_the_flows_in_every_reachable_state() {
    let flags = "--slots 4 --rate 2 --depth 5 --initial 1";
    let mut expected = Vec::new();
    for (slot, levels) in (0..).zip([1..=1, 0..=3, 0..=5, 0..=5]) {
        for (tokens, length) in levels.flat_map(|u| (0..=u + 2).map(move |length| (u, length))) {
            let after = flows(3 - slot, 2, 5, (tokens + 2 - length).min(5));
            let share = (length as f64).exp2() * after / flows(4 - slot, 2, 5, tokens);
            expected.push([slot as f64, tokens as f64, length as f64, share]);
        }
    }
    let rows = table(&format!("pmf --all {flags}"), "");
    assert_eq!(rows.len(), expected.len());
    for (row, expected) in rows.iter().zip(&expected) {
        let found = ["slot", "tokens", "length", "probability"].map(|column| number(row, column));
        assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-12), "{row:?}");
    }

    let answer = json(&words(&format!("pmf --all {flags}")));
    let states = answer["states"].as_array().unwrap();
    let listed = states.iter().flat_map(|state| state["pmf"].as_array().unwrap());
    assert!(
        listed.map(|p| p.as_f64().unwrap()).eq(rows.iter().map(|it| number(it, "probability")))
    );
    assert_eq!((states.len(), &answer["inputs"]["initial"]), (17, &1.into()));
}

#[test]
fn a_refusal_counts_the_rows_exactly() {
    // 100,001 lengths in the first slot, and 100,001 to 200,001 in each state of the second.
    let rows = 100_001 + (100_001..=200_001).sum::<u64>();
    let message = refusal(&words("pmf --all --slots 2 --rate 100000 --depth 100000"), b"");
    assert!(message.replace(',', "").contains(&format!(": {rows} and")), "{message}");
}

#[test]
#[cfg(target_os = "linux")]
fn the_longest_pmf_needs_no_memory_for_its_lines() {
    for form in ["", "--json"] {
        let script = format!(
            "ulimit -v 131072; \"$0\" pmf --slots 1 --rate 20000000 {form} | head -c 1000000"
        );
        let mut shell = Command::new("sh");
        let output = shell.args(["-c", &script, env!("CARGO_BIN_EXE_gtbr")]).output().unwrap();
        assert_eq!((output.stdout.len(), &output.stderr[..]), (1_000_000, &[][..]));
    }
}
