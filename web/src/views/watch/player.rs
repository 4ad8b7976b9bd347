//! Plays one flow, frame by frame.

use std::time::Duration;

use leptos::prelude::*;

use super::playback::{Playback, moment};
use crate::setting::Choice;
use crate::state::App;
use crate::ui::AnotherFlow;
use crate::ui::picture::{Phase, Picture};

/// Milliseconds a frame.
pub(super) static SPEED: Choice<u64> = Choice {
    key: "speed",
    label: "Speed",
    options: &[(1200, "1", "1×"), (600, "2", "2×"), (300, "4", "4×")],
};

#[component]
pub(in crate::views) fn Player(
    flow: Memo<Option<Playback>>,
    /// In a lesson's step it plays briskly and unasked, with few controls.
    #[prop(optional)]
    is_exhibit: bool,
    /// Controls that belong right by the bucket.
    #[prop(optional)]
    children: Option<Children>,
) -> impl IntoView {
    let app = App::get();
    let (position, is_playing) = (RwSignal::new(0), RwSignal::new(false));
    let last = Memo::new(move |_| flow.read().as_ref().map_or(0, Playback::last_frame));
    let frame = Memo::new(move |_| position.get().min(last.get()));
    let pace = Memo::new(move |_| {
        SPEED.get(app).unwrap_or(SPEED.options[0].0) / if is_exhibit { 2 } else { 1 }
    });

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
        is_playing.set(goes_on || (is_exhibit && !is_picked));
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
        Some(lengths.map(|length| format!("{length} ")).collect::<String>())
    };
    let totals = move || flow.read().as_ref().filter(|_| frame.get() == last.get())?.totals();
    let scene = move || flow.read().as_ref().map(|flow| flow.scene(slot.get(), phase.get()));
    let is_picked = move || flow.read().as_ref().is_some_and(|flow| flow.is_picked);
    view! {
        <div class="player" style=move || format!("--pace:{}ms", pace.get() * 6 / 10)>
            <Picture scene=Signal::derive(move || scene().unwrap_or_default()) flow_name="Packets sent" />
            <p class="caption" role="status" data-testid="caption">
                {move || flow.read().as_ref().map(|flow| flow.caption(slot.get(), phase.get()))}
            </p>
            <p class="unseen">"Lengths so far: " {sent}</p>
            {children.map(|children| children())}
            <div class="row controls" hidden=move || is_exhibit && is_picked()>
                <button class="primary play" on:click=play>{move || if is_playing.get() { "Pause" } else { "Play" }}</button>
                <button on:click=move |_| step_to(frame.get().saturating_sub(1))>"Step back"</button>
                <button on:click=move |_| step_to(frame.get() + 1)>"Step"</button>
                {(!is_exhibit).then(|| view! { <Show when=move || !is_picked()><AnotherFlow /></Show> })}
            </div>
            <div role="status" data-testid="totals" hidden=is_exhibit>
                {move || totals().map(|text| view! { <p class="notice">{text}</p> })}
            </div>
        </div>
    }
}
