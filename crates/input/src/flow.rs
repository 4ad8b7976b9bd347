//! An encoded flow as CSV: one row a slot, the payload in 0s and 1s.

use std::fmt::Write;

use gtbr_core::Packet;
use gtbr_core::limits::{self, TooLarge};

use crate::{NumberError, excerpt, whole_number};

const HEADER: &str = "block,slot,length,payload";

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
pub fn read(text: &str, slots: usize) -> Result<Vec<Packet>, FlowError> {
    limits::FILE_BYTES.check(text.len())?;
    let lines = (1..).zip(text.trim_start_matches('\u{feff}').lines());
    let mut lines = lines.filter(|(_, row)| !row.trim().is_empty());

    let header = lines.next().map_or("", |(_, row)| row);
    if !cells(header).map(str::to_ascii_lowercase).eq(HEADER.split(',')) {
        return Err(FlowError::Header(excerpt(header)));
    }
    let packets = lines.enumerate().map(|(index, (line, row))| {
        limits::FLOW_PACKETS.check(index + 1)?;
        packet(row, line, position(index, slots))
    });
    packets.collect()
}

fn position(index: usize, slots: usize) -> (usize, usize) {
    (index / slots.max(1), index % slots.max(1))
}

fn cells(row: &str) -> impl Iterator<Item = &str> {
    row.split([',', ';', '\t']).map(|cell| cell.trim().trim_matches('"'))
}

fn packet(row: &str, line: usize, (block, slot): (usize, usize)) -> Result<Packet, FlowError> {
    let [stated_block, stated_slot, length, payload] = cells(row).take(5).collect::<Vec<_>>()[..]
    else {
        return Err(FlowError::Cells { line, found: cells(row).count() });
    };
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
