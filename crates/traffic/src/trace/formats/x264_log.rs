//! What x264 prints with `-v`, or ffmpeg with `-v debug` when it runs x264.

use std::borrow::Cow;

use crate::error::Result;
use crate::trace::text::grid::Grid;
use crate::trace::text::log::{Entry, FrameClock, Log, field};
use crate::trace::text::reader::Reader;

pub(super) const READER: Reader =
    Reader { names: &["x264"], label: "x264's log (-v)", is_own_line: is_frame, read };

/// A column that `--psnr` or `--ssim` adds: its name, the word that leads its part, and its key.
type Quality = (&'static str, &'static str, &'static str);

const QUALITIES: [Quality; 4] = [
    ("psnr_y", " PSNR ", "Y:"),
    ("psnr_u", " PSNR ", "U:"),
    ("psnr_v", " PSNR ", "V:"),
    ("ssim", " SSIM ", "Y:"),
];

fn is_frame(line: &str) -> bool {
    line.contains(" QP=") && line.contains(" NAL=") && line.contains("frame=")
}

fn read(text: String) -> Result<Grid> {
    let mut opening = text.lines().take_while(|line| !is_frame(line));
    let input =
        opening.find(|line| line.contains("[info]") && line.contains(" fps (")).unwrap_or_default();
    let mut clock = FrameClock::new(field(input, "@"));
    let first = text.lines().find(|line| is_frame(line)).unwrap_or_default();
    let qualities: Vec<_> =
        QUALITIES.into_iter().filter(|(_, part, _)| first.contains(part)).collect();

    let mut names = [clock.names(), &["type", "key", "qp", "size (bytes)"]].concat();
    names.extend(qualities.iter().map(|(name, ..)| name));
    let log = Log {
        source: "x264's log",
        names,
        meaning: format!(
            "A frame's size is the one that x264 reports, in bytes. {}",
            clock.meaning()
        ),
        expected: "x264 logs a frame as \"frame=0 QP=19.6 NAL=3 Slice:I Poc:0 … size=6437 bytes\"",
    };
    let mut grid = log.read(&text, &mut |line| {
        if !is_frame(line) && !line.contains("[debug]: frame=") {
            return Entry::Other;
        }
        Entry::of(row(line, &mut clock, &qualities))
    })?;
    grid.warnings.extend(clock.warning());
    if input.ends_with("(vfr)") {
        grid.warnings.push(
            "x264 took its input to have a variable frame rate, and the log gives only the mean. \
             If the frames are not evenly spaced, list the video's packets with ffprobe."
                .into(),
        );
    }
    Ok(grid)
}

fn row<'a>(
    line: &'a str,
    clock: &mut FrameClock,
    qualities: &[Quality],
) -> Option<Vec<Cow<'a, str>>> {
    // ffmpeg's progress may stand before it on the line, with a frame= and a size= of its own.
    let line = &line[line.rfind("frame=")?..];
    let kind = field(line, "Slice:")?;
    let size = field(line, "size=").filter(|_| line.contains(" bytes"))?;
    let key = if kind == "I" && field(line, "Poc:")? == "0" { "1" } else { "0" };
    let mut cells = clock.next(field(line, "frame=")?)?;
    cells.extend([kind, key, field(line, "QP=")?, size].map(Cow::from));
    for (_, part, key) in qualities {
        cells.push(field(line.split_once(part)?.1, key)?.into());
    }
    Some(cells)
}
