//! A trace as amounts in slots. Idle slots take neither memory nor time.

mod conformance;
mod curve;
mod fit;
mod series;

use gtbr_core::limits::{self, Grouped};
use serde::{Deserialize, Serialize};

pub use self::conformance::{Conformance, Violation};
pub use self::fit::{Fit, Fitted};
use self::series::Envelope;
pub use self::series::Series;
use crate::SizeUnit;
use crate::error::{Count, Result};
use crate::ratio::Ratio;
use crate::units::duration;

/// One row of a trace.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Packet {
    pub(crate) slot: u32,
    pub(crate) line: u32,
    pub(crate) size: u64,
}

/// The packets of a [`Trace`](crate::Trace), each in its slot.
#[derive(Debug, Clone)]
pub struct Flow {
    /// In order of time, and never empty.
    packets: Vec<Packet>,
    /// Whether the sizes are in kilobytes or the like, which no amount with a unit can be set against.
    is_scaled: bool,
    slot_seconds: Option<Ratio>,
    summary: Summary,
}

/// A [`Flow`] in figures.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Summary {
    /// The rows of the file that hold a size.
    pub rows: u64,
    /// The slots from the first packet to the last.
    pub slots: u64,
    /// The sum of all sizes.
    pub total: u64,
    /// The largest size in one row.
    pub max: u64,
    /// The largest amount in one slot.
    pub max_per_slot: u64,
    /// The unit of every size, rate and depth.
    pub unit: SizeUnit,
    /// The slot length, if rows were binned by time.
    pub slot_seconds: Option<f64>,
    /// The amount in each slot, against the slot.
    pub amounts: Series,
    /// These figures as a sentence.
    pub description: String,
    /// Sentences on how the columns were read.
    pub notes: Vec<String>,
}

impl Flow {
    pub(crate) fn new(
        packets: Vec<Packet>,
        unit: SizeUnit,
        is_scaled: bool,
        slot_seconds: Option<Ratio>,
        notes: Vec<String>,
    ) -> Result<Self> {
        let total: u128 = packets.iter().map(|packet| u128::from(packet.size)).sum();
        limits::TRACE_TOTAL.check(total)?;
        let (rows, total) = (packets.len() as u64, total as u64);
        let slots = packets.last().map_or(1, |last| u64::from(last.slot) + 1);
        let max = packets.iter().map(|packet| packet.size).max().unwrap_or(0);

        let (mut amounts, mut max_per_slot, mut next) = (Envelope::new(slots), 0, 0);
        for BusySlot { slot, amount, .. } in busy_slots(&packets) {
            if slot > next {
                amounts.push(next, 0.0);
                amounts.push(slot - 1, 0.0);
            }
            amounts.push(slot, amount as f64);
            (max_per_slot, next) = (max_per_slot.max(amount), slot + 1);
        }
        let binning = match slot_seconds {
            Some(seconds) => format!("in {} of {}", Count(slots, "slot"), duration(seconds)),
            None => "one a slot".into(),
        };
        let description = format!(
            "{}, {binning}: {} in all, and {} in the largest row.",
            Count(rows, "row"),
            Count(total, unit.singular()),
            Grouped(max),
        );
        let summary = Summary {
            rows,
            slots,
            total,
            max,
            max_per_slot,
            unit,
            slot_seconds: slot_seconds.map(Ratio::to_f64),
            amounts: amounts.finish(),
            description,
            notes,
        };
        Ok(Self { packets, is_scaled, slot_seconds, summary })
    }

    /// The flow in figures.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }

    /// An amount with its unit.
    fn count(&self, amount: u64) -> Count {
        Count(amount, self.summary.unit.singular())
    }

    /// "125 bytes a slot (1,000,000 bit/s)".
    fn describe_rate(&self, rate: Ratio) -> String {
        let unit = self.summary.unit;
        let per_second = self.slot_seconds.and_then(|seconds| {
            let (over, under) = seconds.parts();
            rate.times(Ratio::new(under * u128::from(unit.bits()), over)?)
        });
        let per_second = per_second.map(|bits| format!(" ({bits} bit/s)")).unwrap_or_default();
        format!("{rate} {} a slot{per_second}", unit.name())
    }
}

/// A slot with at least one packet.
#[derive(Debug, Clone, Copy)]
struct BusySlot<'a> {
    slot: u64,
    amount: u64,
    packets: &'a [Packet],
}

fn busy_slots(packets: &[Packet]) -> impl DoubleEndedIterator<Item = BusySlot<'_>> {
    packets.chunk_by(|a, b| a.slot == b.slot).map(|packets| BusySlot {
        slot: packets[0].slot.into(),
        amount: packets.iter().map(|packet| packet.size).sum(),
        packets,
    })
}
