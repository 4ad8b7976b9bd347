//! The bar above a view that was reached from a lesson.

use gtbr_engine::lesson::{CAME_FROM, EDIT};
use leptos::prelude::*;

use super::adding::{AddStep, addable, replace_button};
use super::{editor_link, is_editing};
use crate::history::Pace;
use crate::mode::Mode;
use crate::state::App;
use crate::ui::Go;
use crate::views::View;

#[derive(Clone, Copy, PartialEq)]
enum Origin {
    Editor,
    Player(View),
}

#[component]
pub(crate) fn WayBack() -> impl IntoView {
    let app = App::get();
    let origin = Memo::new(move |_| {
        addable(app)?;
        match app.text(CAME_FROM).as_deref() {
            _ if is_editing(app) => Some(Origin::Editor),
            Some("tour") => Some(Origin::Player(View::Tour)),
            Some("lesson") => Some(Origin::Player(View::Lesson)),
            _ => None,
        }
    });
    let hide = move |_| {
        app.edit(Pace::Single, |link| [EDIT, CAME_FROM].iter().for_each(|key| link.remove(key)));
    };
    move || {
        let content = match origin.get()? {
            Origin::Editor => to_the_editor(app),
            Origin::Player(view) => to_the_player(app, view),
        };
        // Without the tabs, this bar is the only way back.
        let is_needed = move || Mode::of(app) != Mode::Full;
        Some(view! {
            <div class="notice with-action way-back">{content} <button hidden=is_needed on:click=hide>"Hide"</button></div>
        })
    }
}

fn to_the_editor(app: App) -> AnyView {
    view! {
        "You are writing a lesson."
        <AddStep />
        {replace_button(app)}
        <Go to=editor_link(app)>"Back to the lesson"</Go>
    }
    .into_any()
}

fn to_the_player(app: App, view: View) -> AnyView {
    let to = Signal::derive(move || {
        let mut link = view.link(&app.link.read());
        link.remove(CAME_FROM);
        link
    });
    let name = if view == View::Tour { "← Back to the tour" } else { "← Back to the lesson" };
    view! { <Go to>{name}</Go> }.into_any()
}
