use gtbr_engine::classroom::SEED;
use leptos::prelude::*;

use crate::history::Pace;
use crate::state::App;

/// Moves on to the next random seed.
#[component]
pub(crate) fn AnotherFlow() -> impl IntoView {
    let app = App::get();
    let reseed =
        move |_| app.set(Pace::Single, SEED.key, SEED.get(app).unwrap_or(0).wrapping_add(1));
    view! { <button on:click=reseed>"Another flow"</button> }
}
