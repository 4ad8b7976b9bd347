//! Puts packets in slots, and undoes the rounding that would put a frame in the wrong one.

use gtbr_core::limits;

use super::flow::{Flow, SlottedRow};
use crate::error::Result;
use crate::memory;
use crate::packets::{ASSUMES_SECONDS, SECOND, TimedRow, Timeline, span};
use crate::phrase::Count;
use crate::quantity::SlotLength;
use crate::trace::{RowOptions, Trace};

/// Slots of `over` / `under` nanoseconds each.
#[derive(Clone, Copy)]
struct SlotGrid {
    over: u128,
    under: u128,
}

impl SlotGrid {
    /// The slot that `nanoseconds` fall in, and how far into it, in `under`ths of a nanosecond.
    fn locate(self, nanoseconds: u64) -> (u128, u128) {
        let scaled = u128::from(nanoseconds) * self.under;
        let slot = scaled / self.over;
        (slot, scaled - slot * self.over)
    }

    /// The slot that starts less than `step` nanoseconds from `nanoseconds`, if one does.
    fn starting_near(self, nanoseconds: u64, step: u64) -> Option<u128> {
        let ((slot, into), step) = (self.locate(nanoseconds), u128::from(step) * self.under);
        if into < step { Some(slot) } else { (self.over - into < step).then_some(slot + 1) }
    }

    fn to_f64(self) -> f64 {
        self.over as f64 / self.under as f64
    }
}

/// How finely a file writes its times: to so many places, or so many significant digits.
struct Precision {
    /// The power of ten, in nanoseconds, that divides every time.
    finest: u32,
    digits: u32,
}

impl Precision {
    fn of(packets: &[TimedRow]) -> Self {
        let mut precision = Self { finest: 9, digits: 1 };
        for time in packets.iter().map(|packet| packet.time.unsigned_abs()).filter(|&it| it > 0) {
            let zeros = (1..).take_while(|&power| time.is_multiple_of(10_u64.pow(power))).count();
            precision.finest = precision.finest.min(zeros as u32);
            precision.digits = precision.digits.max(time.ilog10() + 1 - zeros as u32);
        }
        precision
    }

    /// The nanoseconds that the last written digit of `time` stands for.
    fn step(&self, time: i64) -> u64 {
        let length = time.unsigned_abs().checked_ilog10().map_or(0, |power| power + 1);
        10_u64.pow(self.finest.max(length.saturating_sub(self.digits)))
    }
}

impl Trace {
    /// Reads the sizes alone, and puts each row in a slot of its own.
    ///
    /// # Errors
    ///
    /// As [`packets`](Self::packets), but the times do not matter.
    pub fn row_by_row(&self, options: &RowOptions) -> Result<Flow> {
        let selection = self.select(options, false)?;
        selection.total_and_max()?;
        let in_slot =
            |(slot, TimedRow { line, size, .. })| SlottedRow { slot: slot as u32, line, size };
        let rows = selection.rows.into_iter().enumerate().map(in_slot).collect();
        Ok(Flow::new(rows, selection.provenance, None))
    }
}

impl Timeline {
    /// Puts the packets in slots of the length `slot`, from the earliest.
    ///
    /// # Errors
    ///
    /// If that makes more slots than the limit.
    pub fn in_slots(&self, slot: SlotLength) -> Result<Flow> {
        let (over, under) = slot.0.parts();
        let length = SlotGrid { over: over * SECOND as u128, under };
        let span = span(&self.packets);
        limits::TRACE_SLOTS.check(length.locate(span).0 + 1)?;

        let in_slot = |packet: &TimedRow| SlottedRow {
            slot: length.locate(self.elapsed(packet)).0 as u32,
            line: packet.line,
            size: packet.size,
        };
        let mut rows = memory::with_capacity(self.packets.len())?;
        rows.extend(self.packets.iter().map(in_slot));
        let mut provenance = self.provenance.clone();
        provenance.remarks.note("Slot 0 starts at the earliest time.");
        let moved = self.undo_rounding(&mut rows, length);
        if moved > 0 {
            limits::TRACE_SLOTS.check(u64::from(rows[rows.len() - 1].slot) + 1)?;
            provenance.remarks.note(format!(
                "The times are rounded from the starts of slots, and were read as those starts. \
                 That moved {} to another slot.",
                Count(moved, provenance.row_noun())
            ));
        }
        // A row every second or so, in slots no shorter, is just what whole seconds look like.
        let suits_seconds = over >= under && span / self.summary.rows < 10 * SECOND as u64;
        if provenance.assumes_seconds && !suits_seconds {
            provenance.remarks.warn(ASSUMES_SECONDS);
        }
        Ok(Flow::new(rows, provenance, Some(slot.0)))
    }

    /// Moves a frame written as 0.033333 s into the slot that starts at 1/30 s, and counts those moved.
    fn undo_rounding(&self, rows: &mut [SlottedRow], length: SlotGrid) -> u64 {
        if self.provenance.is_capture {
            return 0;
        }
        let precision = Precision::of(&self.packets);
        let ends = [self.packets[0], self.packets[rows.len() - 1]];
        let coarsest = precision.step(ends[0].time).max(precision.step(ends[1].time));
        if length.over.is_multiple_of(u128::from(coarsest) * length.under) {
            return 0;
        }
        let by_gaps = self.provenance.from_gaps.then(|| self.whole_gaps(length, coarsest));
        let slots = by_gaps.flatten().or_else(|| self.near_starts(rows, length, &precision));
        let (mut moved, mut latest) = (0, 0);
        for (row, slot) in rows.iter_mut().zip(slots.unwrap_or_default()) {
            latest = slot.max(latest);
            moved += u64::from(row.slot != latest);
            row.slot = latest;
        }
        moved
    }

    /// The slots, if every gap is a whole number of slots but for its rounding to `step`.
    fn whole_gaps(&self, length: SlotGrid, step: u64) -> Option<Vec<u32>> {
        if 8.0 * step as f64 > length.to_f64() {
            return None;
        }
        let mut slots = vec![0_u32];
        for pair in self.packets.windows(2) {
            let gap = length.starting_near(span(pair), step)?;
            slots.push(slots[slots.len() - 1].checked_add(gap as u32)?);
        }
        Some(slots)
    }

    /// The slots, if far more times lie at the start of one than chance would put there.
    fn near_starts(
        &self,
        rows: &[SlottedRow],
        length: SlotGrid,
        precision: &Precision,
    ) -> Option<Vec<u32>> {
        let (mut near, mut by_chance) = (0, 0.0);
        let mut slots = Vec::with_capacity(rows.len());
        for (packet, row) in self.packets.iter().zip(rows) {
            let step = precision.step(packet.time).max(precision.step(self.packets[0].time));
            let start = length.starting_near(self.elapsed(packet), step);
            if self.elapsed(packet) > 0 {
                near += usize::from(start.is_some());
                by_chance += 2.0 * step as f64 / length.to_f64();
            }
            slots.push(start.map_or(row.slot, |slot| slot as u32));
        }
        let busy = rows.chunk_by(|a, b| a.slot == b.slot).count();
        // Chernoff's bound on the probability that so many are near by accident.
        let accident = (std::f64::consts::E * by_chance / near as f64).powi(near as i32);
        (8 * near >= busy && accident < 0.03).then_some(slots)
    }
}
