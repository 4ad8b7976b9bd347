//! The pcapng file: sections in either byte order, each with its interfaces and their clocks.

use pcap_parser::traits::PcapNGPacketBlock;
use pcap_parser::{
    EPB_MAGIC, IDB_MAGIC, InterfaceDescriptionBlock, SHB_MAGIC, SPB_MAGIC,
    parse_enhancedpacketblock_be, parse_enhancedpacketblock_le, parse_interfacedescriptionblock_be,
    parse_interfacedescriptionblock_le, parse_unknownblock_be, parse_unknownblock_le,
};

use super::collector::{CaptureCause, Collector};
use super::stream::{Extent, RecordStream};
use crate::error::Result;
use crate::packets::SECOND;

pub(super) const MAGIC: &[u8] = b"\n\r\r\n";
const OBSOLETE_PACKET: u32 = 2;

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
    let interface = collector.add_interface(block.linktype.0 as u16, name)?;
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
    collector.add_packet(clock.interface, time, packet.origlen, packet.packet_data())
}
