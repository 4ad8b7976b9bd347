//! `gtbr encode` and `gtbr decode`.

mod common;

use common::{gtbr, refusal, words};

const ENCODE: &str = "encode --slots 4 --rate 3 --depth 6";
const DECODE: &str = "decode --slots 4 --rate 3 --depth 6";
/// Stored flows must decode in every later release: never regenerate this file.
const FROZEN: &str = include_str!("frozen/flow-v1.csv");

#[test]
fn any_bytes_round_trip() {
    for message in [Vec::new(), (0..=255).collect()] {
        let flow = gtbr(&words(ENCODE), &message).stdout;
        let decoded = gtbr(&words(DECODE), &flow);
        assert!(decoded.status.success());
        assert_eq!(decoded.stdout, message);
    }
}

#[test]
fn the_frozen_flow_keeps_its_meaning() {
    let message = "Hello, bucket ✓".as_bytes();
    assert_eq!(gtbr(&words(DECODE), FROZEN.as_bytes()).stdout, message);
    assert_eq!(gtbr(&words(ENCODE), message).stdout, FROZEN.as_bytes());
}

#[test]
fn a_bad_flow_or_regulator_is_refused() {
    let first_rows: String = FROZEN.split_inclusive('\n').take(9).collect();
    assert!(refusal(&words(DECODE), first_rows.as_bytes()).contains("cut short"));
    let too_long = b"block,slot,length,payload\n0,0,4,0000\n";
    assert!(refusal(&words(DECODE), too_long).contains("only 3 are at hand"));
    assert!(refusal(&words("encode --slots 2 --rate 0 --depth 0"), b"a").contains("below 1 bit"));
}
