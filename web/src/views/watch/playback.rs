//! One flow as frames, in the paper's order: tokens arrive, a packet leaves, the rest overflows.

use gtbr_core::{Regulator, Step};

use crate::format::counted;
use crate::ui::picture::{Phase, Scene};

#[derive(Debug, Clone, PartialEq)]
pub(in crate::views) struct Playback {
    regulator: Regulator,
    steps: Vec<Step>,
    /// Whether the user picks the lengths, and whether the last step still waits for its own.
    pub(super) is_picked: bool,
    is_open: bool,
}

impl Playback {
    pub(in crate::views) fn whole(regulator: Regulator, steps: Vec<Step>) -> Self {
        Self { regulator, steps, is_picked: false, is_open: false }
    }

    /// The flow of `lengths`, which conform, up to the next choice.
    pub(super) fn picked(regulator: Regulator, lengths: &[u64]) -> Self {
        let steps = regulator.send(lengths.iter().copied().chain([0])).unwrap_or_default();
        Self { is_picked: true, is_open: lengths.len() < regulator.slots(), regulator, steps }
    }

    pub(super) fn lengths(&self) -> Vec<u64> {
        let sent = self.steps.len() - usize::from(self.is_open);
        self.steps[..sent].iter().map(|step| step.length).collect()
    }

    pub(super) fn scene(&self, slot: usize, phase: Phase) -> Scene {
        Scene::new(&self.regulator, &self.lengths()).paused(slot, phase)
    }

    /// The tokens at hand for the length that is to be picked.
    pub(super) fn open_tokens(&self) -> Option<u64> {
        self.steps.last().filter(|_| self.is_open).map(|step| step.before + step.increment)
    }

    pub(super) fn last_frame(&self) -> usize {
        3 * self.steps.len() - if self.is_open { 2 } else { 0 }
    }

    pub(super) fn caption(&self, slot: usize, phase: Phase) -> String {
        let Step { before, increment, length, wasted, after, .. } = self.steps[slot];
        let tokens = |count| counted(count, "token");
        let story = match (phase, self.regulator.depths().get(slot)) {
            (Phase::Waiting, _) => {
                return format!("The bucket starts with {}. Press Play or Step.", tokens(before));
            }
            (Phase::Arrived, _) => format!(
                "{before} saved and {increment} new make {} to spend.",
                tokens(before + increment)
            ),
            (Phase::Sent, _) => {
                format!("A packet of length {length} leaves, and {} left.", are(wasted + after))
            }
            (Phase::Overflowed, None) => format!("The flow ends, and {} left unused.", are(wasted)),
            (Phase::Overflowed, _) if wasted == 0 => {
                format!("Nothing overflows, so {} kept.", are(after))
            }
            (Phase::Overflowed, Some(depth)) => {
                format!("The bucket holds only {depth}, so {} lost.", are(wasted))
            }
        };
        format!("Slot {slot}: {story}")
    }

    /// Where every token went, once the flow is complete.
    pub(super) fn totals(&self) -> Option<String> {
        let (last, earlier) = self.steps.split_last().filter(|_| !self.is_open)?;
        let spent: u64 = self.steps.iter().map(|step| step.length).sum();
        let lost: u64 = earlier.iter().map(|step| step.wasted).sum();
        Some(format!(
            "In all, {spent} of {} went into packets, {lost} overflowed and {} went unused at the end. \
             The packets' contents carried {}.",
            counted(spent + lost + last.wasted, "token"),
            last.wasted,
            counted(spent * u64::from(self.regulator.token_bits()), "bit"),
        ))
    }
}

fn are(tokens: u64) -> String {
    format!("{} {}", counted(tokens, "token"), if tokens == 1 { "is" } else { "are" })
}

/// The slot and the phase that `frame` shows.
pub(super) fn moment(frame: usize) -> (usize, Phase) {
    let phases = [Phase::Arrived, Phase::Sent, Phase::Overflowed];
    frame.checked_sub(1).map_or((0, Phase::Waiting), |frame| (frame / 3, phases[frame % 3]))
}
