//! The statistics that x264 writes in its first pass, as `x264_2pass.log` or ffmpeg's pass log.

use std::borrow::Cow;

use crate::error::Result;
use crate::trace::text::grid::Grid;
use crate::trace::text::log::{Entry, FrameClock, Log, field};
use crate::trace::text::reader::Reader;

pub(super) const READER: Reader =
    Reader { names: &["x264-pass"], label: "x264's first-pass file", is_own_line: is_frame, read };

fn is_frame(line: &str) -> bool {
    line.starts_with("in:") && line.contains(" tex:")
}

fn read(text: String) -> Result<Grid> {
    let options = text.lines().next().filter(|line| line.starts_with("#options"));
    let mut clock = FrameClock::new(options.and_then(|line| field(line, "fps=")));
    let log = Log {
        source: "x264's first pass",
        names: [clock.names(), &["shown", "type", "key", "qp", "size (bits)"]].concat(),
        meaning: format!(
            "A frame's size is its tex, mv and misc bits in the first pass, which a second pass \
             would change. {}",
            clock.meaning()
        ),
        expected: "x264 records a frame as \"in:0 out:0 type:I … q:31.2 … tex:66759 mv:838 misc:107 …\"",
    };
    let mut grid = log.read(&text, &mut |line| Entry::of(row(line, &mut clock)))?;
    grid.warnings.extend(clock.warning());
    // The last frame's duration is a guess of x264's own.
    let mut durations = text.lines().rev().filter_map(|line| field(line, "dur:")).skip(1);
    if durations.next().is_some_and(|last| durations.any(|other| other != last)) {
        grid.warnings.push("The frames differ in duration, but were spaced evenly.".into());
    }
    Ok(grid)
}

fn row<'a>(line: &'a str, clock: &mut FrameClock) -> Option<Vec<Cow<'a, str>>> {
    let part = |key| field(line, key)?.parse::<u32>().ok().map(u64::from);
    // A line that is cut short may end inside its last number.
    let bits = part("tex:")? + part("mv:")? + part("misc:").filter(|_| line.ends_with(';'))?;
    // A small letter marks an I-frame that is no key frame, or a B-frame that none refers to.
    let kind = field(line, "type:")?;
    let mut cells = clock.next(field(line, "out:")?)?;
    cells.extend([
        field(line, "in:")?.into(),
        kind.to_ascii_uppercase().into(),
        if kind == "I" { "1" } else { "0" }.into(),
        field(line, "q:")?.into(),
        bits.to_string().into(),
    ]);
    Some(cells)
}
