//! A Mahimahi link trace: the milliseconds at which the link can deliver a packet.

use crate::error::Result;
use crate::quantity::is_digits;
use crate::trace::text::grid::Grid;
use crate::trace::text::log::{Entry, Log};
use crate::trace::text::reader::Reader;
use crate::trace::text::records::is_comment;

pub(super) const READER: Reader =
    Reader { names: &["mahimahi"], label: "Mahimahi link trace", is_own_line: |_| false, read };

fn read(text: String) -> Result<Grid> {
    let log = Log {
        source: "Mahimahi",
        names: vec!["time (ms)", "size (bytes)"],
        meaning: "Each line is the millisecond of one packet of 1,500 bytes.".into(),
        expected: "a Mahimahi trace has one whole number of milliseconds on each line",
    };
    log.read(&text, &mut |line| match line {
        _ if is_comment(line) => Entry::Other,
        _ if is_digits(line) => Entry::Row(vec![line.into(), "1500".into()]),
        _ => Entry::Damaged,
    })
}
