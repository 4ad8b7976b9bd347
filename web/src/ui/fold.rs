use leptos::ev;
use leptos::prelude::*;

use crate::history::Pace;
use crate::setting::Flag;
use crate::state::App;

/// A part of a view that is built, and does its work, only once it is open.
///
/// It opens by itself when it `is_needed`, unless the link's `flag` says that the user closed it.
#[component]
pub(crate) fn Fold(
    flag: Flag,
    #[prop(into)] is_needed: Signal<bool>,
    children: ChildrenFn,
) -> impl IntoView {
    let app = App::get();
    // Once needed it stays open, or it would close under the hand that supplies the need.
    let was_needed = Memo::new(move |was| was == Some(&true) || is_needed.get());
    let is_open = Memo::new(move |_| match app.text(flag.key) {
        Some(_) => flag.get(app),
        None => was_needed.get(),
    });
    let toggle = move |event: ev::MouseEvent| {
        event.prevent_default();
        app.set(Pace::Single, flag.key, u8::from(!is_open.get()));
    };
    view! {
        <details class="fold" open=is_open>
            <summary on:click=toggle>{flag.label}</summary>
            <div class="view">{move || is_open.get().then(|| children())}</div>
        </details>
    }
}
