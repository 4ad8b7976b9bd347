//! Plays one flow in the paper's order: tokens arrive, a packet leaves, the rest overflows.

use std::time::Duration;

use gtbr_core::{Regulator, Step};
use leptos::prelude::*;

use super::bucket::Bucket;
use crate::format::counted;
use crate::setting::Choice;
use crate::state::App;
use crate::ui::Choose;

/// Milliseconds a frame.
static SPEED: Choice<u64> = Choice {
    key: "speed",
    label: "Speed",
    options: &[(1200, "1", "1×"), (600, "2", "2×"), (300, "4", "4×")],
};

#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Phase {
    Waiting,
    Arrived,
    Sent,
    Overflowed,
}

#[derive(Debug, Clone, PartialEq)]
pub(in crate::views) struct Flow {
    pub(super) regulator: Regulator,
    pub(super) steps: Vec<Step>,
    /// Whether the user picks the lengths, and whether the last step still waits for its own.
    is_picked: bool,
    is_open: bool,
}

impl Flow {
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

    /// The tokens at hand for the length that is to be picked.
    pub(super) fn open_tokens(&self) -> Option<u64> {
        self.steps.last().filter(|_| self.is_open).map(|step| step.before + step.increment)
    }

    fn last_frame(&self) -> usize {
        3 * self.steps.len() - if self.is_open { 2 } else { 0 }
    }

    fn caption(&self, slot: usize, phase: Phase) -> String {
        let Step { before, increment, length, wasted, after, .. } = self.steps[slot];
        let tokens = |count| counted(count, "token");
        let story = match (phase, self.regulator.depths().get(slot)) {
            (Phase::Waiting, _) => {
                return format!("The bucket starts with {}. Press Play or Step.", tokens(before));
            }
            (Phase::Arrived, _) => format!(
                "{before} saved and {increment} new make {} at hand.",
                tokens(before + increment)
            ),
            (Phase::Sent, _) => {
                format!("A packet of length {length} leaves, and {} left.", are(wasted + after))
            }
            (Phase::Overflowed, None) => format!("The flow ends, and {} wasted.", are(wasted)),
            (Phase::Overflowed, _) if wasted == 0 => {
                format!("Nothing overflows, so {} kept.", are(after))
            }
            (Phase::Overflowed, Some(depth)) => {
                format!("The bucket holds only {depth}, so {} lost.", are(wasted))
            }
        };
        format!("Slot {slot}: {story}")
    }
}

fn are(tokens: u64) -> String {
    format!("{} {}", counted(tokens, "token"), if tokens == 1 { "is" } else { "are" })
}

fn moment(frame: usize) -> (usize, Phase) {
    let phases = [Phase::Arrived, Phase::Sent, Phase::Overflowed];
    frame.checked_sub(1).map_or((0, Phase::Waiting), |frame| (frame / 3, phases[frame % 3]))
}

#[component]
pub(in crate::views) fn Player(
    flow: Memo<Option<Flow>>,
    #[prop(optional)] children: Option<Children>,
) -> impl IntoView {
    let app = App::get();
    let (position, is_playing) = (RwSignal::new(0), RwSignal::new(false));
    let last = Memo::new(move |_| flow.read().as_ref().map_or(0, Flow::last_frame));
    let frame = Memo::new(move |_| position.get().min(last.get()));
    let pace = Memo::new(move |_| SPEED.get(app).unwrap_or(SPEED.options[0].0));

    Effect::new(move |was_picked: Option<bool>| {
        let is_picked = flow.read().as_ref().is_some_and(|flow| flow.is_picked);
        let end = last.get_untracked();
        // A new pick plays on from its own packet; anything else starts afresh.
        let goes_on = is_picked && was_picked == Some(true) && position.get_untracked() < end;
        let newest_packet = end.saturating_sub(if end.is_multiple_of(3) { 1 } else { 2 });
        position.set(if goes_on {
            newest_packet
        } else if is_picked {
            end
        } else {
            0
        });
        is_playing.set(goes_on);
        is_picked
    });
    Effect::new(move || {
        if is_playing.get() && frame.get() == last.get() {
            is_playing.set(false);
        } else if is_playing.get() {
            let advance = move || _ = position.try_update(|position| *position += 1);
            let timer = set_timeout_with_handle(advance, Duration::from_millis(pace.get()));
            on_cleanup(move || _ = timer.inspect(TimeoutHandle::clear));
        }
    });
    let step_to = move |frame: usize| {
        is_playing.set(false);
        position.set(frame.min(last.get()));
    };
    let play = move |_| {
        if !is_playing.get() {
            position.set(if frame.get() == last.get() { 1 } else { frame.get() + 1 });
        }
        is_playing.update(|is_playing| *is_playing ^= true);
    };

    let slot = Memo::new(move |_| moment(frame.get()).0);
    let phase = Memo::new(move |_| moment(frame.get()).1);
    let sent = move || {
        let packets = slot.get() + usize::from(phase.get() >= Phase::Sent);
        let lengths = flow.read().as_ref()?.lengths().into_iter().take(packets);
        Some(lengths.map(|length| view! { <b>{length}</b> " " }).collect_view())
    };
    view! {
        <div class="player" style=move || format!("--pace:{}ms", pace.get() * 6 / 10)>
            {move || flow.get().map(|flow| view! { <Bucket flow slot_index=slot.get() phase /> })}
            <div>
                <p class="caption" role="status" data-testid="caption">
                    {move || flow.read().as_ref().map(|flow| flow.caption(slot.get(), phase.get()))}
                </p>
                <p class="sent">"Lengths so far: " {sent}</p>
                <div class="row controls">
                    <button class="primary play" on:click=play>{move || if is_playing.get() { "Pause" } else { "Play" }}</button>
                    <button on:click=move |_| step_to(frame.get().saturating_sub(1))>"Step back"</button>
                    <button on:click=move |_| step_to(frame.get() + 1)>"Step"</button>
                    <Choose setting=&SPEED />
                </div>
                {children.map(|children| children())}
            </div>
        </div>
    }
}
