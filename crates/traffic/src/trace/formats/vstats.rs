//! The file that ffmpeg writes with `-vstats`, in either of its versions.

use std::borrow::Cow;

use crate::error::Result;
use crate::trace::text::grid::Grid;
use crate::trace::text::log::{Entry, Log, field};
use crate::trace::text::reader::Reader;

pub(super) const READER: Reader =
    Reader { names: &["vstats"], label: "ffmpeg's -vstats", is_own_line: is_frame, read };

/// Each column and its key. Only some files have the first two, and the PSNR.
const COLUMNS: [(&str, &str); 8] = [
    ("output", "out="),
    ("stream", "st="),
    ("frame", "frame="),
    ("time", "time="),
    ("type", "type="),
    ("qp", "q="),
    ("size (bytes)", "f_size="),
    ("psnr", "PSNR="),
];

/// What ffmpeg writes in place of any earlier time, such as those below 0 that B-frames cause.
const EARLIEST: &str = "0.010";

fn is_frame(line: &str) -> bool {
    line.contains(" f_size=") && line.contains(" s_size=")
}

fn read(text: String) -> Result<Grid> {
    let frames = || text.lines().filter(|line| is_frame(line));
    let first = frames().next().unwrap_or_default();
    let (names, keys): (_, Vec<_>) =
        COLUMNS.into_iter().filter(|(_, key)| field(first, key).is_some()).unzip();
    let log = Log {
        source: "ffmpeg's -vstats",
        names,
        meaning: "A frame's size is its f_size, in bytes, and its time is when it is decoded."
            .into(),
        expected: "ffmpeg records a frame as \"frame= 0 q= 27.0 f_size= 8463 s_size= 8kB time= …\"",
    };
    let has_later_times =
        frames().filter(|line| field(line, "time=") != Some(EARLIEST)).nth(1).is_some();
    log.read(&text, &mut |line| {
        let cell = |&key: &&str| match field(line, key)? {
            EARLIEST if key == "time=" && has_later_times => Some(Cow::from("N/A")),
            value => Some(value.into()),
        };
        Entry::of(keys.iter().map(cell).collect::<Option<_>>().filter(|_| is_frame(line)))
    })
}
