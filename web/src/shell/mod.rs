//! What surrounds every view: the header, the navigation and the ways of showing the page.

mod cite;
mod dialog;
mod qr;
mod reach;
mod share;

use gtbr_engine::scenario::fill_in_example;
use gtbr_input::Link;
use leptos::prelude::*;

use self::cite::Cite;
use self::share::Share;
use crate::browser;
use crate::history::{Pace, address};
use crate::mode::{MODE, Mode};
use crate::panel::Panel;
use crate::state::App;
use crate::ui::{CopyButton, Go, alert};
use crate::views::{SECTIONS, ShowView, VIEW, View, WayBack};

const NAME: &str = "Token Bucket Entropy";

#[component]
pub(crate) fn Shell() -> impl IntoView {
    let app = App::provide();
    let mode = Memo::new(move |_| Mode::of(app));
    let view = Memo::new(move |_| {
        app.broken.get().map_or(Ok(()), Err).and(MODE.get(app)).and(VIEW.get(app))
    });
    let title = Memo::new(move |_| app.title());
    Effect::new(move || {
        document()
            .set_title(&title.get().map_or(NAME.to_owned(), |title| format!("{title} · {NAME}")));
    });
    Effect::new(move || {
        // On the root, so that every size in rem follows.
        let name = mode.get().name();
        document().document_element().map(|root| root.set_attribute("data-mode", name));
    });
    let has_panel = Memo::new(move |_| view.get().is_ok_and(View::has_panel));
    let content = move || view.get().map_or_else(broken_link, View::show);
    let skip = |click: leptos::ev::MouseEvent| {
        // The address holds the link, so it cannot hold an anchor.
        click.prevent_default();
        browser::skip_to_results();
    };
    view! {
        <a class="skip button" href="#content" on:click=skip>"Skip to the content"</a>
        <Header view=Signal::derive(move || view.get().ok()) mode />
        <WayBack />
        <main id="content">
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
            <Cite />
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
    // On a phone this takes the place of the section's tab and of the second row.
    let menu = move |name: &'static str, views: &'static [View]| {
        let option = move |it: &View| {
            let it = *it;
            view! { <option prop:selected=move || view.get() == Some(it)>{it.label()}</option> }
        };
        let open = move |event| {
            let chosen = views.iter().find(|view| view.label() == event_target_value(&event));
            chosen.inspect(|view| app.replace(Pace::Single, view.link(&app.link.get_untracked())));
        };
        let is_current = move || siblings.get().is_some_and(|(current, _)| current == name);
        view! {
            <Show when=is_current>
                <select aria-label=format!("Views under {name}") on:change=open>{views.iter().map(option).collect_view()}</select>
            </Show>
        }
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
            <button on:click=move |_| app.edit(Pace::Single, |link| link.remove(MODE.key))>
                "Leave" <span class="unseen">" projector mode"</span>
            </button>
        }
        .into_any(),
        Mode::Embed => {
            let full = move || Mode::Full.link(&app.link.read()).to_string();
            view! { <a href=full target="_blank">"Open the full page"</a> }.into_any()
        }
    }
    };
    view! {
        <header class="top">
            <h1>{NAME}</h1>
            <nav class="tabs" aria-label="Views">{SECTIONS.map(|(name, views)| (tab(name, views), menu(name, views)))}</nav>
            <div class="actions">
                {actions}
                <button class="theme" aria-label="Switch between light and dark" on:click=|_| browser::switch_theme() />
            </div>
            {second_row}
        </header>
    }
}

fn broken_link(cause: String) -> AnyView {
    let mut example = Link::default();
    fill_in_example(&mut example);
    view! {
        <section class="card">
            <h2>"This link cannot be opened"</h2>
            {alert(cause)}
            <p>"Correct it in the address bar, or " <Go to=example>"start from an example"</Go> "."</p>
        </section>
    }
    .into_any()
}
