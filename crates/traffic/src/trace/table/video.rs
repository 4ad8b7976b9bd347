//! A video's frames are sent in coding order, which with B-frames is not the order of their times.

use super::trend;
use super::values::Cells;
use crate::packets::{Remarks, TimedRow};
use crate::phrase::Count;
use crate::trace::options::TimeKind;
use crate::trace::text::names;

/// The most frames by which H.264 and H.265 let coding order and display order differ.
const MOST_REORDERED: usize = 16;

const ASK_FOR_DTS: &str = "For exact times, ask ffprobe for -show_entries packet=dts_time,size.";

/// What a table's names and first rows show of a video.
#[derive(Debug, Clone, Copy)]
pub(super) struct Video {
    /// Whether each row starts with ffprobe's word for a packet.
    pub(super) lists_packets: bool,
    /// Whether the rows are ffprobe's decoded frames, which come in display order.
    lists_frames: bool,
    /// Whether there is a B among the kinds of frame, if a column gives them.
    has_b_frames: Option<bool>,
    /// A column that tells several streams or outputs apart.
    pub(super) streams: Option<usize>,
}

impl Video {
    pub(super) fn new(names: &[String], samples: &[Vec<&str>]) -> Self {
        let all_are =
            |cells: &[&str], words: &[&str]| cells.iter().all(|cell| words.contains(cell));
        let has = |wanted: &[&str]| names.iter().any(|name| wanted.contains(&name.as_str()));
        let kinds = samples.iter().find(|cells| all_are(cells, &["I", "IDR", "P", "B", "b"]));
        let tells_apart = |(name, cells): (&String, &Vec<&str>)| {
            matches!(name.as_str(), "stream_index" | "stream" | "output")
                && has(&["qp", "pts_time", "dts_time"])
                && !all_are(cells, &cells[..1])
        };
        Self {
            streams: names.iter().zip(samples).position(tells_apart),
            lists_packets: all_are(&samples[0], &["packet"]),
            lists_frames: all_are(&samples[0], &["frame"])
                || has(&["pkt_size"])
                    && has(&["pict_type", "pts_time", "pkt_pts_time", "pkt_dts_time"]),
            has_b_frames: kinds
                .map(|cells| cells.iter().any(|cell| cell.eq_ignore_ascii_case("b"))),
        }
    }

    pub(super) fn display_order_warning(self) -> Option<String> {
        (self.lists_frames && self.has_b_frames != Some(false)).then(|| {
            "ffprobe lists frames in the order in which they are shown. B-frames are sent in \
             another, which may need a larger burst. List the packets: -show_entries packet=dts_time,size"
                .into()
        })
    }

    /// Where the times in the column `name` are when frames are shown, leaves the rows in the
    /// file's order and deals the times out to them from the earliest. At a steady frame rate,
    /// those are the decoding times.
    pub(super) fn keep_coding_order(
        self,
        rows: &mut [TimedRow],
        name: &str,
        chosen: Option<TimeKind>,
        remarks: &mut Remarks,
    ) {
        let is_stated = names::is_pts(name) || self.lists_packets;
        let is_likely = || self.has_b_frames == Some(true) || late_rows_are_small(rows);
        if names::is_dts(name) || !(is_stated || chosen.is_none() && is_likely()) {
            return;
        }
        let mut times: Vec<i64> = rows.iter().map(|row| row.time).collect();
        if !is_reordered_nearby(&times) || !is_stated && !trend::is_evenly_spaced(&times) {
            return;
        }
        let seen = "The times step back as those of a video with B-frames do";
        if chosen == Some(TimeKind::Clock) {
            return remarks.warn(format!(
                "{seen}, and the rows were sorted by them. Frames are sent in the file's order, \
                 which may need a larger burst. {ASK_FOR_DTS}"
            ));
        }
        times.sort_unstable();
        rows.iter_mut().zip(times).for_each(|(row, time)| row.time = time);
        remarks.warn(format!(
            "{seen}, so they were taken for when each frame is shown. The frames were kept in the \
             file's order, as they are sent, and given those times from the earliest. \
             {ASK_FOR_DTS} To sort the rows instead, set the times to clock."
        ));
    }
}

/// Whether the times step back, but never behind one that is far above.
fn is_reordered_nearby(times: &[i64]) -> bool {
    // The packets of a sound track may lie between the frames.
    let later = times.iter().skip(4 * MOST_REORDERED);
    let reach = times.iter().scan(i64::MIN, |latest, &time| {
        *latest = time.max(*latest);
        Some(*latest)
    });
    let (first, last) = (times[0], times[times.len() - 1]);
    !times.is_sorted() && first < last && reach.zip(later).all(|(latest, &time)| latest <= time)
}

/// Whether many rows step back in time, and are much smaller than the rest, as B-frames are.
fn late_rows_are_small(rows: &[TimedRow]) -> bool {
    let (mut late, mut late_size, mut total, mut latest) = (0, 0, 0, i64::MIN);
    for row in rows {
        if row.time < latest {
            (late, late_size) = (late + 1, late_size + u128::from(row.size));
        }
        (total, latest) = (total + u128::from(row.size), latest.max(row.time));
    }
    let all = rows.len() as u128;
    late >= 2 && 8 * late >= all && 4 * late_size * all < 3 * total * late
}

/// The first frames of a video, for which Matroska keeps no decoding time.
pub(super) struct Untimed(usize);

impl Untimed {
    /// Counts the first cells that read N/A, and gives each the first time for now.
    pub(super) fn cover(cells: &mut Cells) -> Self {
        let count = cells.texts.iter().take_while(|&&text| text == "N/A").count();
        if count > MOST_REORDERED || cells.texts.len() < count + 2 {
            return Self(0);
        }
        let first = cells.texts[count];
        cells.texts[..count].fill(first);
        Self(count)
    }

    /// Puts those frames one frame apart, before the rest.
    pub(super) fn place(self, times: &mut [i64], is_video: bool, remarks: &mut Remarks) {
        let Self(count @ 1..) = self else { return };
        let first = times[count];
        let next = times[count..].iter().take(MOST_REORDERED).filter(|&&time| time > first).min();
        let step = next.map_or(0, |next| next.saturating_sub(first));
        for (time, before) in times[..count].iter_mut().rev().zip(1..) {
            *time = first.saturating_sub(step.saturating_mul(before));
        }
        let sentence = format!(
            "The file starts with {} with no time, which went one frame apart before the rest.",
            Count(count as u64, "row")
        );
        if is_video { remarks.note(sentence) } else { remarks.warn(sentence) }
    }
}
