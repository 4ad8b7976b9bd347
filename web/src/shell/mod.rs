//! What surrounds every view: the header, the navigation and the ways of showing the page.

mod qr;
mod share;

use gtbr_input::Link;
use leptos::prelude::*;

use self::share::{CopyButton, Share};
use crate::browser;
use crate::history::{Pace, address};
use crate::panel::Panel;
use crate::setting::Choice;
use crate::state::{App, TITLE};
use crate::ui::{Go, alert};
use crate::views::{SECTIONS, VIEW, View};

const NAME: &str = "Token Bucket Entropy";

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Full,
    Present,
    Embed,
}

static MODE: Choice<Mode> = Choice {
    key: "mode",
    label: "Mode",
    options: &[
        (Mode::Full, "full", ""),
        (Mode::Present, "present", ""),
        (Mode::Embed, "embed", ""),
    ],
};

#[component]
pub(crate) fn Shell() -> impl IntoView {
    let app = App::provide();
    let mode = Memo::new(move |_| MODE.get(app).unwrap_or(Mode::Full));
    let view = Memo::new(move |_| {
        app.broken.get().map_or(Ok(()), Err).and(MODE.get(app)).and(VIEW.get(app))
    });
    let title = Memo::new(move |_| app.text(TITLE).filter(|title| !title.trim().is_empty()));
    Effect::new(move || {
        document()
            .set_title(&title.get().map_or(NAME.to_owned(), |title| format!("{title} · {NAME}")));
    });
    Effect::new(move || {
        // On the root, so that every size in rem follows.
        let name = MODE.options[mode.get() as usize].1;
        document().document_element().map(|root| root.set_attribute("data-mode", name));
    });
    let has_panel = Memo::new(move |_| view.get().is_ok_and(View::has_panel));
    let content = move || view.get().map_or_else(broken_link, View::show);
    view! {
        <Header view=Signal::derive(move || view.get().ok()) mode />
        <main>
            {move || title.get().map(|title| view! { <h2 class="link-title">{title}</h2> })}
            <Show when=move || has_panel.get()><Panel /></Show>
            {content}
        </main>
        <footer>
            <p>
                "After A. D. Gore and A. Karandikar, "
                <a href="https://arxiv.org/abs/cs/0603083" rel="noreferrer">
                    "Entropy-optimal Generalized Token Bucket Regulator"
                </a>
                ". Everything is computed in your browser."
            </p>
            <p class="printed">{move || address(&app.link.read())}</p>
        </footer>
    }
}

#[component]
fn Header(view: Signal<Option<View>>, mode: Memo<Mode>) -> impl IntoView {
    let app = App::get();
    let section =
        move || SECTIONS.iter().find(|(_, views)| view.get().is_some_and(|it| views.contains(&it)));
    let tab = move |name: &'static str, views: &'static [View]| {
        let to = Signal::derive(move || views[0].link(&app.link.read()));
        let is_current = Signal::derive(move || VIEW.get(app).is_ok_and(|it| views.contains(&it)));
        view! { <Go to is_current>{name}</Go> }
    };
    let siblings = Memo::new(move |_| section().filter(|(_, views)| views.len() > 1).copied());
    let second_row = move || {
        let (name, views) = siblings.get()?;
        let tabs = views.iter().map(|view| tab(view.label(), std::slice::from_ref(view)));
        Some(view! { <nav class="subtabs" aria-label=name>{tabs.collect_view()}</nav> })
    };
    let actions = move || {
        match mode.get() {
        Mode::Full => view! {
            <CopyButton label="Copy link" text=Signal::derive(move || address(&View::spelled_out(&app.link.read()))) />
            <Share />
        }
        .into_any(),
        Mode::Present => view! {
            <Share />
            <button on:click=move |_| app.edit(Pace::Single, |link| link.remove(MODE.key))>"Leave projector mode"</button>
        }
        .into_any(),
        Mode::Embed => {
            let full = move || in_mode(&app.link.read(), Mode::Full).to_string();
            view! { <a href=full target="_blank">"Open the full page"</a> }.into_any()
        }
    }
    };
    view! {
        <header class="top">
            <h1>{NAME}</h1>
            <nav class="tabs" aria-label="Views">{SECTIONS.map(|(name, views)| tab(name, views))}</nav>
            <div class="actions">
                {actions}
                <button class="theme" aria-label="Switch between light and dark" on:click=|_| browser::switch_theme() />
            </div>
            {second_row}
        </header>
    }
}

fn in_mode(link: &Link, mode: Mode) -> Link {
    let mut link = link.clone();
    match mode {
        Mode::Full => link.remove(MODE.key),
        _ => link.set(MODE.key, MODE.options[mode as usize].1),
    }
    link
}

fn broken_link(cause: String) -> AnyView {
    view! {
        <section class="card">
            <h2>"This link cannot be opened"</h2>
            {alert(cause)}
            <p>"Mend it in the address bar, or " <a href="#v=1">"start from an example"</a> "."</p>
        </section>
    }
    .into_any()
}
