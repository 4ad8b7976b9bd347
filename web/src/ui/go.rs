use gtbr_input::Link;
use leptos::ev::MouseEvent;
use leptos::prelude::*;

use crate::history::Pace;
use crate::state::App;

/// A link within the page. Unlike one that arrives from outside, it may start long work.
#[component]
pub(crate) fn Go(
    #[prop(into)] to: Signal<Link>,
    #[prop(optional)] class: &'static str,
    #[prop(optional, into)] is_current: Signal<bool>,
    children: Children,
) -> impl IntoView {
    let app = App::get();
    let follow = move |click: MouseEvent| {
        if !(click.ctrl_key() || click.meta_key() || click.shift_key()) {
            click.prevent_default();
            app.replace(Pace::Single, to.get_untracked());
        }
    };
    view! {
        <a
            href=move || to.read().to_string()
            class=class
            aria-current=move || is_current.get().then_some("page")
            on:click=follow
        >
            {children()}
        </a>
    }
}
