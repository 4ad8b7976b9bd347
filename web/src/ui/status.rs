use leptos::ev;
use leptos::prelude::*;

use crate::history::Pace;
use crate::query::{Status, Work};
use crate::state::App;
use crate::{browser, client, format};

pub(crate) fn alert(message: String) -> AnyView {
    view! { <p class="alert" role="alert">{message}</p> }.into_any()
}

fn notice(role: &'static str, text: String, action: &'static str, act: Callback<()>) -> AnyView {
    let class = if role == "alert" { "alert with-action" } else { "notice with-action" };
    view! { <p class=class role=role>{text} <button data-heir="" on:click=move |_| act.run(())>{action}</button></p> }
        .into_any()
}

/// A fault of the page's own, with the one button that may mend it.
#[component]
pub(crate) fn Breakdown(mut cause: String, #[prop(into)] retry: Callback<()>) -> impl IntoView {
    if !client::is_replaced() {
        return notice("alert", cause, "Try again", retry);
    }
    let app = App::get();
    if let Some(file) = &*app.file.read_untracked() {
        cause += &format!(" You will have to choose “{}” again.", file.stamp.name);
    }
    let reload = move || {
        // The latest edit may not have reached the address yet.
        app.recorder.record(Pace::Single);
        location().reload().ok();
    };
    notice("alert", cause, "Reload", reload.into())
}

/// Says what a view's work is doing, when that is more than quickly answering.
#[component]
pub(crate) fn WorkStatus(#[prop(into)] of: Vec<Work>) -> impl IntoView {
    let app = App::get();
    let works = StoredValue::new(of);
    let each = move |act: fn(Work)| works.get_value().into_iter().for_each(act);
    let statuses = move || works.get_value().into_iter().map(|work| work.status.get());

    let obstacle = Memo::new(move |_| {
        let offered = statuses().filter_map(|status| match status {
            Status::Offered { seconds } => Some(seconds),
            _ => None,
        });
        let first = |is_it: fn(&Status) -> bool| statuses().find(is_it);
        first(|status| matches!(status, Status::Refused(_) | Status::Crashed(_)))
            .or(offered.reduce(|sum, more| sum + more).map(|seconds| Status::Offered { seconds }))
            .or_else(|| first(|status| *status == Status::Cancelled))
    });
    let resume = move || each(Work::resume);
    let show_obstacle = move || {
        Some(match obstacle.get()? {
            Status::Refused(message) => alert(message),
            Status::Crashed(cause) => view! { <Breakdown cause retry=resume /> }.into_any(),
            Status::Offered { seconds } => {
                let text =
                    format!("This link asks for about {} of work.", format::duration(seconds));
                notice("status", text, "Start", (move || app.is_engaged.set(true)).into())
            }
            _ => {
                let text = "You cancelled this work before it was done.".to_owned();
                notice("status", text, "Run again", resume.into())
            }
        })
    };

    let progress = Memo::new(move |_| {
        statuses()
            .find_map(|status| if let Status::Slow(share) = status { Some(share) } else { None })
    });
    // Once shown it stays until all is done, or Cancel would go away between two jobs.
    let is_slow = Memo::new(move |was| {
        let is_running = statuses().any(|status| status == Status::Running);
        progress.read().is_some() || (was == Some(&true) && is_running)
    });
    Effect::new(move || {
        obstacle.track();
        is_slow.track();
        browser::keep_focus();
    });
    let escape = window_event_listener(ev::keydown, move |event| {
        // With a dialog open, the key is meant for that.
        if event.key() == "Escape" && document().query_selector("dialog[open]") == Ok(None) {
            untrack(|| each(Work::cancel));
        }
    });
    on_cleanup(move || escape.remove());
    view! {
        {show_obstacle}
        <Show when=move || is_slow.get()>
            <div class="progress" role="status">
                "Working"
                <progress aria-label="Share of the work done" value=move || progress.get().flatten() />
                <button data-heir="" aria-keyshortcuts="Escape" on:click=move |_| each(Work::cancel)>"Cancel"</button>
            </div>
        </Show>
    }
}
