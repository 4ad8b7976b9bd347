//! An encoded flow as CSV: one row a slot, the payload in 0s and 1s.

use std::borrow::Cow;
use std::fmt::Write;

use gtbr_core::Packet;
use gtbr_core::limits::{self, TooLarge};

use crate::{NumberError, excerpt, whole_number};

const HEADER: &str = "block,slot,length,payload";
const SEPARATORS: [char; 4] = [',', ';', '\t', '|'];
const COLUMNS: [&str; 4] = ["block", "slot", "length", "payload"];
/// A longer payload does not survive as a spreadsheet's number, so it cannot be restored from one.
const LONGEST_NUMBER: u64 = 20;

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
    #[error(
        "Line {line}: the payload has “{found}”, but may only have 0s and 1s. A spreadsheet must \
         keep that column as text."
    )]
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
/// The columns may have been moved, and a spreadsheet may have saved the cells as numbers. Lines
/// above the header, and from the end of a Markdown fence on, are passed over.
///
/// # Errors
///
/// If there is no header, a row is malformed or out of order, or the flow is past a limit.
pub fn read(file: impl AsRef<[u8]>, slots: usize) -> Result<Vec<Packet>, FlowError> {
    limits::FILE_BYTES.check(file.as_ref().len())?;
    let text = decode(file.as_ref());
    let lines = (1..).zip(text.lines().flat_map(|line| line.split('\r')));
    let mut lines = lines.filter(|(_, row)| is_fence(row) || !is_blank(row)).peekable();

    let first = lines.peek().map_or("", |&(_, row)| row);
    let header = lines.find_map(|(_, row)| FlowHeader::of(row));
    let header = header.ok_or_else(|| FlowError::Header(excerpt(first)))?;
    let lines = lines.take_while(|(_, row)| !is_fence(row));
    let packets = lines.enumerate().map(|(index, (line, row))| {
        limits::FLOW_PACKETS.check(index + 1)?;
        packet(header.pick(row, line)?, line, position(index, slots))
    });
    let mut packets = packets.collect::<Result<Vec<_>, _>>()?;
    restore_leading_zeros(&mut packets);
    Ok(packets)
}

fn is_fence(row: &str) -> bool {
    ["```", "~~~"].iter().any(|fence| row.trim_start().starts_with(fence))
}

/// Whether `row` has only separators, or is the rule under a Markdown table's header.
fn is_blank(row: &str) -> bool {
    cells(row, &SEPARATORS).all(|cell| cell.trim_matches(['-', ':']).is_empty())
}

/// A spreadsheet reads the payload 0010 as the number 10. If no payload starts with a zero, that
/// has happened, and the fullest payload shows how many digits a token has.
fn restore_leading_zeros(packets: &mut [Packet]) {
    if packets.iter().any(|packet| matches!(packet.payload[..], [false, _, ..])) {
        return;
    }
    let sent = packets.iter().filter(|packet| packet.length > 0);
    let token_bits = sent.map(|packet| (packet.payload.len() as u64).div_ceil(packet.length)).max();
    for Packet { length, payload } in packets.iter_mut().filter(|it| !it.payload.is_empty()) {
        let digits = length.saturating_mul(token_bits.unwrap_or(0));
        if (payload.len() as u64..=LONGEST_NUMBER).contains(&digits) {
            payload.splice(..0, vec![false; digits as usize - payload.len()]);
        }
    }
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

/// How the rows are laid out.
struct FlowHeader {
    /// Where each of the [`COLUMNS`] stands.
    columns: [usize; 4],
    /// A header without commas leaves them free to be decimal marks.
    has_commas: bool,
}

impl FlowHeader {
    fn of(row: &str) -> Option<Self> {
        let [block, slot, length, payload] = COLUMNS
            .map(|name| cells(row, &SEPARATORS).position(|cell| cell.eq_ignore_ascii_case(name)));
        Some(Self { columns: [block?, slot?, length?, payload?], has_commas: row.contains(',') })
    }

    fn pick<'a>(&self, row: &'a str, line: usize) -> Result<[&'a str; 4], FlowError> {
        let others = &SEPARATORS[1..];
        let separators =
            if self.has_commas || !row.contains(others) { &SEPARATORS } else { others };
        match self.columns.map(|column| cells(row, separators).nth(column)) {
            [Some(block), Some(slot), Some(length), Some(payload)] => {
                Ok([block, slot, length, payload].map(without_zero_fraction))
            }
            _ => Err(FlowError::Cells { line, found: cells(row, separators).count() }),
        }
    }
}

fn position(index: usize, slots: usize) -> (usize, usize) {
    (index / slots.max(1), index % slots.max(1))
}

fn cells<'a>(row: &'a str, separators: &'static [char]) -> impl Iterator<Item = &'a str> {
    row.split(separators).map(|cell| cell.trim().trim_matches(['"', '\'', '`']))
}

/// `4` for `4.0` or `4,00`. Three zeros may be thousands, and stay.
fn without_zero_fraction(cell: &str) -> &str {
    match cell.split_once(['.', ',']) {
        Some((whole, "000")) if whole != "0" => cell,
        Some((whole, zeros)) if !whole.is_empty() && zeros.bytes().all(|it| it == b'0') => whole,
        _ => cell,
    }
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
