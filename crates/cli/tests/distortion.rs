//! `gtbr distortion` against answers that were computed apart from it, and against `gtbr check`.

mod common;
mod vectors;

use std::fs;
use std::path::PathBuf;

use common::{gtbr, json, refusal, words};
use serde_json::{Value, json};

const EXAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/synthetic-ladder.csv");
/// Two frames in two encodings. With 400 bytes in all, the second frame gains more from them.
const SMALL: &str = "frame,encoding,bytes,mse\n0,a,100,9\n0,b,300,4\n1,a,100,50\n1,b,300,10\n";
const SMALL_BUCKET: &str = "distortion - --rate 200 --depth 500";

fn piped(line: &str, table: &str) -> Value {
    let output = gtbr(&[&words(line)[..], &["--json"]].concat(), table.as_bytes());
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

/// Files of this test's own, each with its contents.
fn files(test: &str, contents: &[&str]) -> Vec<String> {
    let write = |(index, text)| {
        let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(format!("{test}{index}.csv"));
        fs::write(&path, text).unwrap();
        path.display().to_string()
    };
    contents.iter().enumerate().map(write).collect()
}

#[test]
fn the_gaussian_vectors_hold() {
    assert_eq!(vectors::check(None), 12);
}

#[test]
fn a_link_and_a_piped_list_ask_the_same_as_the_flags() {
    let flags = json(&words("distortion --variances 20,800,40,10 --rate 3 --depth 6"));
    assert_eq!(flags["lengths"], json!([0, 6, 3, 3]));
    assert_eq!(json(&words("distortion --link #v=1&view=distortion")), flags);
    assert_eq!(
        piped("distortion --variances - --rate 3 --depth 6", "20\n8e2\n40.0\n10x1\n"),
        flags
    );
}

#[test]
fn bad_gaussian_frames_are_refused_with_their_cause() {
    for (flags, cause) in [
        ("--variances 4,0", "variance of frame 1 must be above zero"),
        ("--variances 4,nan", "variance of frame 1"),
        ("--variances 1,5;2,5", "“5;2” is not a number"),
        ("--variances 4x100001", "limit is 100,000"),
        ("--variances 4,4 --slots 3", "lists 2 and the regulator has N = 3"),
        ("--variances 4,4 --chunk 2", "cannot be used with"),
        ("--variances 4,4 ladder.csv", "cannot be used with"),
        ("--variances 4,4 --samples 0", "Samples in a frame"),
        ("--variances 4,4 --token-bits 0", "0 bits per token"),
        ("--variances 4,4 --allow 0.1", "Allow at least 5.000000e-1"),
        ("--variances 4x90000 --allow 1", "limit is 2,000,000"),
    ] {
        let message = refusal(&words(&format!("distortion --rate 3 --depth 6 {flags}")), b"");
        assert!(message.contains(cause), "{flags}: {message}");
    }
}

#[test]
fn every_plan_passes_the_check_with_the_same_bucket() {
    let slots = |flags| [words(flags), words(flags)];
    let shaper = |text, fps| [vec!["--shaper", text, "--fps", fps], vec!["--shaper", text]];
    for [planned, checked] in [
        slots("--rate 1700 --depth 30000 --initial full"),
        slots("--rate 2600.37 --depth 9000 --initial 2000"),
        slots("--rate 150kbit/s --depth 20kB --slot 100ms --initial full"),
        slots("--rate 2500 --depth 9000 --initial full --slots 25"),
        slots("--rate 7000 --depth 30000 --initial full --token-bits 3"),
        slots("--rate 9000,4000x9 --depth 20000 --initial 900 --token-bits 5"),
        shaper("CIR 150 kbit/s CBS 20 kB", "10"),
        shaper("CIR 450 kbit/s CBS 20 kB", "30000/1001"),
        shaper("CIR 9 Mbit/s CBS 6 kB", "30"),
        [
            words("--vbv-maxrate 150 --vbv-bufsize 200"),
            vec!["--shaper", "vbv-maxrate=150:vbv-bufsize=200"],
        ],
    ] {
        for goal in ["mean", "worst"] {
            let plan = gtbr(
                &[&["distortion", EXAMPLE, "--csv", "--goal", goal], &planned[..]].concat(),
                b"",
            );
            assert!(
                plan.status.success(),
                "{planned:?}: {}",
                String::from_utf8_lossy(&plan.stderr)
            );
            let check = gtbr(&[&["check", "-", "--json"], &checked[..]].concat(), &plan.stdout);
            let verdict: Value = serde_json::from_slice(&check.stdout).unwrap();
            assert_eq!(
                (&verdict["conforms"], &verdict["rows"]),
                (&json!(true), &json!(160)),
                "{planned:?}"
            );
        }
    }
}

#[test]
fn a_full_buffer_is_a_bucket_whose_depth_is_one_frame_less() {
    let plan = |flags| json(&[&["distortion", EXAMPLE], &words(flags)[..]].concat());
    let vbv = plan("--vbv-maxrate 160 --vbv-bufsize 240 --vbv-init 1");
    assert_eq!(vbv["choices"], plan("--rate 2000 --depth 28000 --initial full")["choices"]);
    assert_eq!(vbv["chunk_starts"], json!((0..160).step_by(10).collect::<Vec<_>>()));
    assert!(vbv["best_single"]["gain"].as_f64().unwrap() > 0.0);
    assert_eq!(vbv["warnings"], json!([]));
}

#[test]
fn a_switch_away_from_a_key_frame_gets_a_warning() {
    let answer = json(
        &[&["distortion", EXAMPLE], &words("--rate 3000 --depth 9000 --chunk 7")[..]].concat(),
    );
    assert!(answer["warnings"][0].as_str().unwrap().contains("away from a key frame"));
}

#[test]
fn a_device_that_would_hold_the_plan_back_gets_a_warning() {
    let warnings = |shaper| json(&["distortion", EXAMPLE, "--shaper", shaper])["warnings"].take();
    assert_eq!(warnings("tbf rate 150kbit burst 20kb latency 50ms"), json!([]));
    let short_queue = warnings("tbf rate 150kbit burst 20kb limit 3000");
    assert!(short_queue.to_string().contains("still hold it back"), "{short_queue}");
}

#[test]
fn if_nothing_passes_the_least_bucket_that_is_named_does() {
    let forms: [&dyn Fn(u64) -> Vec<String>; 3] = [
        &|depth| ["--rate=500".into(), "--initial=full".into(), format!("--depth={depth}")].into(),
        &|burst| [format!("--shaper=CIR 140 kbit/s CBS {burst} bytes"), "--fps=30".into()].into(),
        &|burst| [format!("--shaper=CIR 90 Mbit/s CBS {burst} bytes")].into(),
    ];
    for form in forms {
        let run = |size| {
            let flags = form(size);
            let flags = flags.iter().map(String::as_str);
            gtbr(
                &["distortion", EXAMPLE, "--json"].into_iter().chain(flags).collect::<Vec<_>>(),
                b"",
            )
        };
        let answer: Value = serde_json::from_slice(&run(1_000).stdout).unwrap();
        assert_eq!((&answer["passes"], &answer["failing_frame"]), (&json!(false), &json!(0)));
        let least = answer["least_bucket"].as_u64().unwrap();
        assert_eq!([run(least - 1).status.code(), run(least).status.code()], [Some(1), Some(0)]);
    }
}

#[test]
fn a_table_is_read_as_people_save_it() {
    for table in [
        SMALL,
        "\u{feff}Chunk;Rendition;Size (bytes);MSE\r\n0;a;100;9,0\r\n1;a;100;50,0\r\n0;b;300;4,0\r\n1;b;300;10,0\r\n",
        "frame\tcrf\tsize\tmse_y\n1\t30\t100\t50\n1\t20\t300\t10\n0\t30\t100\t9\n0\t20\t300\t4\n",
        "# by hand\nbitrate bytes distortion\n300k 100 9\n300k 100 50\n900k 300 4\n900k 300 10\n",
    ] {
        let answer = piped(SMALL_BUCKET, table);
        assert_eq!(
            (&answer["mean"], &answer["lengths"]),
            (&json!(9.5), &json!([100, 300])),
            "{table}"
        );
    }
    let each = files("each", &["bytes,mse\n100,9\n100,50\n", "mse,bytes\n4,300\n10,300\n"]);
    let answer = json(&["distortion", &each[0], &each[1], "--rate", "200", "--depth", "500"]);
    assert_eq!((&answer["mean"], &answer["encodings"]), (&json!(9.5), &json!(["each0", "each1"])));
}

#[test]
fn a_table_in_doubt_is_refused_with_its_cause() {
    for (table, cause) in [
        (SMALL.replace("mse", "score"), "Use --better"),
        (SMALL.replace("mse", "vmaf loss"), "higher or lower"),
        (SMALL.replace("mse", "x"), "No column is named for a quality"),
        (SMALL.replace("encoding", "x"), "Use --encoding"),
        (SMALL.replace("1,b,300,10\n", ""), "“b” has a frame count of 1, and “a” of 2"),
        (
            SMALL.replace("1,b", "2,b"),
            "Line 4: the encoding “a” has this frame, but “b” has no row",
        ),
        (SMALL.replace(",50", ",inf"), "Line 4"),
        (SMALL.replace(",50", ","), "Line 4"),
    ] {
        let message = refusal(&words(SMALL_BUCKET), table.as_bytes());
        assert!(message.contains(cause), "{table}: {message}");
    }
    let answered = piped(&format!("{SMALL_BUCKET} --better lower"), &SMALL.replace("mse", "score"));
    assert_eq!(answered["mean"], 9.5);
    let reversed = piped(SMALL_BUCKET, &SMALL.replace("mse", "psnr"));
    assert!(reversed["warnings"][0].as_str().unwrap().contains("largest encoding is worse"));
    let timeless =
        refusal(&words("distortion - --vbv-maxrate 8 --vbv-bufsize 8"), SMALL.as_bytes());
    assert!(timeless.contains("Use --fps"));
    let mixed = files("mixed", &["bytes,mse\n100,9\n", "bytes,psnr\n300,40\n"]);
    let message =
        refusal(&["distortion", &mixed[0], &mixed[1], "--rate", "9", "--depth", "9"], b"");
    assert!(message.contains("mixed1.csv") && message.contains("must measure the same"));
}

#[test]
fn an_encodings_name_stays_text_in_the_plan() {
    let table = SMALL.replace(",b,", ",\"=1,2\",");
    let plan = gtbr(&words(&format!("{SMALL_BUCKET} --csv")), table.as_bytes()).stdout;
    let expected = "frame,chunk,encoding,size (bytes),quality\n0,0,a,100,9\n1,1,\"'=1,2\",300,10\n";
    assert_eq!(String::from_utf8(plan).unwrap(), expected);
}
