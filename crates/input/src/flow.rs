//! An encoded flow as CSV: one row a slot, the payload in 0s and 1s.

use std::borrow::Cow;
use std::fmt::Write;

use gtbr_core::Packet;
use gtbr_core::limits::{self, TooLarge};

use crate::{NumberError, excerpt, whole_number};

const HEADER: &str = "block,slot,length,payload";
const COLUMNS: [&str; 4] = ["block", "slot", "length", "payload"];

/// Why a text is not a flow. Lines count from 1.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its variant and fields mean")]
pub enum FlowError {
    #[error("A flow starts with the header {HEADER}, but this one starts with “{0}”.")]
    Header(String),
    #[error("Line {line} should have the 4 cells {HEADER}, but has {found}. Was it cut short?")]
    Cells { line: usize, found: usize },
    #[error("Line {line}, {column}: {cause}")]
    Number { line: usize, column: &'static str, cause: NumberError },
    #[error("Line {line}: the payload has “{found}”, but may only have 0s and 1s.")]
    Payload { line: usize, found: char },
    #[error(
        "Line {line} should be block {block}, slot {slot}. A row is missing or out of order, or \
         the flow was made with another number of slots."
    )]
    Order { line: usize, block: usize, slot: usize },
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
}

/// Writes `packets` in blocks of `slots`.
pub fn write(packets: &[Packet], slots: usize) -> String {
    let mut text = format!("{HEADER}\n");
    for (index, packet) in packets.iter().enumerate() {
        let (block, slot) = position(index, slots);
        write!(text, "{block},{slot},{},", packet.length).expect("a String takes any text");
        text.extend(packet.payload.iter().map(|&bit| if bit { '1' } else { '0' }));
        text.push('\n');
    }
    text
}

/// Reads packets that must come in order, in blocks of `slots`.
///
/// The columns may have been moved, and lines above the header are passed over.
pub fn read(file: impl AsRef<[u8]>, slots: usize) -> Result<Vec<Packet>, FlowError> {
    limits::FILE_BYTES.check(file.as_ref().len())?;
    let text = decode(file.as_ref());
    let lines = (1..).zip(text.lines().flat_map(|line| line.split('\r')));
    let mut lines = lines.filter(|(_, row)| cells(row).any(|cell| !cell.is_empty())).peekable();

    let first = lines.peek().map_or("", |&(_, row)| row);
    let layout = lines.find_map(|(_, row)| Layout::of(row));
    let layout = layout.ok_or_else(|| FlowError::Header(excerpt(first)))?;
    let packets = lines.enumerate().map(|(index, (line, row))| {
        limits::FLOW_PACKETS.check(index + 1)?;
        packet(layout.pick(row, line)?, line, position(index, slots))
    });
    packets.collect()
}

/// PowerShell's `>` writes UTF-16, and some editors add a byte-order mark.
fn decode(file: &[u8]) -> Cow<'_, str> {
    let utf16 = |rest: &[u8], unit: fn([u8; 2]) -> u16| {
        let units: Vec<_> = rest.as_chunks().0.iter().copied().map(unit).collect();
        String::from_utf16_lossy(&units).into()
    };
    match file {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => String::from_utf8_lossy(rest),
    }
}

/// Where each of the [`COLUMNS`] stands in a row.
struct Layout([usize; 4]);

impl Layout {
    fn of(header: &str) -> Option<Self> {
        let [block, slot, length, payload] =
            COLUMNS.map(|name| cells(header).position(|cell| cell.eq_ignore_ascii_case(name)));
        Some(Self([block?, slot?, length?, payload?]))
    }

    fn pick<'a>(&self, row: &'a str, line: usize) -> Result<[&'a str; 4], FlowError> {
        match self.0.map(|column| cells(row).nth(column)) {
            [Some(block), Some(slot), Some(length), Some(payload)] => {
                Ok([block, slot, length, payload])
            }
            _ => Err(FlowError::Cells { line, found: cells(row).count() }),
        }
    }
}

fn position(index: usize, slots: usize) -> (usize, usize) {
    (index / slots.max(1), index % slots.max(1))
}

fn cells(row: &str) -> impl Iterator<Item = &str> {
    row.split([',', ';', '\t']).map(|cell| cell.trim().trim_matches('"'))
}

fn packet(
    [stated_block, stated_slot, length, payload]: [&str; 4],
    line: usize,
    (block, slot): (usize, usize),
) -> Result<Packet, FlowError> {
    let number = |column, cell| {
        whole_number(cell).map_err(|cause| FlowError::Number { line, column, cause })
    };
    let stated = (number("block", stated_block)?, number("slot", stated_slot)?);
    if stated != (block as u64, slot as u64) {
        return Err(FlowError::Order { line, block, slot });
    }
    let bit = |digit| match digit {
        '0' | '1' => Ok(digit == '1'),
        found => Err(FlowError::Payload { line, found }),
    };
    Ok(Packet {
        length: number("length", length)?,
        payload: payload.chars().map(bit).collect::<Result<_, _>>()?,
    })
}
