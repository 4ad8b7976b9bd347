//! A packet capture, as a table with a fixed set of columns.

use std::io::Read;

use gtbr_core::limits::Grouped;

use super::collector::{CaptureCause, CapturedPacket, Collector, Interface};
use super::headers::{Conversation, LinkLayer, Protocol};
use super::stream::RecordStream;
use super::{pcap, pcapng};
use crate::error::Result;
use crate::packets::{Provenance, Remarks, SECOND, Selection, TimedRow};
use crate::phrase::Count;
use crate::quantity::{SizeUnit, TimeUnit};
use crate::trace::census::{Census, tally};
use crate::trace::filter::Filters;
use crate::trace::formats::Format;
use crate::trace::options::{RowOptions, TimeKind};
use crate::trace::preview::{Column, PREVIEW_ROWS, Preview, Row};
use crate::trace::skipped::Skipped;

const COLUMNS: [&str; 8] = [
    "time",
    "size",
    "source",
    "destination",
    "protocol",
    "source_port",
    "destination_port",
    "interface",
];
const TIME: usize = 0;
const SIZE: usize = 1;
const INTERFACE: usize = 7;
const SIZE_READING: &str = "A packet's size is its length on the wire, in bytes.";
/// An MTU of 1,500 bytes, with room for a link header and two VLAN tags.
const LONGEST_FRAME: u32 = 1528;

pub(in crate::trace) fn is_capture(start: &[u8]) -> bool {
    start == pcapng::MAGIC || pcap::MAGIC.contains(&start)
}

#[derive(Debug, Clone)]
pub(in crate::trace) struct Capture {
    /// In the file's order, and never empty.
    packets: Vec<CapturedPacket>,
    conversations: Vec<Conversation>,
    interfaces: Vec<Interface>,
    is_cut: bool,
    is_two_way: bool,
}

impl Capture {
    /// Reads the file that starts with `magic` and goes on in `rest`.
    pub(in crate::trace) fn read(magic: Vec<u8>, rest: &mut dyn Read) -> Result<(Self, Preview)> {
        let (kind, read): (_, fn(&mut RecordStream, &mut Collector) -> _) =
            if magic == pcapng::MAGIC { ("pcapng", pcapng::read) } else { ("pcap", pcap::read) };
        let mut collector = Collector::default();
        read(&mut RecordStream::new(magic, rest), &mut collector)?;
        let is_two_way = collector.is_two_way();
        let Collector { mut packets, conversations, interfaces, is_cut, .. } = collector;
        if packets.is_empty() {
            return Err(CaptureCause::Empty.into());
        }
        packets.shrink_to_fit();
        let capture = Self { packets, conversations, interfaces, is_cut, is_two_way };
        let preview = capture.preview(kind);
        Ok((capture, preview))
    }

    fn preview(&self, kind: &str) -> Preview {
        let rows = self.packets.len() as u64;
        let column =
            |(index, name)| Column::new(index, name, SizeUnit::Bytes, Some(TimeUnit::Seconds));
        let row = |(line, packet)| Row {
            line,
            cells: (0..COLUMNS.len()).map(|column| self.cell(packet, column)).collect(),
        };
        Preview {
            format: Format::Capture,
            encoding: kind.into(),
            delimiter: String::new(),
            columns: COLUMNS.into_iter().enumerate().map(column).collect(),
            first_rows: (1..).zip(&self.packets).take(PREVIEW_ROWS).map(row).collect(),
            rows,
            skipped: Skipped::default(),
            description: format!(
                "{} from {} ({kind}).",
                Count(rows, "packet"),
                Count(self.interfaces.len() as u64, "interface")
            ),
            size_column: Some(SIZE),
            size_candidates: vec![SIZE],
            size_reason: SIZE_READING.into(),
            time_column: Some(TIME),
            time_candidates: vec![TIME],
            time_reason: "The times are the capture's own, in seconds from its first packet."
                .into(),
        }
    }

    fn cell(&self, packet: &CapturedPacket, column: usize) -> String {
        match column {
            TIME => {
                let (first, second) = (self.packets[0].time, SECOND as u64);
                let sign = if packet.time < first { "-" } else { "" };
                let time = packet.time.abs_diff(first);
                let text = format!("{sign}{}.{:09}", time / second, time % second);
                text.strip_suffix("000").unwrap_or(&text).to_owned()
            }
            SIZE => packet.size.to_string(),
            _ => self.shared_cell(&self.conversations[packet.conversation as usize], column),
        }
    }

    /// A cell that all packets of `conversation` have alike.
    fn shared_cell(&self, conversation: &Conversation, column: usize) -> String {
        let Conversation { addresses, ports, protocol, interface } = conversation;
        let port = |end: usize| ports.map(|ports| ports[end].to_string()).unwrap_or_default();
        match COLUMNS[column] {
            "source" => addresses[0].to_string(),
            "destination" => addresses[1].to_string(),
            "protocol" => protocol.to_string(),
            "source_port" => port(0),
            "destination_port" => port(1),
            _ => self.interfaces[*interface as usize].name.clone(),
        }
    }

    pub(in crate::trace) fn census(&self, column: usize) -> Census {
        let mut census = Census::new();
        if column <= SIZE {
            (self.packets.iter()).for_each(|it| tally(&mut census, &self.cell(it, column), 1));
            return census;
        }
        let mut packets = vec![0; self.conversations.len()];
        self.packets.iter().for_each(|packet| packets[packet.conversation as usize] += 1);
        for (conversation, packets) in self.conversations.iter().zip(packets) {
            tally(&mut census, &self.shared_cell(conversation, column), packets);
        }
        census
    }

    pub(in crate::trace) fn select(&self, options: &RowOptions, filters: &Filters) -> Selection {
        let (own, shared) =
            filters.columns.split_at(filters.columns.partition_point(|&it| it <= SIZE));
        let is_kept = |conversation| {
            shared
                .iter()
                .all(|&column| filters.keep(column, &self.shared_cell(conversation, column)))
        };
        let kept: Vec<bool> = self.conversations.iter().map(is_kept).collect();
        let mut rows = Vec::with_capacity(if filters.is_empty() { self.packets.len() } else { 0 });
        let mut is_used = vec![false; self.interfaces.len()];
        for (line, packet) in (1..).zip(&self.packets) {
            let conversation = packet.conversation as usize;
            if kept[conversation] && own.iter().all(|&it| filters.keep(it, &self.cell(packet, it)))
            {
                rows.push(TimedRow {
                    time: packet.time,
                    size: packet.size.into(),
                    line,
                    link_bytes: 0,
                });
                is_used[self.conversations[conversation].interface as usize] = true;
            }
        }

        let mut remarks = Remarks::default();
        remarks.note(SIZE_READING);
        let packets = Count(self.packets.len() as u64, "packet");
        if self.is_cut {
            remarks.warn(format!("The file is cut off after {packets}, and the rest is missing."));
        }
        filters.remark(rows.len(), packets, self.is_two_way, &mut remarks);
        if shared.iter().any(|&column| column != INTERFACE) {
            remarks.warnings.extend(self.unreadable_warning());
        }
        let used = self.interfaces.iter().zip(is_used).filter_map(|(it, used)| used.then_some(it));
        describe_interfaces(&used.collect::<Vec<_>>(), &mut remarks);
        remarks.warnings.extend(offload_warning(&rows));
        if contradicts_capture(options) {
            remarks
                .warn("A capture states its own columns and units, so those chosen were not used.");
        }
        let provenance =
            Provenance { is_capture: true, ..Provenance::new(SizeUnit::Bytes, remarks) };
        Selection { rows, provenance }
    }

    fn unreadable_warning(&self) -> Option<String> {
        let is_unreadable = |packet: &&CapturedPacket| {
            self.conversations[packet.conversation as usize].protocol == Protocol::Unknown
        };
        let unreadable = self.packets.iter().filter(is_unreadable).count() as u64;
        (unreadable > 0).then(|| {
            format!(
                "The filter saw no addresses in {}, whose headers are cut too short or cannot be read.",
                Count(unreadable, "packet")
            )
        })
    }
}

fn describe_interfaces(used: &[&Interface], remarks: &mut Remarks) {
    if used.iter().any(|interface| interface.name != used[0].name) {
        remarks.warn(format!(
            "The packets come from {}, and one that crossed two of them counts twice. \
             Filter them by their interface.",
            Count(used.len() as u64, "interface")
        ));
    }
    match used.iter().map(|interface| interface.link).find(|&link| link != LinkLayer::Ethernet) {
        Some(LinkLayer::Cooked { length, .. }) => remarks.warn(format!(
            "This capture was made with -i any or the like, so each size has a header of {length} \
             bytes in place of Ethernet's 14. Capture on one interface for exact sizes."
        )),
        Some(LinkLayer::Other(link_type)) => remarks.warn(format!(
            "The headers of link type {link_type} are not read here. The packets have no addresses, \
             and their sizes may include a header that the capture added."
        )),
        Some(_) => remarks.note("The packets have no Ethernet header, so their sizes count none."),
        None => {}
    }
}

fn offload_warning(rows: &[TimedRow]) -> Option<String> {
    let long = rows.iter().map(|row| row.size).filter(|&size| size > LONGEST_FRAME.into());
    let longest = long.clone().max()?;
    Some(format!(
        "The capture has {} above the usual MTU, of up to {} bytes. Unless the link has jumbo \
         frames, they come from segmentation offload on the capturing host, and the wire carries \
         several smaller ones for each. Turn it off with ethtool -K DEVICE tso off gso off gro off.",
        Count(long.count() as u64, "packet"),
        Grouped(longest),
    ))
}

fn contradicts_capture(options: &RowOptions) -> bool {
    options.size_column.is_some_and(|column| column != SIZE)
        || options.time_column.is_some_and(|column| column != TIME)
        || options.size_unit.is_some_and(|unit| unit != SizeUnit::Bytes)
        || options.tick.is_some_and(|tick| tick != TimeUnit::Seconds.into())
        || options.time_kind == Some(TimeKind::Gaps)
}
