//! A Mahimahi link trace: the milliseconds at which the link can deliver a packet.

use crate::error::Result;
use crate::quantity::is_digits;
use crate::trace::text::grid::Grid;
use crate::trace::text::log::{Entry, Log};
use crate::trace::text::reader::Reader;

pub(super) const READER: Reader =
    Reader { names: &["mahimahi"], label: "Mahimahi link trace", is_own_line: |_| false, read };

fn read(text: String) -> Result<Grid> {
    let log = Log {
        source: "Mahimahi",
        names: vec!["time (ms)", "size (bytes)"],
        meaning: "Each line is the millisecond of one packet of 1,500 bytes.".into(),
        expected: "a Mahimahi trace has one whole number of milliseconds on each line",
    };
    log.read(&text, &mut |line| {
        Entry::of(is_digits(line).then(|| vec![line.into(), "1500".into()]))
    })
}
