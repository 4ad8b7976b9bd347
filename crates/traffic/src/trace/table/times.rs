//! Reads the time column, and says what speaks against the way it was read.

use super::profile::Profile;
use super::read::TextTable;
use super::trend;
use super::values::Cells;
use super::video::Untimed;
use crate::error::Result;
use crate::packets::{Provenance, Remarks, SECOND};
use crate::trace::options::RowOptions;
use crate::trace::text::cause::AtLine;
use crate::trace::text::names;

impl TextTable {
    /// The time of each of `cells`, in nanoseconds.
    pub(super) fn times(
        &self,
        column: usize,
        label: &str,
        cells: &mut Cells,
        days: &Cells,
        options: &RowOptions,
        provenance: &mut Provenance,
    ) -> Result<Vec<i64>> {
        let (profile, chosen) = (&self.profiles[column], options.tick.map(|tick| tick.0));
        let remarks = &mut provenance.remarks;
        if self.grid.meaning.is_none() || chosen.is_some() {
            remarks.note(format!("The times are in {label}. {}", profile.time_reading(chosen)));
        }
        if provenance.from_gaps {
            cells.start_gaps(if profile.is_dates() { "0:00:00" } else { "0" });
        }
        let mut times = if profile.is_dates() {
            cells.dates(&days.texts, remarks)?
        } else {
            let tick = chosen.map_or_else(|| profile.unchosen_tick(label), Ok)?;
            let untimed = Untimed::cover(cells);
            let mut times = cells.numeric_times(tick, provenance.from_gaps, remarks)?;
            let is_video = self.video.lists_packets
                || names::is_dts(&profile.name)
                || self.grid.meaning.is_some();
            untimed.place(&mut times, is_video, remarks);
            if chosen.is_none() {
                self.doubt_unit(column, label, remarks);
                provenance.assumes_seconds = !profile.states_tick()
                    && cells.are_whole()
                    && times.iter().any(|&it| it != times[0]);
            }
            times
        };
        if provenance.from_gaps {
            cells.add_up(&mut times)?;
            self.describe_gaps(column, remarks);
        } else if options.time_kind.is_none() {
            remarks.warnings.extend(self.doubt_clock(column, label, &times, &cells.lines));
        }
        Ok(times)
    }

    fn doubt_unit(&self, column: usize, label: &str, remarks: &mut Remarks) {
        let name = &self.grid.names[column];
        if names::has_factor(name) && names::tick(name).is_none() {
            remarks.warn(format!(
                "The name of {label} seems to hold a factor, which was not applied to the times. \
                 Choose their time unit, such as 100ns."
            ));
        }
    }

    fn describe_gaps(&self, column: usize, remarks: &mut Remarks) {
        remarks.note("Each is the gap since the row above, so they were added up.");
        let skips_frames = self.profiles.iter().any(Profile::skips_frames);
        if names::is_partial_gap(&self.grid.names[column], skips_frames) {
            remarks.warn(
                "Wireshark counts these gaps from packets that may not be the row above, \
                 so their sum may be wrong. Export frame.time_relative instead.",
            );
        }
    }

    fn doubt_clock(
        &self,
        column: usize,
        label: &str,
        times: &[i64],
        lines: &[u32],
    ) -> Option<String> {
        let doubt = if names::is_gap(&self.grid.names[column]) && !self.profiles[column].days {
            "have the name of gaps between packets, but they advance from row to row"
        } else if trend::look_like_gaps(times) {
            "do not advance from row to row, so they may be gaps between packets"
        } else {
            let row = trend::restart(times)?;
            let is_midnight = times[row].abs_diff(times[row - 1]).abs_diff(86_400 * SECOND as u64)
                < 3600 * SECOND as u64;
            return Some(format!(
                "{}: the time jumps by most of the trace's length, and the rows were put in order \
                 as they stand. If the clock started again there{}, mend the times or cut the file.",
                AtLine(lines[row]),
                if is_midnight { ", as at midnight" } else { "" },
            ));
        };
        Some(format!(
            "The times in {label} {doubt}. They were read as a clock. \
             Set the times to gaps or to clock to say which they are."
        ))
    }
}
