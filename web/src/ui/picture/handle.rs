//! The parts of the picture that a mouse, a finger or the arrow keys can change.

use gtbr_core::Regulator;
use leptos::ev::{KeyboardEvent, PointerEvent};
use leptos::prelude::*;
use web_sys::Element;

use super::heap::Heaps;
use super::scene::Scene;
use crate::format;
use crate::state::App;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Part {
    Increment,
    Depth,
}

/// One number of a regulator.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Knob {
    pub(crate) part: Part,
    pub(crate) slot: usize,
}

impl Knob {
    fn name(self) -> String {
        match self.part {
            Part::Increment => format!("Tokens that arrive in slot {}", self.slot),
            Part::Depth => format!("Depth after slot {}", self.slot),
        }
    }

    /// The increments and the depths of `regulator`, with this knob at `value`.
    pub(crate) fn turned(self, regulator: &Regulator, value: u64) -> (Vec<u64>, Vec<u64>) {
        let (mut increments, mut depths) =
            (regulator.increments().to_vec(), regulator.depths().to_vec());
        let list = if self.part == Part::Increment { &mut increments } else { &mut depths };
        if let Some(number) = list.get_mut(self.slot) {
            *number = value;
        }
        (increments, depths)
    }

    fn value(self, scene: &Scene) -> Option<u64> {
        let slot = scene.slots.get(self.slot)?;
        if self.part == Part::Increment { Some(slot.increment) } else { slot.depth }
    }
}

/// What the handles of one picture share.
#[derive(Clone, Copy)]
pub(super) struct Editor {
    scene: Memo<Scene>,
    edit: Callback<(Knob, u64)>,
    /// The knob that was last clicked or tapped, which gets a − and a + button.
    chosen: RwSignal<Option<Knob>>,
}

impl Editor {
    pub(super) fn new(scene: Memo<Scene>, edit: Callback<(Knob, u64)>) -> Self {
        Self { scene, edit, chosen: RwSignal::new(None) }
    }

    fn set(self, knob: Knob, value: u64) {
        self.edit.run((knob, value));
    }

    fn step(self, knob: Knob, change: i64) {
        let value = knob.value(&self.scene.read_untracked());
        value.inspect(|value| self.set(knob, value.saturating_add_signed(change)));
    }
}

/// Where a drag began. Up and right both mean more, as a finger that moves up scrolls the page.
#[derive(Clone, Copy)]
struct Grip {
    place: [i32; 2],
    value: u64,
    /// The value that it last asked for.
    asked: u64,
    tokens_per_pixel: f64,
    is_finger: bool,
    has_moved: bool,
}

impl Grip {
    /// A hand that moves less than this is tapping.
    const SLACK_PIXELS: i32 = 6;

    fn new(event: &PointerEvent, value: u64, heaps: Heaps) -> Self {
        Self {
            place: [event.client_x(), event.client_y()],
            value,
            asked: value,
            tokens_per_pixel: (heaps.capacity as f64 / 160.0).max(1.0 / 12.0),
            is_finger: event.pointer_type() != "mouse",
            has_moved: false,
        }
    }

    /// A new value that the hand asks for, once it is plain that it drags.
    fn follow(&mut self, event: &PointerEvent) -> Option<u64> {
        let (right, up) = (event.client_x() - self.place[0], self.place[1] - event.client_y());
        let is_sideways = right.abs() > up.abs();
        let pixels = if is_sideways || self.is_finger { right } else { up };
        self.has_moved |= pixels.abs() >= Self::SLACK_PIXELS && (is_sideways || !self.is_finger);
        let change = (f64::from(pixels) * self.tokens_per_pixel).round() as i64;
        let wanted = self.value.saturating_add_signed(change);
        (self.has_moved && std::mem::replace(&mut self.asked, wanted) != wanted).then_some(wanted)
    }
}

/// A heap with its number on top. With an `editor`, the two are a slider.
#[component]
pub(super) fn Handle(
    knob: Knob,
    value: Memo<u64>,
    heaps: Memo<Heaps>,
    editor: Option<Editor>,
    children: Children,
) -> impl IntoView {
    let content = view! { <b>{move || format::grouped(value.get())}</b> {children()} };
    let Some(editor) = editor else {
        return view! { <div class="heap">{content}</div> }.into_any();
    };

    let is_dragging = App::get().recorder.is_dragging;
    let grip = StoredValue::new(None::<Grip>);
    let most = move || heaps.get().capacity.max(value.get() + 1);
    let on_down = move |event: PointerEvent| {
        if event.button() == 0 {
            _ = event_target::<Element>(&event)
                .closest(".heap")
                .map(|heap| heap.map(|it| it.set_pointer_capture(event.pointer_id())));
            grip.set_value(Some(Grip::new(&event, value.get(), heaps.get())));
        }
    };
    let on_move = move |event: PointerEvent| {
        if let Some(wanted) = grip.write_value().as_mut().and_then(|grip| grip.follow(&event)) {
            is_dragging.set(true);
            editor.set(knob, wanted);
        }
    };
    let on_up = move |_| {
        if grip.write_value().take().is_some_and(|grip| !grip.has_moved) {
            editor.chosen.set(Some(knob));
        }
    };
    let on_key = move |event: KeyboardEvent| {
        match event.key().as_str() {
            _ if event.alt_key() || event.ctrl_key() || event.meta_key() => return,
            "ArrowUp" | "ArrowRight" => editor.step(knob, 1),
            "ArrowDown" | "ArrowLeft" => editor.step(knob, -1),
            "Home" => editor.set(knob, 0),
            "End" => editor.set(knob, most()),
            _ => return,
        }
        event.prevent_default();
        // In projector mode the arrows would also turn the page.
        event.stop_propagation();
    };
    view! {
        <div
            class="heap"
            class:chosen=move || editor.chosen.get() == Some(knob)
            role="slider"
            tabindex="0"
            aria-label=knob.name()
            aria-orientation="vertical"
            aria-valuemin="0"
            aria-valuemax=most
            aria-valuenow=value
            on:pointerdown=on_down
            on:pointermove=on_move
            on:pointerup=on_up
            on:pointercancel=move |_| grip.set_value(None)
            on:keydown=on_key
        >
            {content}
        </div>
    }
    .into_any()
}

/// Says how to edit the picture and, once a knob is chosen, gives it a − and a + button.
#[component]
pub(super) fn Stepper(editor: Editor) -> impl IntoView {
    let chosen = Memo::new(move |_| {
        editor.chosen.get().filter(|knob| knob.value(&editor.scene.read()).is_some())
    });
    move || match chosen.get() {
        None => view! {
            <p class="note">
                <span class="by-mouse">"Drag any number with ↕ up or down to change it."</span>
                <span class="by-touch">"Tap a number with ↕ to change it."</span>
            </p>
        }
        .into_any(),
        Some(knob) => view! {
            <div class="stepper">
                <span>{knob.name()}</span>
                <button aria-label="One less" on:click=move |_| editor.step(knob, -1)>"−"</button>
                <button aria-label="One more" on:click=move |_| editor.step(knob, 1)>"+"</button>
            </div>
        }
        .into_any(),
    }
}
