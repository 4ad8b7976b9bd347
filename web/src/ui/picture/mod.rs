//! The drawing of a regulator with one flow through it, which every classroom view shares.
//!
//! Time runs to the right. The rows are the tokens that arrive, the bucket between two slots,
//! and the packets that leave.

mod columns;
mod handle;
mod heap;
mod scene;
mod strip;

use leptos::prelude::*;

use self::handle::{Editor, Stepper};
pub(crate) use self::handle::{Knob, Part};
pub(crate) use self::scene::{Phase, Scene};

/// With more slots than this, a column would be too thin to hold.
const MOST_COLUMNS: usize = 24;

#[component]
pub(crate) fn Picture(
    #[prop(into)] scene: Signal<Scene>,
    /// Whose packets these are.
    #[prop(default = "A flow that passes")]
    flow_name: &'static str,
    /// Takes a knob and the value asked for. The picture shows whatever `scene` then holds.
    #[prop(optional, into)]
    edit: Option<Callback<(Knob, u64)>>,
    /// What follows the name of a row, such as the tokens that are left to share out.
    #[prop(optional, into)]
    badge: Option<Callback<Part, AnyView>>,
    /// Controls that stand under the picture.
    #[prop(optional)]
    children: Option<Children>,
) -> impl IntoView {
    let scene = Memo::new(move |_| scene.get());
    let is_long = Memo::new(move |_| scene.read().slots.len() > MOST_COLUMNS);
    let editor = edit.map(|edit| Editor::new(scene, edit));
    let rows = move || {
        let [arriving, kept, flow] =
            if is_long.get() { strip::rows(scene) } else { columns::rows(scene, editor) };
        let badge = |part| badge.map(|badge| badge.run(part));
        view! {
            <p>"Tokens that arrive " {badge(Part::Increment)}</p> {arriving}
            <p>"Places in the bucket " {badge(Part::Depth)}</p> {kept}
            <p>{flow_name}</p> {flow}
        }
    };
    let foot = move || match is_long.get() {
        true => Some(strip::note(scene, editor.is_some())),
        false => editor.map(|editor| view! { <Stepper editor /> }.into_any()),
    };
    view! {
        <div class="regulator" data-testid="regulator-picture" role="group" aria-label="Picture of the regulator">
            <div class="rows" style=move || format!("--slots:{}", scene.read().slots.len())>{rows}</div>
            <div class="row">{foot} {children.map(|children| children())}</div>
        </div>
    }
}
