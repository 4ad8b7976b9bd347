//! A packet capture, as a table with a fixed set of columns.

use std::io::Read;

use super::collector::{CaptureCause, CapturedPacket, Collector, Interface};
use super::headers::{Conversation, Heading, Tap};
use super::stream::RecordStream;
use super::{pcap, pcapng};
use crate::error::Result;
use crate::packets::SECOND;
use crate::phrase::Count;
use crate::quantity::{SizeUnit, TimeUnit};
use crate::trace::census::{Census, tally};
use crate::trace::formats::Format;
use crate::trace::preview::{Column, PREVIEW_ROWS, Preview, Row};
use crate::trace::skipped::Skipped;

/// The last is left out where the file does not say.
const COLUMNS: [&str; 9] = [
    "time",
    "size",
    "source",
    "destination",
    "protocol",
    "source_port",
    "destination_port",
    "interface",
    "direction",
];
pub(super) const TIME: usize = 0;
pub(super) const SIZE: usize = 1;
pub(super) const SOURCE: usize = 2;
pub(super) const SOURCE_PORT: usize = 5;
pub(super) const INTERFACE: usize = 7;
pub(super) const SIZE_READING: &str = "A packet's size is its length on the wire, in bytes.";

pub(in crate::trace) fn is_capture(start: &[u8]) -> bool {
    start == pcapng::MAGIC || pcap::MAGIC.contains(&start)
}

#[derive(Debug, Clone)]
pub(in crate::trace) struct Capture {
    /// In the file's order, and never empty.
    pub(super) packets: Vec<CapturedPacket>,
    pub(super) conversations: Vec<Conversation>,
    pub(super) taps: Vec<Tap>,
    pub(super) interfaces: Vec<Interface>,
    pub(super) is_cut: bool,
    pub(super) has_checksums: bool,
}

impl Capture {
    /// Reads the file that starts with `magic` and goes on in `rest`.
    pub(in crate::trace) fn read(magic: Vec<u8>, rest: &mut dyn Read) -> Result<(Self, Preview)> {
        let (kind, read): (_, fn(&mut RecordStream, &mut Collector) -> _) =
            if magic == pcapng::MAGIC { ("pcapng", pcapng::read) } else { ("pcap", pcap::read) };
        let mut collector = Collector::default();
        read(&mut RecordStream::new(magic, rest), &mut collector)?;
        let Collector {
            mut packets, conversations, taps, interfaces, is_cut, has_checksums, ..
        } = collector;
        if packets.is_empty() {
            return Err(CaptureCause::Empty.into());
        }
        packets.shrink_to_fit();
        let capture = Self { packets, conversations, taps, interfaces, is_cut, has_checksums };
        let preview = capture.preview(kind);
        Ok((capture, preview))
    }

    fn preview(&self, kind: &str) -> Preview {
        let rows = self.packets.len() as u64;
        let has_headings = self.taps.iter().any(|tap| tap.heading.is_some());
        let columns = COLUMNS.len() - usize::from(!has_headings);
        let column =
            |(index, name)| Column::new(index, name, SizeUnit::Bytes, Some(TimeUnit::Seconds));
        let row = |(line, packet)| Row {
            line,
            cells: (0..columns).map(|column| self.cell(packet, column)).collect(),
        };
        Preview {
            format: Format::Capture,
            encoding: kind.into(),
            delimiter: String::new(),
            columns: COLUMNS.into_iter().take(columns).enumerate().map(column).collect(),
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

    pub(super) fn cell(&self, packet: &CapturedPacket, column: usize) -> String {
        match column {
            TIME => {
                let (first, second) = (self.packets[0].time, SECOND as u64);
                let sign = if packet.time < first { "-" } else { "" };
                let time = packet.time.abs_diff(first);
                let text = format!("{sign}{}.{:09}", time / second, time % second);
                text.strip_suffix("000").unwrap_or(&text).to_owned()
            }
            SIZE => packet.size.to_string(),
            _ => self.shared_cell(&self.conversations[packet.conversation()], column),
        }
    }

    /// A cell that all packets of `conversation` have alike.
    pub(super) fn shared_cell(&self, conversation: &Conversation, column: usize) -> String {
        let Conversation { addresses, ports, protocol, tap } = conversation;
        let tap = self.taps[*tap as usize];
        let port = |end: usize| ports.map(|ports| ports[end].to_string()).unwrap_or_default();
        match COLUMNS[column] {
            "source" => addresses[0].to_string(),
            "destination" => addresses[1].to_string(),
            "protocol" => protocol.to_string(),
            "source_port" => port(0),
            "destination_port" => port(1),
            "interface" => self.interface_name(tap),
            _ => tap.heading.map_or("", |it| if it == Heading::In { "in" } else { "out" }).into(),
        }
    }

    pub(super) fn interface_name(&self, tap: Tap) -> String {
        let in_file = || self.interfaces[tap.interface as usize].name.clone();
        tap.index.map_or_else(in_file, |index| index.to_string())
    }

    pub(in crate::trace) fn census(&self, column: usize) -> Census {
        let mut census = Census::new();
        if column <= SIZE {
            (self.packets.iter()).for_each(|it| tally(&mut census, &self.cell(it, column), 1));
            return census;
        }
        let mut packets = vec![0; self.conversations.len()];
        self.packets.iter().for_each(|packet| packets[packet.conversation()] += 1);
        for (conversation, packets) in self.conversations.iter().zip(packets) {
            tally(&mut census, &self.shared_cell(conversation, column), packets);
        }
        census
    }
}
