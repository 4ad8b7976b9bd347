//! Keeps some of a capture's packets, and says what could mislead about them.

use std::collections::HashSet;

use gtbr_core::limits::Grouped;

use super::collector::{CapturedPacket, Interface};
use super::headers::{Conversation, Heading, LinkLayer, Protocol, Tap};
use super::table::{Capture, INTERFACE, SIZE, SIZE_READING, SOURCE, SOURCE_PORT, TIME};
use crate::error::Result;
use crate::memory;
use crate::packets::{Provenance, Remarks, Selection, TimedRow};
use crate::phrase::Count;
use crate::quantity::{SizeUnit, TimeUnit};
use crate::trace::filter::Filters;
use crate::trace::options::{RowOptions, TimeKind};
use crate::trace::ways::{Direction, TWO_WAY, Ways};

/// An MTU of 1,500 bytes, with room for a link header and two VLAN tags.
const LONGEST_FRAME: u32 = 1528;

impl Capture {
    pub(in crate::trace) fn select(
        &self,
        options: &RowOptions,
        filters: &Filters,
    ) -> Result<Selection> {
        let (mut rows, mut counts) = (Vec::new(), vec![0; self.conversations.len()]);
        for (line, packet) in self.kept(filters) {
            let (size, link_bytes) = (packet.size.into(), packet.link_bytes().into());
            memory::push(
                &mut rows,
                TimedRow { time: packet.time, size, line, link_bytes },
                self.packets.len(),
            )?;
            counts[packet.conversation()] += 1;
        }

        let mut remarks = Remarks::default();
        remarks.note(SIZE_READING);
        if self.has_checksums {
            remarks.note("The file says that its frames end in a checksum. A shaper never sees that, so it is not counted.");
        }
        let packets = Count(self.packets.len() as u64, "packet");
        if self.is_cut {
            remarks.warn(format!("The file is cut off after {packets}, and the rest is missing."));
        }
        remarks.notes.extend(filters.note(rows.len(), packets));
        if !self.senders(&counts).is_empty() {
            remarks.warn(TWO_WAY);
        }
        if filters.columns.iter().any(|column| (SOURCE..INTERFACE).contains(column)) {
            remarks.warnings.extend(self.unreadable_warning());
        }
        self.describe_taps(&counts, &mut remarks);
        remarks.warnings.extend(offload_warning(&rows));
        if contradicts_capture(options) {
            remarks
                .warn("A capture states its own columns and units, so those chosen were not used.");
        }
        let provenance =
            Provenance { is_capture: true, ..Provenance::new(SizeUnit::Bytes, remarks) };
        Ok(Selection { rows, provenance })
    }

    pub(in crate::trace) fn directions(&self, filters: &Filters) -> Vec<Direction> {
        let mut counts = vec![0; self.conversations.len()];
        self.kept(filters).for_each(|(_, packet)| counts[packet.conversation()] += 1);
        self.senders(&counts)
    }

    /// The packets that `filters` keep, each with its number.
    fn kept(&self, filters: &Filters) -> impl Iterator<Item = (u32, &CapturedPacket)> {
        let (own, shared) =
            filters.columns.split_at(filters.columns.partition_point(|&it| it <= SIZE));
        let keep = |conversation: &Conversation, column| {
            // The file's own name for an interface, such as "any", covers all that are under it.
            let in_file = &self.interfaces[self.tap(conversation).interface as usize].name;
            match column == INTERFACE && filters.mention(column, in_file) {
                true => filters.keep(column, in_file),
                false => filters.keep(column, &self.shared_cell(conversation, column)),
            }
        };
        let is_kept = |conversation| shared.iter().all(|&column| keep(conversation, column));
        let kept: Vec<bool> = self.conversations.iter().map(is_kept).collect();
        (1..).zip(&self.packets).filter(move |(_, packet)| {
            kept[packet.conversation()]
                && own.iter().all(|&it| filters.keep(it, &self.cell(packet, it)))
        })
    }

    fn tap(&self, conversation: &Conversation) -> Tap {
        self.taps[conversation.tap as usize]
    }

    /// The conversations that have packets, by the `counts` of all.
    fn busy(&self, counts: &[u32]) -> impl Iterator<Item = (&Conversation, u64)> {
        self.conversations.iter().zip(counts.iter().map(|&it| it.into())).filter(|&(_, it)| it > 0)
    }

    fn senders(&self, counts: &[u32]) -> Vec<Direction> {
        let (mut by_address, mut by_port) = (Ways::new(), Ways::new());
        for (&Conversation { addresses, ports, .. }, packets) in self.busy(counts) {
            by_address.add(addresses, packets);
            // A machine that talks to itself has only the ports to tell its two ends apart.
            if let Some(ports) = ports.filter(|_| addresses[0] == addresses[1]) {
                by_port.add(ports, packets);
            }
        }
        let addresses = by_address.senders().into_iter().map(|(it, n)| (SOURCE, it.to_string(), n));
        let ports = by_port.senders().into_iter().map(|(it, n)| (SOURCE_PORT, it.to_string(), n));
        addresses.chain(ports).collect()
    }

    fn describe_taps(&self, counts: &[u32], remarks: &mut Remarks) {
        let mut is_used = vec![false; self.taps.len()];
        self.busy(counts).for_each(|(conversation, _)| is_used[conversation.tap as usize] = true);
        let taps =
            || self.taps.iter().zip(&is_used).filter_map(|(&tap, &used)| used.then_some(tap));
        let interface = |tap: Tap| &self.interfaces[tap.interface as usize];

        let is_cooked = |&tap: &Tap| matches!(interface(tap).link, LinkLayer::Cooked { .. });
        let has = |heading| taps().filter(is_cooked).any(|tap| tap.heading == Some(heading));
        let names: HashSet<String> = taps().map(|tap| self.interface_name(tap)).collect();
        let is_one_known = names.len() == 1 && taps().all(|tap| tap.index.is_some());
        if has(Heading::In) && has(Heading::Out) && !is_one_known {
            remarks.warn(
                "This capture has packets that came in and packets that went out, on any interface. \
                 One that the machine forwarded is in it twice. Keep one copy with the filter \
                 direction=out or direction=in.",
            );
        } else if names.len() > 1 {
            remarks.warn(format!(
                "The packets come from {}, and one that crossed two of them counts twice. \
                 Filter them by their interface.",
                Count(names.len() as u64, "interface")
            ));
        }

        let mut is_used = vec![false; self.interfaces.len()];
        taps().for_each(|tap| is_used[tap.interface as usize] = true);
        let used = self.interfaces.iter().zip(is_used).filter_map(|(it, used)| used.then_some(it));
        describe_interfaces(&used.collect::<Vec<_>>(), remarks);
    }

    fn unreadable_warning(&self) -> Option<String> {
        let is_unreadable = |packet: &&CapturedPacket| {
            self.conversations[packet.conversation()].protocol == Protocol::Unknown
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
    let lost = used.iter().map(|it| it.lost[0].max(it.lost[1])).fold(0, u64::saturating_add);
    if lost > 0 {
        remarks.warn(format!(
            "The file says that the capture lost {}, so the real traffic was heavier than this. \
             Capture again with a larger buffer (-B), or keep only the headers (-s 128).",
            Count(lost, "packet")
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
