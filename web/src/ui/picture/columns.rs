//! A short horizon, with a column for each slot and a dot for each token.

use leptos::prelude::*;

use super::handle::{Editor, Handle, Knob, Part};
use super::heap::{Heap, Heaps};
use super::scene::{Phase, Scene, Slot};
use crate::format;

/// A packet of up to this many tokens shows a cell for each.
const MOST_CELLS: u64 = 16;

pub(super) fn rows(scene: Memo<Scene>, editor: Option<Editor>) -> [AnyView; 3] {
    let heaps = Memo::new(move |_| Heaps::of(&scene.read()));
    let longest = Memo::new(move |_| scene.read().most(|slot| slot.longest));
    let count = Memo::new(move |_| scene.read().slots.len());
    let row = move |class: &'static str, cell: fn(Column) -> AnyView| {
        let column = move |index: usize| {
            let slot =
                Memo::new(move |_| scene.read().slots.get(index).copied().unwrap_or_default());
            let has_begun = move || slot.get().phase > Phase::Waiting;
            view! { <div class:begun=has_begun>{cell(Column { index, slot, heaps, longest, editor })}</div> }
        };
        view! {
            <div class=class class:playing=move || scene.read().is_playing style=move || heaps.get().style()>
                <For each=move || 0..count.get() key=|&index| index children=column />
            </div>
        }
        .into_any()
    };
    [
        row("cells arriving", Column::arriving),
        row("cells keeping", Column::keeping),
        row("cells leaving", Column::leaving),
    ]
}

#[derive(Clone, Copy)]
struct Column {
    index: usize,
    slot: Memo<Slot>,
    heaps: Memo<Heaps>,
    longest: Memo<u64>,
    editor: Option<Editor>,
}

impl Column {
    fn arriving(self) -> AnyView {
        let increment = Memo::new(move |_| self.slot.get().increment);
        view! {
            <div class="place">
                <Handle knob=self.knob(Part::Increment) value=increment heaps=self.heaps editor=self.editor>
                    <Heap heaps=self.heaps class="tokens" tokens=increment />
                </Handle>
            </div>
        }
        .into_any()
    }

    /// The tokens at hand in the middle of the slot, and the bucket at its end.
    fn keeping(self) -> AnyView {
        let start = move || {
            let saved = self.slot.get().saved;
            (self.index == 0 && saved > 0).then(|| self.loose("start", saved, "at first"))
        };
        let at_hand = move || Some(self.loose("hand", self.slot.get().at_hand()?, "at hand"));
        let has_bucket = move || self.slot.get().depth.is_some();
        view! { {start} {at_hand} <Show when=has_bucket>{self.bucket()}</Show> }.into_any()
    }

    fn loose(self, class: &'static str, tokens: u64, name: &'static str) -> AnyView {
        view! {
            <div class=format!("place {class}")>
                <Heap heaps=self.heaps class="tokens" tokens />
                <small>{format::grouped(tokens)} " " {name}</small>
            </div>
        }
        .into_any()
    }

    fn bucket(self) -> AnyView {
        let depth = Memo::new(move |_| self.slot.get().depth.unwrap_or(0));
        let outcome = Memo::new(move |_| self.slot.get().kept_and_lost());
        let kept = Signal::derive(move || outcome.get().map_or(0, |(kept, _)| kept));
        let account = move || {
            let (kept, lost) = outcome.get()?;
            Some(match lost {
                0 => view! { <small>{format::grouped(kept)} " kept"</small> }.into_any(),
                _ => view! {
                    <Heap heaps=self.heaps class="tokens spilt" tokens=lost />
                    <small><b>{format::grouped(lost)} " lost"</b></small>
                }
                .into_any(),
            })
        };
        view! {
            <div class="place between" class:filled=move || outcome.get().is_some()>
                <Handle knob=self.knob(Part::Depth) value=depth heaps=self.heaps editor=self.editor>
                    <Heap heaps=self.heaps class="tokens bucket" tokens=kept places=depth />
                </Handle>
                {account}
            </div>
        }
        .into_any()
    }

    fn leaving(self) -> AnyView {
        let sent = Memo::new(move |_| self.slot.get().sent());
        let size = move || {
            format!("--length:{};--longest:{}", sent.get().unwrap_or(0), self.longest.get().max(1))
        };
        view! {
            <div class="packet" class:unsent=move || sent.get().is_none() style=size>
                <b>{move || sent.get().map(format::grouped)}</b>
                <i class:celled=move || self.longest.get() <= MOST_CELLS></i>
            </div>
            <small><span>"slot "</span> {self.index}</small>
        }
        .into_any()
    }

    fn knob(self, part: Part) -> Knob {
        Knob { part, slot: self.index }
    }
}
