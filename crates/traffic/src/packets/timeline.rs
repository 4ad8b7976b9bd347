//! A trace as packets at their exact times, before any slot is chosen.

use gtbr_core::limits::Grouped;
use serde::{Deserialize, Serialize};

use super::selection::{Provenance, SECOND, Selection, TimedRow};
use crate::error::Result;
use crate::phrase::Count;
use crate::quantity::{Ratio, SizeUnit, duration};

pub(crate) const ASSUMES_SECONDS: &str = "The times are whole numbers with no unit, and were taken for \
    seconds. Choose their time unit to say what they count.";

/// The packets of a [`Trace`](crate::Trace), in order of time.
#[derive(Debug, Clone)]
pub struct Timeline {
    /// Never empty.
    pub(crate) packets: Vec<TimedRow>,
    pub(crate) provenance: Provenance,
    pub(crate) summary: TimelineSummary,
}

/// A [`Timeline`] in figures.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TimelineSummary {
    /// The packets.
    pub rows: u64,
    /// The sum of all sizes.
    pub total: u64,
    /// The largest size.
    pub max: u64,
    /// The unit of those two.
    pub unit: SizeUnit,
    /// The time from the first packet to the last.
    pub seconds: f64,
    /// These figures as a sentence.
    pub description: String,
    /// Sentences on how the columns were read.
    pub notes: Vec<String>,
    /// Sentences on the guesses that could change a result.
    pub warnings: Vec<String>,
}

impl Timeline {
    pub(crate) fn new(selection: Selection) -> Result<Self> {
        let noun = selection.provenance.row_noun();
        Self::counted_as(selection, noun)
    }

    /// `noun` is what its description calls a row.
    pub(crate) fn counted_as(selection: Selection, noun: &'static str) -> Result<Self> {
        let (total, max) = selection.total_and_max()?;
        let Selection { rows: mut packets, mut provenance } = selection;
        let early = packets.windows(2).filter(|pair| pair[1].time < pair[0].time).count();
        if early > 0 {
            packets.sort_unstable_by_key(|packet| (packet.time, packet.line));
            provenance.remarks.note(format!(
                "The {}s were put in order of time, which steps back at {} of them.",
                provenance.row_noun(),
                Grouped(early as u64)
            ));
        }

        let (rows, span) = (packets.len() as u64, span(&packets));
        let mut remarks = provenance.remarks.clone();
        if provenance.assumes_seconds {
            remarks.warn(ASSUMES_SECONDS);
        }
        let description = format!(
            "{} over {}: {} in all, and {} in the largest.",
            Count(rows, noun),
            time_text(span),
            provenance.count(total),
            Grouped(max),
        );
        let summary = TimelineSummary {
            rows,
            total,
            max,
            unit: provenance.unit,
            seconds: in_seconds(span as f64),
            description,
            notes: remarks.notes,
            warnings: remarks.warnings,
        };
        Ok(Self { packets, provenance, summary })
    }

    /// The timeline in figures.
    pub fn summary(&self) -> &TimelineSummary {
        &self.summary
    }

    /// The nanoseconds from the first packet to `packet`.
    pub(crate) fn elapsed(&self, packet: &TimedRow) -> u64 {
        packet.time.abs_diff(self.packets[0].time)
    }
}

/// The nanoseconds from the first of `packets` to the last.
pub(crate) fn span(packets: &[TimedRow]) -> u64 {
    packets[packets.len() - 1].time.abs_diff(packets[0].time)
}

pub(crate) fn in_seconds(nanoseconds: f64) -> f64 {
    nanoseconds / SECOND as f64
}

/// "1.5 ms".
pub(crate) fn time_text(nanoseconds: u64) -> String {
    let seconds = Ratio::new(nanoseconds.into(), SECOND as u128);
    duration(seconds.expect("both parts fit a u64"))
}
