//! Frames of video as packets: spaced at a frame rate, and cut to an MTU.

use gtbr_core::limits::{Grouped, Limit};

use crate::error::{Error, ErrorKind, Result};
use crate::memory;
use crate::packets::{SECOND, Selection, TimedRow, Timeline};
use crate::phrase::{Count, Quoted};
use crate::quantity::{Quantity, SlotLength, Spelling};
use crate::trace::{RowOptions, Trace};

static PACKETS: Limit =
    Limit::new(20_000_000, "packets once the rows are cut", "Use a larger MTU.");
static SECONDS: Limit =
    Limit::new(4_000_000_000, "seconds from the first frame to the last", "Check the frame rate.");

/// The most bytes in one packet.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Mtu(u64);

impl Mtu {
    /// Reads a size such as `1500`.
    ///
    /// # Errors
    ///
    /// If the text is not a whole number of bytes, from 1 up.
    pub fn parse(text: &str) -> Result<Self> {
        match Quantity::parse(text, "MTU")?.size(Spelling::Plain)?.bits.fraction() {
            (bits @ 1.., 1) if bits.is_multiple_of(8) => Ok(Self(bits / 8)),
            _ => {
                let message = format!(
                    "The MTU {} should be a whole number of bytes, such as 1500.",
                    Quoted(text)
                );
                Err(Error::new(ErrorKind::Quantity, message))
            }
        }
    }
}

impl Trace {
    /// Reads the rows that `options` keep, and puts them one `frame` apart in the file's order.
    /// Any times in the file are not read.
    ///
    /// # Errors
    ///
    /// As [`packets`](Self::packets), or if the rows would take over a century.
    pub fn frames(&self, options: &RowOptions, frame: SlotLength) -> Result<Timeline> {
        let mut selection = self.select(options, false)?;
        SECONDS.check(frame.0.floor_times(selection.rows.len() as u64))?;
        let (over, under) = frame.0.parts();
        // Rounding up keeps each frame in its own slot, when slots are a frame long.
        for (index, row) in (0..).zip(&mut selection.rows) {
            row.time = (index * over * SECOND as u128).div_ceil(under) as i64;
        }
        let spacing = format!("The rows were taken to come {frame} apart, in the file's order.");
        match self.preview().time_column {
            Some(_) => selection.provenance.remarks.warn(spacing + " Its own times were not used."),
            None => selection.provenance.remarks.note(spacing),
        }
        Timeline::new(selection)
    }
}

impl Timeline {
    /// Cuts each row into packets of at most `mtu` bytes, which arrive together.
    ///
    /// # Errors
    ///
    /// If that gives too many packets, or the file counts its sizes in kilobytes or the like.
    pub fn cut(&self, Mtu(bytes): Mtu) -> Result<Self> {
        self.provenance.require_bytes()?;
        let most = bytes * (8 / self.provenance.unit.bits());
        let parts = |row: &TimedRow| row.size.div_ceil(most).max(1);
        let count: u64 = self.packets.iter().map(parts).sum();
        PACKETS.check(count)?;

        let mut rows = memory::with_capacity(count as usize)?;
        for row in &self.packets {
            let part = |index| TimedRow {
                size: most.min(row.size - index * most),
                link_bytes: if index == 0 { row.link_bytes } else { 0 },
                ..*row
            };
            rows.extend((0..parts(row)).map(part));
        }
        let mut provenance = self.provenance.clone();
        provenance.remarks.note(format!(
            "{} became {} of at most {} bytes. No headers were added: tc's overhead can stand for them.",
            Count(self.summary.rows, provenance.row_noun()),
            Count(count, "packet"),
            Grouped(bytes),
        ));
        Self::counted_as(Selection { rows, provenance }, "packet")
    }
}
