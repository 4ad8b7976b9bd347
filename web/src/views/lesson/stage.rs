//! The live part of a step. Its controls change a link of its own, which the notebook keeps.

use gtbr_engine::lesson::{Exhibit, whole_page};
use gtbr_engine::scenario::fill_in_example;
use gtbr_input::Link;
use leptos::context::Provider;
use leptos::prelude::*;

use super::exhibits;
use super::notebook::Entry;
use super::player::Place;
use crate::history::Pace;
use crate::panel::Panel;
use crate::state::App;
use crate::ui::{Go, alert};
use crate::views::challenge::ChallengeView;
use crate::views::{ShowView, VIEW, View};

#[derive(Clone, Copy)]
pub(super) struct Stage {
    page: App,
    step: App,
    /// The link as the teacher set it.
    given: StoredValue<Link>,
}

impl Stage {
    pub(super) fn new(mut view: Link, Place { number, notebook, .. }: Place) -> Self {
        fill_in_example(&mut view);
        let kept = notebook.get(Entry::View(number)).and_then(|text| text.parse().ok());
        let (page, given) = (App::get(), StoredValue::new(view.clone()));
        let step = page.showing(kept.unwrap_or(view));
        let stage = Self { page, step, given };
        Effect::new(move || {
            let link = step.link.get();
            untrack(|| match VIEW.get(&link) == VIEW.get(&*given.read_value()) {
                true => {
                    notebook.set(Entry::View(number), stage.is_changed().then(|| link.to_string()));
                }
                // A link to another view leads out of the lesson.
                false => page.replace(Pace::Single, whole_page(&link, &page.link.get())),
            });
        });
        stage
    }

    fn is_changed(self) -> bool {
        *self.step.link.read() != *self.given.read_value()
    }

    pub(super) fn exhibit(self, exhibit: Exhibit, is_answered: Signal<bool>) -> AnyView {
        view! {
            <div class="exhibit">
                <Provider value=self.step>{untrack(|| exhibits::show(exhibit, is_answered))}</Provider>
            </div>
        }
        .into_any()
    }

    pub(super) fn whole_view(self) -> AnyView {
        let content = move |view: View| {
            view! { <Provider value=self.step>{view.has_panel().then(Panel)} {view.show()}</Provider> }
                .into_any()
        };
        VIEW.get(self.step).map_or_else(alert, content)
    }

    /// A challenge without the ways to its optimum.
    pub(super) fn challenge_to_hand_in(self) -> AnyView {
        view! { <Provider value=self.step><div class="exhibit"><ChallengeView is_homework=true /></div></Provider> }
            .into_any()
    }

    pub(super) fn links(self, is_open: Signal<bool>) -> AnyView {
        let Self { page, step, given } = self;
        let explore = Signal::derive(move || whole_page(&step.link.read(), &page.link.read()));
        let reset = move |_| step.replace(Pace::Single, given.get_value());
        view! {
            <span hidden=move || !is_open.get()><Go to=explore>"Explore it yourself"</Go></span>
            <button hidden=move || !self.is_changed() on:click=reset>"Reset"</button>
        }
        .into_any()
    }
}
