//! Gathers what is kept of each packet while a capture streams by.

use std::collections::HashMap;

use gtbr_core::limits::{Grouped, Limit};

use super::headers::{Conversation, Headers, Heading, LinkLayer, Tap};
use super::stream::Next;
use crate::error::{Error, ErrorKind, Result};
use crate::memory;
use crate::phrase::excerpt;

const SPLIT: &str = "Cut it into parts with editcap -c, or filter it with tcpdump -r.";

static PACKETS: Limit = Limit::new(20_000_000, "packets in the capture", SPLIT);
static CONVERSATIONS: Limit =
    Limit::new(3_000_000, "combinations of addresses and ports in the capture", SPLIT);
static INTERFACES: Limit = Limit::new(100_000, "interfaces in the capture", SPLIT);

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub(super) enum CaptureCause {
    #[error("The capture has no whole packet. Capture again, or check its capture filter.")]
    Empty,
    #[error("The capture is damaged before its first packet. Copy it again, as a binary file.")]
    DamagedHeader,
    #[error(
        "The capture is damaged after packet {}. Copy it again, or keep the packets before the \
         damage: tcpdump -r FILE -c {whole} -w whole.pcap",
        Grouped(*.whole)
    )]
    Damaged { whole: u64 },
    #[error(
        "The capture has packets with no time, in Simple Packet Blocks. \
         For their sizes alone, use tshark -r FILE -T fields -e frame.len"
    )]
    Untimed,
    #[error(
        "The capture is in an early draft of pcapng. Convert it: editcap FILE converted.pcapng"
    )]
    Obsolete,
}

impl From<CaptureCause> for Error {
    fn from(cause: CaptureCause) -> Self {
        Self::new(ErrorKind::Trace, cause)
    }
}

#[derive(Debug, Clone, Copy)]
pub(super) struct CapturedPacket {
    pub(super) time: i64,
    /// On the wire, however little of it was kept.
    pub(super) size: u32,
    /// Its conversation's number in the upper three bytes, which keeps a packet to 16 in all.
    conversation_and_link_bytes: u32,
}

impl CapturedPacket {
    pub(super) fn conversation(self) -> usize {
        (self.conversation_and_link_bytes >> 8) as usize
    }

    pub(super) fn link_bytes(self) -> u8 {
        self.conversation_and_link_bytes as u8
    }
}

/// A packet as the file records it.
pub(super) struct PacketRecord<'a> {
    pub(super) interface: u32,
    pub(super) time: i64,
    pub(super) size: u32,
    pub(super) kept: &'a [u8],
    pub(super) heading: Option<Heading>,
    /// The bytes of frame checksum in its size, if it differs from its interface in that.
    pub(super) checksum: Option<u32>,
}

#[derive(Debug, Clone)]
pub(super) struct Interface {
    /// Its number, if the file gives it no name.
    pub(super) name: String,
    pub(super) link: LinkLayer,
    /// The bytes of frame checksum that the file says its packets have.
    pub(super) checksum: u32,
    /// The packets lost by the sum of the gaps that the file reports, and by its statistics.
    pub(super) lost: [u64; 2],
}

#[derive(Default)]
pub(super) struct Collector {
    pub(super) packets: Vec<CapturedPacket>,
    pub(super) conversations: Vec<Conversation>,
    pub(super) interfaces: Vec<Interface>,
    pub(super) taps: Vec<Tap>,
    pub(super) has_checksums: bool,
    /// Whether the file ends inside a record.
    pub(super) is_cut: bool,
    numbers: HashMap<Conversation, u32>,
    tap_numbers: HashMap<Tap, u32>,
    latest_tap: u32,
}

impl Collector {
    /// The next record, or `None` at the end.
    pub(super) fn accept<'a>(&mut self, next: Next<'a>) -> Result<Option<&'a [u8]>> {
        match next {
            Next::Record(record) => return Ok(Some(record)),
            Next::Damaged => return Err(self.damaged()),
            Next::Cut => self.is_cut = true,
            Next::End => {}
        }
        Ok(None)
    }

    pub(super) fn damaged(&self) -> Error {
        match self.packets.len() as u64 {
            0 => CaptureCause::DamagedHeader.into(),
            whole => CaptureCause::Damaged { whole }.into(),
        }
    }

    /// Returns its number in the whole file.
    pub(super) fn add_interface(
        &mut self,
        link_type: u16,
        name: Option<&str>,
        checksum: u32,
    ) -> Result<u32> {
        let number = self.interfaces.len();
        INTERFACES.check(number + 1)?;
        let name = name.map(|name| name.trim_end_matches('\0')).filter(|name| !name.is_empty());
        let name = name.map_or_else(|| number.to_string(), excerpt);
        self.interfaces.push(Interface {
            name,
            link: LinkLayer::of(link_type),
            checksum,
            lost: [0; 2],
        });
        Ok(number as u32)
    }

    pub(super) fn add_packet(&mut self, record: PacketRecord) -> Result<()> {
        let PacketRecord { interface, time, size, kept, heading, checksum } = record;
        PACKETS.check(self.packets.len() + 1)?;
        let Interface { link, checksum: usual_checksum, .. } = self.interfaces[interface as usize];
        let tap = self.tap_number(Tap { interface, index: None, heading }.refined(kept, link))?;
        let headers = Headers::of(kept, link);
        let conversation =
            self.conversation_number(Conversation { tap, ..headers.conversation })?;

        // Some writers leave the length on the wire at 0.
        let size = if size == 0 { kept.len() as u32 } else { size };
        let checksum = checksum.unwrap_or(usual_checksum);
        self.has_checksums |= checksum > 0;
        let size = size.saturating_sub(checksum);
        let link_bytes = headers.link_bytes(size, kept.len());
        let conversation_and_link_bytes = conversation << 8 | u32::from(link_bytes);
        let packet = CapturedPacket { time, size, conversation_and_link_bytes };
        memory::push(&mut self.packets, packet, PACKETS.max() as usize)
    }

    fn tap_number(&mut self, tap: Tap) -> Result<u32> {
        if self.taps.get(self.latest_tap as usize) != Some(&tap) {
            self.latest_tap = *self.tap_numbers.entry(tap).or_insert_with(|| {
                self.taps.push(tap);
                self.taps.len() as u32 - 1
            });
            // Each has up to three: in, out and neither.
            INTERFACES.check(self.taps.len() / 3)?;
        }
        Ok(self.latest_tap)
    }

    fn conversation_number(&mut self, conversation: Conversation) -> Result<u32> {
        if let Some(&number) = self.numbers.get(&conversation) {
            return Ok(number);
        }
        let number = self.conversations.len();
        CONVERSATIONS.check(number + 1)?;
        self.numbers.try_reserve(1).map_err(memory::refusal)?;
        self.numbers.insert(conversation, number as u32);
        memory::push(&mut self.conversations, conversation, CONVERSATIONS.max() as usize)?;
        Ok(number as u32)
    }
}
