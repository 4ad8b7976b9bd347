//! Chooses the size column and the time column, where names or values leave no doubt.

use super::profile::Profile;
use crate::trace::text::names;

const CODING_ORDER: &str = "since frames are sent in the order in which they are decoded";

/// The columns that could hold something, and why the first was chosen if one was.
pub(super) struct Guess {
    pub(super) candidates: Vec<usize>,
    pub(super) reason: Option<&'static str>,
    /// Whether that reason is only that no other column would do.
    pub(super) is_weak: bool,
}

impl Guess {
    fn open(candidates: Vec<usize>) -> Self {
        Self { candidates, reason: None, is_weak: false }
    }

    fn if_alone(candidates: Vec<usize>, reason: &'static str) -> Self {
        Self { reason: (candidates.len() == 1).then_some(reason), ..Self::open(candidates) }
    }

    fn preferring(column: usize, mut candidates: Vec<usize>, reason: &'static str) -> Self {
        candidates.retain(|&other| other != column);
        candidates.insert(0, column);
        Self { reason: Some(reason), ..Self::open(candidates) }
    }

    pub(super) fn column(&self) -> Option<usize> {
        self.reason.map(|_| self.candidates[0])
    }
}

fn those(profiles: &[Profile], test: &dyn Fn(&Profile) -> bool) -> Vec<usize> {
    (0..profiles.len()).filter(|&index| test(&profiles[index])).collect()
}

pub(super) fn size(profiles: &[Profile]) -> Guess {
    if profiles.len() == 1 {
        return Guess::if_alone(vec![0], "the only one");
    }
    let named = those(profiles, &|column| names::is_size(&column.name));
    if !named.is_empty() {
        return Guess::if_alone(named, "by its name");
    }
    let candidates =
        those(profiles, &|column| column.whole && !column.counter && !names::is_time(&column.name));
    match candidates[..] {
        [] => Guess::open(those(profiles, &|column| column.numbers)),
        // A name that does not say "size" says that it may be something else.
        [only] if !profiles[only].name.is_empty() => Guess::open(candidates),
        _ => {
            let reason = "the only one with whole numbers that do not count rows";
            Guess { is_weak: true, ..Guess::if_alone(candidates, reason) }
        }
    }
}

/// What to try where no column looks like times.
pub(super) fn missing_time_hint(profiles: &[Profile]) -> &'static str {
    match profiles {
        [only] if only.rising && only.name.is_empty() => {
            " For a Mahimahi trace, set the format to mahimahi."
        }
        _ if profiles.iter().any(|column| column.is_unavailable) => {
            " Where ffprobe prints N/A, ask it for dts_time, or take one frame a slot."
        }
        _ => "",
    }
}

pub(super) fn time(profiles: &[Profile], size: Option<usize>) -> Guess {
    let besides_size = |test: &dyn Fn(&Profile) -> bool| {
        let mut columns = those(profiles, &|column| {
            test(column) && !column.gaps && !names::is_length_of_time(&column.name)
        });
        columns.retain(|&column| Some(column) != size);
        columns
    };
    let clocks = besides_size(&|column| column.clocks);
    let named = besides_size(&|column| {
        names::is_time(&column.name) && (column.numbers || column.is_dates() && clocks.is_empty())
    });
    // With B-frames, the times at which frames are shown are not those at which they are sent.
    let is_dts = |&&column: &&usize| {
        let Profile { name, has_holes, .. } = &profiles[column];
        names::is_dts(name) && !has_holes && !name.starts_with("pkt_")
    };
    if let Some(&dts) = named.iter().find(is_dts).filter(|_| named.len() > 1) {
        return Guess::preferring(dts, named, CODING_ORDER);
    }
    match (named.len(), clocks.len()) {
        (1, 0) => return Guess::if_alone(named, "by its name"),
        (0, 1..) => return Guess::if_alone(clocks, "the only one with times of day"),
        (1.., _) => {
            return Guess { reason: Some("the first with such a name"), ..Guess::open(named) };
        }
        (0, 0) => {}
    }
    let rising =
        |column: &Profile| column.days || column.numbers && column.rising && !column.counter;
    let plainly = besides_size(&|column| {
        rising(column) && column.name.is_empty() && (!column.whole || column.epoch.is_some())
    });
    if profiles[0].is_ffprobe_section && plainly.len() > 1 {
        // ffprobe prints pts_time and then dts_time.
        let [pts, dts] = [plainly[0], plainly[1]];
        return match profiles[dts].falls < profiles[pts].falls && !profiles[dts].has_holes {
            true => Guess::preferring(dts, plainly, CODING_ORDER),
            false => Guess::preferring(pts, plainly, "the first of ffprobe's times"),
        };
    }
    if !plainly.is_empty() {
        return Guess::if_alone(plainly, "the only one that rises like a clock");
    }
    let mut gaps =
        those(profiles, &|column| names::is_gap(&column.name) && (column.numbers || column.clocks));
    gaps.retain(|&column| Some(column) != size);
    if !gaps.is_empty() {
        return Guess::if_alone(gaps, "whose name says that they are the gaps between packets");
    }
    let otherwise = besides_size(&|column| {
        column.name.is_empty() && column.mark.is_some() && column.ordered_otherwise
    });
    match otherwise[..] {
        [_] => Guess::if_alone(otherwise, "the only one that runs like a clock"),
        _ => Guess::open(besides_size(&|column| {
            rising(column) || column.mark.is_some() && column.ordered_otherwise
        })),
    }
}
