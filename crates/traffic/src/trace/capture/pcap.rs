//! The classic pcap file: one header, and then the packets.

use pcap_parser::{
    parse_pcap_frame, parse_pcap_frame_be, parse_pcap_frame_modified, parse_pcap_header,
};

use super::collector::{Collector, PacketRecord};
use super::stream::{Extent, RecordStream};
use crate::error::Result;
use crate::packets::SECOND;

/// In microseconds and in nanoseconds, in both byte orders, and with Kuznetzov's longer records.
pub(super) const MAGIC: [&[u8]; 5] = [
    b"\xd4\xc3\xb2\xa1",
    b"\xa1\xb2\xc3\xd4",
    b"\x4d\x3c\xb2\xa1",
    b"\xa1\xb2\x3c\x4d",
    b"\x34\xcd\xb2\xa1",
];

pub(super) fn read(stream: &mut RecordStream, collector: &mut Collector) -> Result<()> {
    let first = stream.next(&mut |bytes| Extent::of(bytes, parse_pcap_header(bytes)))?;
    let Some(record) = collector.accept(first)? else { return Ok(()) };
    let (_, header) = parse_pcap_header(record).map_err(|_| collector.damaged())?;
    let parse = match () {
        () if header.is_modified_format() => parse_pcap_frame_modified,
        () if header.is_bigendian() => parse_pcap_frame_be,
        () => parse_pcap_frame,
    };
    let tick = if header.is_nanosecond_precision() { 1 } else { 1000 };
    // One bit of the link type's upper half says that its top four count 16-bit words of checksum.
    let link = header.network.0 as u32;
    let checksum = if link & 0x0400_0000 == 0 { 0 } else { 2 * (link >> 28) };
    let interface = collector.add_interface(link as u16, None, checksum)?;

    let mut measure = |bytes: &[u8]| Extent::of(bytes, parse(bytes));
    while let Some(record) = collector.accept(stream.next(&mut measure)?)? {
        let (_, packet) = parse(record).map_err(|_| collector.damaged())?;
        let fraction = i64::from(packet.ts_usec) * tick;
        // Nothing else in the format shows that the reader has lost its place.
        if fraction > SECOND || (packet.ts_sec, fraction, packet.origlen) == (0, 0, 0) {
            return Err(collector.damaged());
        }
        let time = i64::from(packet.ts_sec) * SECOND + fraction;
        let (size, kept) = (packet.origlen, packet.data);
        collector.add_packet(PacketRecord {
            interface,
            time,
            size,
            kept,
            heading: None,
            checksum: None,
        })?;
    }
    Ok(())
}
