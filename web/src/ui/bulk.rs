//! Entries of an export menu whose files take work of their own.

use gtbr_engine::Task;
use gtbr_engine::bulk::TabulatePmfs;
use gtbr_input::Link;
use leptos::prelude::*;

use super::WorkStatus;
use super::export::file_stem;
use crate::browser;
use crate::hold::Hold;
use crate::query::{Query, Status};
use crate::state::App;

/// Runs `task` when it is pressed, and saves its answer in the file that `task` names.
#[component]
pub(crate) fn SaveAnswer<T: Task<Answer = String>>(
    label: &'static str,
    task: impl Fn() -> Option<(T, String)> + Send + Sync + 'static,
) -> impl IntoView {
    let offered = Memo::new(move |_| task());
    let asked = RwSignal::new(None::<(T, String)>);
    let query = Query::new(move || asked.get().map(|(task, _)| task).ok_or(Hold::Quietly));
    // A change of the inputs ends the work, and takes away the reason why it was refused.
    Effect::new(move || {
        offered.track();
        asked.set(None);
    });
    Effect::new(move || {
        if query.work.is_fresh.get()
            && let Some((_, file)) = asked.get_untracked()
        {
            untrack(|| query.read(|_, answer| browser::download(&file, answer)));
            browser::close_menu();
            asked.set(None);
        }
    });
    let is_working = move || matches!(query.work.status.get(), Status::Running | Status::Slow(_));
    let start = move |_| {
        asked.set(offered.get());
        query.work.resume();
    };
    view! {
        <button disabled=move || offered.read().is_none() aria-busy=move || is_working().then_some("true") on:click=start>
            {label}
        </button>
        <WorkStatus of=[query.work] />
    }
}

/// Saves the table of `gtbr pmf --all` for the link's regulator.
#[component]
pub(crate) fn SaveAllPmfs() -> impl IntoView {
    let app = App::get();
    let task = move || {
        let regulator = app.regulator().ok()?;
        let inputs = Link::to(&regulator).to_string();
        let inputs = inputs.split_once('&')?.1.replace('=', "");
        Some((TabulatePmfs(regulator), format!("all-pmfs-{:.80}.csv", file_stem(&inputs))))
    };
    view! { <SaveAnswer label="Save the pmf of every state as CSV" task /> }
}
