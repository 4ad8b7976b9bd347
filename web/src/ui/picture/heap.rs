//! Tokens as a heap of dots or, where they are too many to count, as a block.

use std::fmt::Write;

use leptos::prelude::*;

use super::scene::Scene;

/// How every heap of one picture is laid out. Lengths are in dots.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Heaps {
    across: u64,
    /// The rows of the tallest bucket that fits. An increment has two thirds of that room.
    rows: u64,
    /// The tokens that fill those rows.
    pub(super) capacity: u64,
}

impl Heaps {
    pub(super) fn of(scene: &Scene) -> Self {
        const GRIDS: [(u64, u64); 6] = [(3, 3), (4, 3), (6, 3), (6, 6), (8, 6), (8, 9)];
        let capacity =
            scene.most(|slot| (slot.increment * 3).div_ceil(2).max(slot.depth.unwrap_or(0)));
        match GRIDS.into_iter().find(|(across, rows)| across * rows >= capacity) {
            Some((across, rows)) => Self { across, rows, capacity: across * rows },
            None => Self { across: 3, rows: 3, capacity },
        }
    }

    /// What the style sheet needs to size a dot.
    pub(super) fn style(self) -> String {
        format!("--across:{};--rows:{}", self.across, self.rows)
    }

    fn has_dots(self) -> bool {
        self.capacity == self.across * self.rows
    }

    /// The width and the height of a heap of `tokens`.
    fn size(self, tokens: u64) -> (u64, f64) {
        let width = if self.has_dots() { tokens.clamp(1, self.across) } else { self.across };
        (width, self.height(tokens).max(0.01))
    }

    fn height(self, tokens: u64) -> f64 {
        match self.has_dots() {
            true => tokens.div_ceil(self.across) as f64,
            false => (self.rows * tokens) as f64 / self.capacity as f64,
        }
    }

    /// A dot is a line of no length with round ends, so one path holds them all.
    fn outline(self, tokens: u64) -> String {
        let Self { across, .. } = self;
        if !self.has_dots() {
            return format!("M0 0h{across}V-{:.2}H0z", self.height(tokens));
        }
        (0..tokens).fold(String::new(), |mut path, dot| {
            _ = write!(path, "M{}.5 -{}.5h0", dot % across, dot / across);
            path
        })
    }
}

/// A heap of `tokens`, in front of the empty places of a bucket that holds `places`.
#[component]
pub(super) fn Heap(
    heaps: Memo<Heaps>,
    class: &'static str,
    #[prop(into)] tokens: Signal<u64>,
    #[prop(optional, into)] places: Signal<u64>,
) -> impl IntoView {
    // Only the tokens at hand or those that are lost can be more than a bucket holds.
    let tokens = move || tokens.get().min(2 * heaps.get().capacity);
    // Each attribute follows on its own, as setting one again costs a drag a new layout.
    let size = Memo::new(move |_| heaps.get().size(tokens().max(places.get())));
    view! {
        <svg
            class=class
            class:blocks=move || !heaps.get().has_dots()
            style=move || size.with(|(width, height)| format!("--width:{width};--height:{height:.2}"))
            viewBox=move || size.with(|(width, height)| format!("0 -{height:.2} {width} {height:.2}"))
            aria-hidden="true"
        >
            <path class="places" d=move || heaps.get().outline(places.get()) />
            <path class="held" d=move || heaps.get().outline(tokens()) />
        </svg>
    }
}
