//! The pcapng file: sections in either byte order, each with its interfaces and their clocks.

use pcap_parser::traits::PcapNGPacketBlock;
use pcap_parser::{
    EPB_MAGIC, IDB_MAGIC, ISB_MAGIC, InterfaceDescriptionBlock, PcapNGOption, SHB_MAGIC, SPB_MAGIC,
    parse_enhancedpacketblock_be, parse_enhancedpacketblock_le, parse_interfacedescriptionblock_be,
    parse_interfacedescriptionblock_le, parse_interfacestatisticsblock_be,
    parse_interfacestatisticsblock_le, parse_unknownblock_be, parse_unknownblock_le,
};

use super::collector::{CaptureCause, Collector, PacketRecord};
use super::headers::Heading;
use super::stream::{Extent, RecordStream};
use crate::error::Result;
use crate::packets::SECOND;

pub(super) const MAGIC: &[u8] = b"\n\r\r\n";
const OBSOLETE_PACKET: u32 = 2;

// The options that are read, by their names in the specification.
const IF_FCSLEN: u16 = 13;
const EPB_FLAGS: u16 = 2;
const EPB_DROPCOUNT: u16 = 4;
const ISB_IFDROP: u16 = 5;
const ISB_OSDROP: u16 = 7;

/// How one interface of a section counts time.
struct InterfaceClock {
    interface: u32,
    ticks_per_second: u128,
    offset_seconds: i64,
}

impl InterfaceClock {
    /// pcap-parser's own reading takes no powers of two, and every offset for little-endian.
    fn new(interface: u32, block: &InterfaceDescriptionBlock, is_big: bool) -> Option<Self> {
        let base: u128 = if block.if_tsresol & 0x80 == 0 { 10 } else { 2 };
        Some(Self {
            interface,
            ticks_per_second: base.checked_pow((block.if_tsresol & 0x7f).into())?,
            offset_seconds: if is_big { block.if_tsoffset.swap_bytes() } else { block.if_tsoffset },
        })
    }

    fn nanoseconds(&self, high: u32, low: u32) -> Option<i64> {
        let ticks = u128::from(high) << 32 | u128::from(low);
        let since_offset = i64::try_from(ticks * SECOND as u128 / self.ticks_per_second).ok()?;
        self.offset_seconds.checked_mul(SECOND)?.checked_add(since_offset)
    }
}

pub(super) fn read(stream: &mut RecordStream, collector: &mut Collector) -> Result<()> {
    let (mut is_big, mut clocks) = (false, Vec::new());
    while let Some(block) = collector.accept(stream.next(&mut |it| measure(it, &mut is_big))?)? {
        let kind = [block[0], block[1], block[2], block[3]];
        match if is_big { u32::from_be_bytes(kind) } else { u32::from_le_bytes(kind) } {
            SHB_MAGIC => clocks.clear(),
            IDB_MAGIC => clocks.push(interface(block, is_big, collector)?),
            EPB_MAGIC => packet(block, is_big, &clocks, collector)?,
            ISB_MAGIC => statistics(block, is_big, &clocks, collector),
            SPB_MAGIC => return Err(CaptureCause::Untimed.into()),
            OBSOLETE_PACKET => return Err(CaptureCause::Obsolete.into()),
            _ => {}
        }
    }
    Ok(())
}

/// Finds the end of a block of any kind. One that starts a section sets the byte order.
fn measure(bytes: &[u8], is_big: &mut bool) -> Extent {
    match bytes.get(8..12).filter(|_| bytes.starts_with(MAGIC)) {
        Some(b"\x1a\x2b\x3c\x4d") => *is_big = true,
        Some(b"\x4d\x3c\x2b\x1a") => *is_big = false,
        Some(_) => return Extent::Damaged,
        None => {}
    }
    match if *is_big { parse_unknownblock_be(bytes) } else { parse_unknownblock_le(bytes) } {
        Ok((_, block)) if block.block_len1 != block.block_len2 => Extent::Damaged,
        parsed => Extent::of(bytes, parsed),
    }
}

fn interface(block: &[u8], is_big: bool, collector: &mut Collector) -> Result<InterfaceClock> {
    let parse = match is_big {
        true => parse_interfacedescriptionblock_be,
        false => parse_interfacedescriptionblock_le,
    };
    let (_, block) = parse(block).map_err(|_| collector.damaged())?;
    let name = block.if_name().and_then(std::result::Result::ok);
    // The specification counts bits here, but gives 4 as its example, so writers differ.
    let checksum = match number(&block.options, IF_FCSLEN, is_big).unwrap_or(0) as u32 {
        bytes @ ..8 => bytes,
        bits => bits / 8,
    };
    let interface = collector.add_interface(block.linktype.0 as u16, name, checksum)?;
    InterfaceClock::new(interface, &block, is_big).ok_or_else(|| collector.damaged())
}

fn packet(
    block: &[u8],
    is_big: bool,
    clocks: &[InterfaceClock],
    collector: &mut Collector,
) -> Result<()> {
    let parse = if is_big { parse_enhancedpacketblock_be } else { parse_enhancedpacketblock_le };
    let (_, packet) = parse(block).map_err(|_| collector.damaged())?;
    let clock = clocks.get(packet.if_id as usize).ok_or_else(|| collector.damaged())?;
    let time = clock.nanoseconds(packet.ts_high, packet.ts_low);
    let time = time.ok_or_else(|| collector.damaged())?;
    let [lost, _] = &mut collector.interfaces[clock.interface as usize].lost;
    *lost = lost.saturating_add(number(&packet.options, EPB_DROPCOUNT, is_big).unwrap_or(0));
    let flags = number(&packet.options, EPB_FLAGS, is_big).unwrap_or(0) as u32;
    collector.add_packet(PacketRecord {
        interface: clock.interface,
        time,
        size: packet.origlen,
        kept: packet.packet_data(),
        heading: [None, Some(Heading::In), Some(Heading::Out), None][flags as usize & 3],
        checksum: Some(flags >> 5 & 15).filter(|&bytes| bytes > 0),
    })
}

/// Its counts run from the start of the capture. The packets can be read without them.
fn statistics(block: &[u8], is_big: bool, clocks: &[InterfaceClock], collector: &mut Collector) {
    let parse =
        if is_big { parse_interfacestatisticsblock_be } else { parse_interfacestatisticsblock_le };
    let Ok((_, block)) = parse(block) else { return };
    let Some(clock) = clocks.get(block.if_id as usize) else { return };
    let counts = [ISB_IFDROP, ISB_OSDROP].map(|code| number(&block.options, code, is_big));
    // Some writers put all ones for a count that they do not know.
    let known = counts.into_iter().flatten().filter(|&count| count != u64::MAX);
    let [_, lost] = &mut collector.interfaces[clock.interface as usize].lost;
    *lost = known.fold(0, u64::saturating_add).max(*lost);
}

/// The value of the option `code`. pcap-parser reads every one as little-endian.
fn number(options: &[PcapNGOption], code: u16, is_big: bool) -> Option<u64> {
    let bytes = options.iter().find(|option| option.code.0 == code)?.as_bytes().ok()?.iter();
    let append = |number: u64, &byte: &u8| number << 8 | u64::from(byte);
    Some(if is_big { bytes.fold(0, append) } else { bytes.rfold(0, append) })
}
