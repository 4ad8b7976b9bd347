//! The link is the page's one source of truth.

use gtbr_core::Regulator;
use gtbr_engine::key::{Keys, Text};
use gtbr_engine::{FromLink, classroom, scenario};
use gtbr_input::{Link, ScenarioError};
use leptos::prelude::*;
use leptos::reactive::graph::{ReactiveNode, ToAnySource};

use crate::file::OpenFile;
use crate::history::{Pace, Recorder};
use crate::hold::Hold;

pub(crate) const STAGE: &str = scenario::SLOT.key;
pub(crate) const TOKENS: &str = scenario::TOKENS.key;
pub(crate) const TITLE: &str = "title";
/// The lengths picked by hand in the animation.
pub(crate) const PICKS: &str = "picks";
pub(crate) const FILLED: &str = classroom::FILLED.key;
/// Keys that mean nothing under another regulator.
const BOUND: [&str; 4] = [PICKS, FILLED, classroom::ANSWER_KEYS[0], classroom::ANSWER_KEYS[1]];
/// Those, and the selected state, which must be one that the regulator has.
const DEPENDENT: [&str; 6] = [BOUND[0], BOUND[1], BOUND[2], BOUND[3], STAGE, TOKENS];

#[derive(Clone, Copy)]
pub(crate) struct App {
    pub(crate) link: RwSignal<Link>,
    /// Why the address cannot be read at all.
    pub(crate) broken: RwSignal<Option<String>>,
    scenario: Memo<Result<Regulator, ScenarioError>>,
    /// The link as it was when the user last chose one of the [`DEPENDENT`] keys.
    chosen: StoredValue<Link>,
    /// Whether the user has acted since the link arrived, and so expects work to start.
    pub(crate) is_engaged: RwSignal<bool>,
    pub(crate) recorder: Recorder,
    /// The user's trace, which is the one input that no link holds.
    pub(crate) file: RwSignal<Option<OpenFile>, LocalStorage>,
}

impl App {
    pub(crate) fn provide() -> Self {
        let link = RwSignal::new(Link::default());
        let app = Self {
            link,
            broken: RwSignal::new(None),
            scenario: Memo::new(move |_| link.read().regulator()),
            chosen: StoredValue::default(),
            is_engaged: RwSignal::new(false),
            recorder: Recorder::new(link),
            file: RwSignal::new_local(None),
        };
        app.recorder.follow_address(move |address| app.arrive(address));
        provide_context(app);
        app
    }

    /// An app for a view inside this one. Its link is its own, and never reaches the address.
    pub(crate) fn showing(self, mut link: Link) -> Self {
        scenario::fill_in_example(&mut link);
        let (chosen, link) = (StoredValue::new(link.clone()), RwSignal::new(link));
        let scenario = Memo::new(move |_| link.read().regulator());
        Self { link, scenario, chosen, is_engaged: RwSignal::new(false), ..self }
    }

    pub(crate) fn get() -> Self {
        expect_context()
    }

    fn arrive(self, address: &str) {
        let link = address.parse::<Link>();
        self.broken.set(link.as_ref().err().map(ToString::to_string));
        let mut link = link.unwrap_or_default();
        scenario::fill_in_example(&mut link);
        self.chosen.set_value(link.clone());
        self.link.set(link);
        self.is_engaged.set(false);
        self.forget_closed_views();
    }

    /// Leptos keeps a signal's subscribers after their view is gone. Notifying through its
    /// source drops them all, and the live ones subscribe again as they rerun.
    fn forget_closed_views(self) {
        let sources = [
            self.link.to_any_source(),
            self.is_engaged.to_any_source(),
            self.file.to_any_source(),
            self.recorder.is_dragging.to_any_source(),
        ];
        sources.iter().for_each(ReactiveNode::mark_dirty);
    }

    pub(crate) fn scenario(self) -> Result<Regulator, ScenarioError> {
        // A memo's subscribers cannot be dropped like that, so they follow the link instead.
        self.link.track();
        self.scenario.get_untracked()
    }

    /// The regulator for a task. The panel shows what is wrong with it.
    pub(crate) fn regulator(self) -> Result<Regulator, Hold> {
        self.scenario().map_err(|_| Hold::Quietly)
    }

    /// What the link asks for. The panel shows what is wrong with the regulator.
    pub(crate) fn task<T: FromLink>(self) -> Result<T, Hold> {
        T::from_link(&self.link.read())
            .map_err(|cause| if cause.is::<ScenarioError>() { Hold::Quietly } else { cause.into() })
    }

    pub(crate) fn text(self, key: &str) -> Option<String> {
        self.link.read().get(key).map(str::to_owned)
    }

    /// The link's title, unless it is blank.
    pub(crate) fn title(self) -> Option<String> {
        self.text(TITLE).filter(|title| !title.trim().is_empty())
    }

    pub(crate) fn edit(self, pace: Pace, change: impl FnOnce(&mut Link)) {
        let mut link = self.link.get_untracked();
        change(&mut link);
        self.replace(pace, link);
    }

    pub(crate) fn set(self, pace: Pace, key: &str, text: impl ToString) {
        self.edit(pace, |link| link.set(key, text.to_string()));
    }

    /// `None` leaves the key out, which stands for its default.
    pub(crate) fn set_or_remove(self, pace: Pace, key: &str, text: Option<&str>) {
        self.edit(pace, |link| match text {
            Some(text) => link.set(key, text),
            None => link.remove(key),
        });
    }

    /// Takes what was typed into the field of `setting`.
    pub(crate) fn enter(self, setting: Text, text: String) {
        let is_left_out = text.is_empty() && setting.placeholder.is_some();
        self.set_or_remove(Pace::Gradual, setting.key, (!is_left_out).then_some(&text));
    }

    pub(crate) fn replace(self, pace: Pace, mut link: Link) {
        self.fit_choices(&mut link);
        self.link.set(link);
        self.broken.set(None);
        self.is_engaged.set(true);
        self.forget_closed_views();
        self.recorder.record(pace);
    }

    /// Fits the user's choices to a new regulator. They are fitted from what was chosen, so that
    /// the 2 on the way to typing 20 takes nothing away.
    fn fit_choices(self, link: &mut Link) {
        let is_kept = |link: &Link, key| link.get(key) == self.link.read_untracked().get(key);
        let is_chosen_now = !DEPENDENT.into_iter().all(|key| is_kept(link, key));
        if let Ok(regulator) = link.regulator()
            && self.scenario.read_untracked().as_ref() != Ok(&regulator)
        {
            let chosen = self.chosen.get_value();
            let is_back = chosen.regulator().as_ref() == Ok(&regulator);
            for key in DEPENDENT {
                match chosen.get(key).filter(|_| is_back || !BOUND.contains(&key)) {
                    _ if !is_kept(link, key) => {}
                    Some(text) => link.set(key, text),
                    None => link.remove(key),
                }
            }
            scenario::fit_selection(link, &regulator);
        }
        if is_chosen_now {
            self.chosen.set_value(link.clone());
        }
    }

    /// Selects the reachable state nearest to the one asked for. `None` keeps the tokens.
    pub(crate) fn select(self, stage: usize, tokens: Option<u64>) {
        self.edit(Pace::Gradual, |link| {
            link.set(STAGE, stage.to_string());
            tokens.inspect(|tokens| link.set(TOKENS, tokens.to_string()));
            if let Ok(regulator) = &*self.scenario.read_untracked() {
                scenario::fit_selection(link, regulator);
            }
        });
    }
}

impl Keys for App {
    fn text(self, key: &str) -> Option<String> {
        App::text(self, key)
    }
}
