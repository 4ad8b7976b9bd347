//! A timeline's packets as a device meets them.

use std::ops::RangeInclusive;

use gtbr_core::limits::Limit;

use super::simulation::{Arrival, BIT, Tokens};
use crate::device::Framing;
use crate::error::Result;
use crate::packets::{SECOND, Timeline, in_seconds, span};
use crate::series::{Envelope, Series};

static SECONDS: Limit =
    Limit::new(4_000_000_000, "seconds from the first packet to the last", "Check the time unit.");

/// From above the usual MTU with a link header and two VLAN tags, to the most that Linux offloads.
const OFFLOADED: RangeInclusive<u64> = 1529..=512 * 1024;

/// The stretch of packets that draws a bucket down furthest.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Busiest {
    /// How far below its rim the stretch leaves the bucket.
    pub(super) drawn: u128,
    /// From its first packet to its last.
    pub(super) nanoseconds: u64,
}

impl Timeline {
    /// Refuses sizes and times that no device can be run on.
    pub(super) fn ensure_timed_bytes(&self) -> Result<()> {
        self.provenance.require_bytes()?;
        Ok(SECONDS.check(span(&self.packets) / SECOND as u64)?)
    }

    /// An empty plot, as long as the timeline.
    pub(super) fn envelope(&self) -> Envelope {
        Envelope::new(span(&self.packets) + 1)
    }

    pub(super) fn arrivals(&self) -> impl Iterator<Item = Arrival> {
        let (unit, is_capture) = (self.provenance.unit.bits(), self.provenance.is_capture);
        self.packets.iter().map(move |packet| Arrival {
            time: self.elapsed(packet),
            bits: packet.size * unit,
            link_bits: 8 * u64::from(packet.link_bytes),
            is_offloaded: is_capture && OFFLOADED.contains(&packet.size),
        })
    }

    /// Lets every packet pay at once, however deep in debt that puts the bucket.
    pub(super) fn busiest(&self, mut tokens: Tokens, framing: Framing, counts_ip: bool) -> Busiest {
        let (mut busiest, mut start) = (Busiest::default(), 0);
        for packet in self.arrivals() {
            if tokens.drawn(packet.time) == 0 {
                start = packet.time;
            }
            tokens.take(packet.time, u128::from(framing.cost(packet.counted(counts_ip))) * BIT);
            let drawn = tokens.drawn(packet.time);
            if drawn > busiest.drawn {
                busiest = Busiest { drawn, nanoseconds: packet.time - start };
            }
        }
        busiest
    }
}

pub(super) fn against_seconds(envelope: Envelope) -> Series {
    let mut series = envelope.finish();
    series.x.iter_mut().for_each(|x| *x = in_seconds(*x));
    series
}
