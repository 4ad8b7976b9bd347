//! Cuts a stream into records, holding only a few at once.

use std::io::{ErrorKind, Read};

use gtbr_core::limits::Limit;
use pcap_parser::nom::{self, IResult, Needed};

use crate::error::Result;
use crate::trace::cause::TraceCause;

pub(in crate::trace) static BYTES: Limit =
    Limit::new(100_000_000_000, "bytes in the capture", "Keep only the headers: editcap -s 128.");

/// The bytes asked of a source at once. In a browser, each request costs far more than its bytes.
pub(in crate::trace) const CHUNK: usize = 1 << 20;
/// Far above any real packet, so a longer record has a damaged length.
const LONGEST_RECORD: usize = 16 << 20;

/// What a stream has next.
pub(super) enum Next<'a> {
    Record(&'a [u8]),
    End,
    /// The start of a record, and then the end.
    Cut,
    Damaged,
}

/// How long a record is, by as much of it as is at hand.
pub(super) enum Extent {
    Whole(usize),
    Lacking(usize),
    Damaged,
}

impl Extent {
    /// What a parser made of `bytes`.
    pub(super) fn of<T, E>(bytes: &[u8], parsed: IResult<&[u8], T, E>) -> Self {
        match parsed {
            Ok((rest, _)) => Self::Whole(bytes.len() - rest.len()),
            Err(nom::Err::Incomplete(Needed::Size(lacking))) => Self::Lacking(lacking.get()),
            Err(_) => Self::Damaged,
        }
    }
}

pub(super) struct RecordStream<'a> {
    source: &'a mut dyn Read,
    buffer: Vec<u8>,
    /// The part of the buffer that is filled and not yet handed out.
    start: usize,
    end: usize,
    bytes_read: u64,
}

impl<'a> RecordStream<'a> {
    /// The stream of `first` and then `source`.
    pub(super) fn new(first: Vec<u8>, source: &'a mut dyn Read) -> Self {
        Self { source, start: 0, end: first.len(), bytes_read: first.len() as u64, buffer: first }
    }

    pub(super) fn next(&mut self, measure: &mut dyn FnMut(&[u8]) -> Extent) -> Result<Next<'_>> {
        loop {
            let lacking = match measure(&self.buffer[self.start..self.end]) {
                Extent::Whole(length) => {
                    self.start += length;
                    return Ok(Next::Record(&self.buffer[self.start - length..self.start]));
                }
                Extent::Lacking(lacking) if lacking <= LONGEST_RECORD => lacking,
                _ => return Ok(Next::Damaged),
            };
            self.make_room(lacking);
            match self.source.read(&mut self.buffer[self.end..]) {
                Ok(0) => return Ok(if self.end == 0 { Next::End } else { Next::Cut }),
                Ok(read) => {
                    (self.end, self.bytes_read) = (self.end + read, self.bytes_read + read as u64);
                    BYTES.check(self.bytes_read)?;
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) if error.kind() == ErrorKind::UnexpectedEof => return Ok(Next::Cut),
                Err(error) => return Err(TraceCause::from(error).into()),
            }
        }
    }

    fn make_room(&mut self, lacking: usize) {
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        // Small files need no large buffer.
        let usual = (4 * self.bytes_read).clamp(4096, CHUNK as u64) as usize;
        let size = usual.max(self.end + lacking);
        if self.buffer.len() < size {
            self.buffer.resize(size, 0);
        }
    }
}
