//! Why a text cannot be read as a trace.

use std::fmt;

use gtbr_core::limits::Grouped;

use crate::error::{Error, ErrorKind};
use crate::phrase::{Count, Quoted};

const ACCEPTED: &str = "Give a pcap or pcapng capture, a table or a list of sizes, \
    or an encoder's log. Any of them may be compressed with gzip.";

/// A line of the file, counted from 1, as a message starts with it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct AtLine(pub(crate) u32);

impl fmt::Display for AtLine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Line {}", Grouped(self.0))
    }
}

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub(crate) enum TextCause {
    #[error("This file is {0}")]
    OtherKind(&'static str),
    #[error(
        "This file is not text. {ACCEPTED} For a video, list its packets first: \
         ffprobe -select_streams v -show_entries packet=dts_time,size -of compact FILE"
    )]
    Binary,
    #[error("This file is {0}, not a trace. {ACCEPTED}")]
    Picture(&'static str),
    #[error("This file is in UTF-16, but ends in half a character. Save it again.")]
    HalfCharacter,
    #[error("This file has no rows. Expected a size on each line.")]
    NoRows,
    #[error("This file has no rows of data. Expected a size on each line.")]
    NoData,
    #[error(
        "Found no sizes: line {} reads {}. Expected rows with a bare number, such as 1500.",
        Grouped(*.line), Quoted(.text)
    )]
    NoNumbers { line: u32, text: String },

    #[error("{0}: a quote is not closed in its row. Close or remove it.")]
    OpenQuote(AtLine),
    #[error(
        "{at}: {} has {}, but the other rows have {usual}. {}",
        Quoted(.text), Count(*.cells as u64, "cell"),
        if .cells < .usual { "Complete or remove the row." }
        else { "Put quotes around any value with a separator in it." }
    )]
    Width { at: AtLine, text: String, cells: usize, usual: usize },
    #[error(
        "{0}: expected a packet's key=value, but found {text}. \
         Ask ffprobe for packets only: -show_entries packet=dts_time,size",
        text = Quoted(.1)
    )]
    NotKeyed(AtLine, String),
    #[error("{at}: a second {key} with no {} before it. Mend or remove that packet.", Quoted(.first))]
    RepeatedKey { at: AtLine, key: String, first: String },
    #[error("{at}: {expected}, but this one reads {}.", Quoted(.text))]
    NotOfLog { at: AtLine, expected: &'static str, text: String },
    #[error(
        "{0}: the size is the sum of all above it. \
         Label the row Total or remove it; if it is a packet, complete it."
    )]
    UnlabelledTotal(AtLine),

    #[error("The sizes and the times cannot be the same column. Choose another for one.")]
    SameColumn,
    #[error("The unit beside {0} differs from row to row. Convert all the sizes to bytes.")]
    MixedUnits(String),
    #[error(
        "The times in {0} could be a spreadsheet's dates. \
         If so, save them as 2024-01-31 12:00:00. If not, choose their time unit."
    )]
    DayNumbers(String),
    #[error(
        "The times in {0} seem to count minutes, hours or days. \
         Choose their time unit, such as 1min, 1h or 24h."
    )]
    LongTimeUnit(String),

    #[error("{at}: the {what} is missing. Fill it in, or remove the row.")]
    Missing { at: AtLine, what: &'static str },
    #[error("{at}: the {what} {} {fault}.", Quoted(.text))]
    Cell { at: AtLine, what: &'static str, text: String, fault: CellFault },
    #[error(
        "{0}: in {text}, the day or the month could come first. Save the dates as year-month-day.",
        text = Quoted(.1)
    )]
    DayOrMonth(AtLine, String),
}

impl From<TextCause> for Error {
    fn from(cause: TextCause) -> Self {
        Self::new(ErrorKind::Trace, cause)
    }
}

/// What is wrong with one size or time.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub(crate) enum CellFault {
    #[error("is not a number. Write it bare, as in 1500, or remove the row")]
    NotASize,
    #[error("is negative. Mend or remove the row")]
    Negative,
    #[error("is too large. Check the size column")]
    HugeSize,
    #[error("is not a whole number of bytes or bits. Check the size column")]
    Fractional,
    #[error("may be two values. Export with tshark -E occurrence=f, in plain digits")]
    Repeated,
    #[error(
        "may have a decimal point or a point between thousands. \
         Save the sizes as plain whole numbers"
    )]
    DoubtfulPoint,
    #[error("is not a number like the others. Mend or remove the row")]
    NotATime,
    #[error("is too large. Check the time unit")]
    HugeTime,
    #[error("is not a date that can be read. Write it as 2024-01-31 12:00:00.5")]
    NotADate,
    #[error("has no date beside it. Add one")]
    NoDate,
    #[error("differs in form or time zone from the first. Save all times in UTC")]
    OtherZone,
    #[error("is not a number. Mend or remove the row")]
    NotANumber,
}

impl CellFault {
    /// Which of a row's two cells it is about.
    pub(crate) fn what(self) -> &'static str {
        match self {
            Self::NotATime | Self::HugeTime | Self::NotADate | Self::NoDate | Self::OtherZone => {
                "time"
            }
            Self::NotANumber => "value",
            _ => "size",
        }
    }
}
