//! Gathers what is kept of each packet while a capture streams by.

use std::collections::HashMap;

use gtbr_core::limits::{Grouped, Limit};

use super::headers::{Conversation, LinkLayer};
use super::stream::Next;
use crate::error::{Error, ErrorKind, Result};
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
    pub(super) conversation: u32,
}

#[derive(Debug, Clone)]
pub(super) struct Interface {
    /// Its number, if the file gives it no name.
    pub(super) name: String,
    pub(super) link: LinkLayer,
}

#[derive(Default)]
pub(super) struct Collector {
    pub(super) packets: Vec<CapturedPacket>,
    pub(super) conversations: Vec<Conversation>,
    pub(super) interfaces: Vec<Interface>,
    /// Whether the file ends inside a record.
    pub(super) is_cut: bool,
    numbers: HashMap<Conversation, u32>,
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
    pub(super) fn add_interface(&mut self, link_type: u16, name: Option<&str>) -> Result<u32> {
        let number = self.interfaces.len();
        INTERFACES.check(number + 1)?;
        let name = name.map(|name| name.trim_end_matches('\0')).filter(|name| !name.is_empty());
        let name = name.map_or_else(|| number.to_string(), excerpt);
        self.interfaces.push(Interface { name, link: LinkLayer::of(link_type) });
        Ok(number as u32)
    }

    pub(super) fn add_packet(
        &mut self,
        interface: u32,
        time: i64,
        size: u32,
        kept: &[u8],
    ) -> Result<()> {
        PACKETS.check(self.packets.len() + 1)?;
        let found = Conversation::of(kept, self.interfaces[interface as usize].link, interface);
        let conversation = *self.numbers.entry(found).or_insert_with(|| {
            self.conversations.push(found);
            self.conversations.len() as u32 - 1
        });
        CONVERSATIONS.check(self.conversations.len())?;
        // Some writers leave the length on the wire at 0.
        let size = if size == 0 { kept.len() as u32 } else { size };
        self.packets.push(CapturedPacket { time, size, conversation });
        Ok(())
    }

    /// Whether any packet has an answer in the capture.
    pub(super) fn is_two_way(&self) -> bool {
        let has_reply =
            |it: &Conversation| it.reply() != *it && self.numbers.contains_key(&it.reply());
        self.conversations.iter().any(has_reply)
    }
}
