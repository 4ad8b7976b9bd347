//! A trace as amounts in slots. Idle slots take neither memory nor time.

use gtbr_core::limits::Grouped;
use serde::{Deserialize, Serialize};

use crate::error::Result;
use crate::packets::Provenance;
use crate::phrase::Count;
use crate::quantity::{Ratio, SizeUnit, duration};
use crate::series::{Envelope, Series};

/// One row of a trace, in its slot.
#[derive(Debug, Clone, Copy)]
pub(super) struct SlottedRow {
    pub(super) slot: u32,
    pub(super) line: u32,
    pub(super) size: u64,
}

/// The packets of a [`Trace`](crate::Trace), each in its slot.
#[derive(Debug, Clone)]
pub struct Flow {
    /// In order of time, and never empty.
    pub(super) packets: Vec<SlottedRow>,
    pub(super) provenance: Provenance,
    pub(super) slot_seconds: Option<Ratio>,
    pub(super) summary: Summary,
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
    /// Sentences on the guesses that could change a result.
    #[serde(default)]
    pub warnings: Vec<String>,
}

impl Flow {
    /// The sum of the sizes must be within its limit.
    pub(super) fn new(
        packets: Vec<SlottedRow>,
        mut provenance: Provenance,
        slot_seconds: Option<Ratio>,
    ) -> Self {
        let (rows, total) = (packets.len() as u64, packets.iter().map(|packet| packet.size).sum());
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
            "{}, {binning}: {} in all, and {} in the largest {}.",
            Count(rows, provenance.row_noun()),
            provenance.count(total),
            Grouped(max),
            provenance.row_noun(),
        );
        let remarks = std::mem::take(&mut provenance.remarks);
        let summary = Summary {
            rows,
            slots,
            total,
            max,
            max_per_slot,
            unit: provenance.unit,
            slot_seconds: slot_seconds.map(Ratio::to_f64),
            amounts: amounts.finish(),
            description,
            notes: remarks.notes,
            warnings: remarks.warnings,
        };
        Self { packets, provenance, slot_seconds, summary }
    }

    /// The flow in figures.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }

    /// Each size in bytes, from the smallest, with the number of rows that have it.
    ///
    /// Sizes in bits are rounded up.
    ///
    /// # Errors
    ///
    /// If the file counts its sizes in kilobytes or another unit that hides the bytes.
    pub fn size_counts(&self) -> Result<Vec<(u64, u64)>> {
        self.provenance.require_bytes()?;
        let mut sizes: Vec<u64> =
            self.packets.iter().map(|packet| self.provenance.bytes(packet.size)).collect();
        sizes.sort_unstable();
        Ok(sizes.chunk_by(u64::eq).map(|run| (run[0], run.len() as u64)).collect())
    }

    pub(super) fn count(&self, amount: u64) -> Count {
        self.provenance.count(amount)
    }

    /// "125 bytes a slot (1,000,000 bit/s)".
    pub(super) fn describe_rate(&self, rate: Ratio) -> String {
        let unit = self.summary.unit;
        let per_second =
            self.slot_seconds.filter(|_| !self.provenance.is_scaled).and_then(|seconds| {
                let (over, under) = seconds.parts();
                rate.times(Ratio::new(under * u128::from(unit.bits()), over)?)
            });
        let per_second = per_second.map(|bits| format!(" ({bits} bit/s)")).unwrap_or_default();
        format!("{rate} {}s a slot{per_second}", self.provenance.size_noun())
    }
}

/// A slot with at least one packet.
#[derive(Debug, Clone, Copy)]
pub(super) struct BusySlot<'a> {
    pub(super) slot: u64,
    pub(super) amount: u64,
    pub(super) packets: &'a [SlottedRow],
}

pub(super) fn busy_slots(packets: &[SlottedRow]) -> impl DoubleEndedIterator<Item = BusySlot<'_>> {
    packets.chunk_by(|a, b| a.slot == b.slot).map(|packets| BusySlot {
        slot: packets[0].slot.into(),
        amount: packets.iter().map(|packet| packet.size).sum(),
        packets,
    })
}
