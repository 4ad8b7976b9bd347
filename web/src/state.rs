//! The link is the page's one source of truth.

use gtbr_core::Regulator;
use gtbr_input::{Link, ScenarioError, whole_number};
use leptos::prelude::*;
use leptos::reactive::graph::{ReactiveNode, ToAnySource};

use crate::file::OpenFile;
use crate::history::{Pace, Recorder};
use crate::query::Hold;

pub(crate) const STAGE: &str = "k";
pub(crate) const TOKENS: &str = "u";
pub(crate) const TITLE: &str = "title";
/// The lengths picked by hand in the animation.
pub(crate) const PICKS: &str = "picks";
/// The earliest stage of the trellis that is filled in.
pub(crate) const FILLED: &str = "filled";

#[derive(Clone, Copy)]
pub(crate) struct App {
    pub(crate) link: RwSignal<Link>,
    /// Why the address cannot be read at all.
    pub(crate) broken: RwSignal<Option<String>>,
    scenario: Memo<Result<Regulator, ScenarioError>>,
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
            is_engaged: RwSignal::new(false),
            recorder: Recorder::new(link),
            file: RwSignal::new_local(None),
        };
        app.recorder.follow_address(move |address| app.arrive(address));
        provide_context(app);
        app
    }

    pub(crate) fn get() -> Self {
        expect_context()
    }

    fn arrive(self, address: &str) {
        let link = address.parse::<Link>();
        self.broken.set(link.as_ref().err().map(ToString::to_string));
        let mut link = link.unwrap_or_default();
        if !link.has_scenario() {
            [("n", "4"), ("r", "3"), ("b", "6")]
                .into_iter()
                .for_each(|(key, text)| link.set(key, text));
        }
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

    pub(crate) fn text(self, key: &str) -> Option<String> {
        self.link.read().get(key).map(str::to_owned)
    }

    pub(crate) fn number(self, key: &str, name: &str) -> Result<Option<u64>, String> {
        let number = self.link.read().get(key).map(whole_number).transpose();
        number.map_err(|error| format!("{name}: {error}"))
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

    pub(crate) fn replace(self, pace: Pace, mut link: Link) {
        if let Ok(regulator) = link.regulator()
            && self.scenario.read_untracked().as_ref() != Ok(&regulator)
        {
            fit_selection(&mut link, &regulator);
        }
        self.link.set(link);
        self.broken.set(None);
        self.is_engaged.set(true);
        self.forget_closed_views();
        self.recorder.record(pace);
    }

    /// The selected stage and tokens: by default the fullest state of `stage`.
    pub(crate) fn selection(
        self,
        regulator: &Regulator,
        stage: usize,
    ) -> Result<(usize, u64), Hold> {
        let chosen = self.number(STAGE, "Stage k")?;
        let stage = chosen.map_or(stage, |chosen| chosen.try_into().unwrap_or(usize::MAX));
        let fullest = *regulator.reachable(stage)?.end();
        let tokens = self.number(TOKENS, "Tokens u")?.unwrap_or(fullest);
        regulator.check_state(stage, tokens)?;
        Ok((stage, tokens))
    }

    /// Selects the reachable state nearest to the one asked for. `None` keeps the tokens.
    pub(crate) fn select(self, stage: usize, tokens: Option<u64>) {
        self.edit(Pace::Gradual, |link| {
            link.set(STAGE, stage.to_string());
            tokens.inspect(|tokens| link.set(TOKENS, tokens.to_string()));
            if let Ok(regulator) = &*self.scenario.read_untracked() {
                fit_state(link, regulator);
            }
        });
    }
}

/// A change of the regulator must not leave behind a selection that it does not have.
fn fit_selection(link: &mut Link, regulator: &Regulator) {
    link.remove(PICKS);
    link.remove(FILLED);
    fit_state(link, regulator);
}

fn fit_state(link: &mut Link, regulator: &Regulator) {
    let mut fit = |key, least: u64, most: u64| {
        let fitted = link.get(key).map(whole_number)?.unwrap_or(most).clamp(least, most);
        link.set(key, fitted.to_string());
        Some(fitted)
    };
    let stage = fit(STAGE, 0, regulator.slots() as u64 - 1);
    match stage.and_then(|stage| regulator.reachable(stage as usize).ok()) {
        Some(levels) => _ = fit(TOKENS, *levels.start(), *levels.end()),
        None => link.remove(TOKENS),
    }
}
