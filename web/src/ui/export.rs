//! The one menu of a card, from which its results are saved.

use gtbr_engine::traffic::OWN;
use leptos::prelude::*;

use crate::browser;
use crate::file::ResultsOf;
use crate::history::address;
use crate::query::{Work, stale};
use crate::state::App;
use crate::table::Table;

/// What a card can save.
#[derive(Clone, Copy)]
pub(super) struct Subject {
    app: App,
    name: Signal<&'static str>,
    results_of: Option<ResultsOf>,
    pub(super) proviso: &'static str,
    /// A file that is saved too early would pass for the whole result of the present inputs.
    is_ready: Memo<bool>,
}

impl Subject {
    pub(super) fn new(
        name: Signal<&'static str>,
        proviso: &'static str,
        work: Vec<Work>,
        awaits: Vec<Work>,
    ) -> Self {
        let staleness = stale(work);
        let is_ready = Memo::new(move |_| {
            staleness.get().is_none() && !awaits.iter().any(|work| work.is_outstanding())
        });
        Self { app: App::get(), name, results_of: use_context(), proviso, is_ready }
    }

    pub(super) fn file(self, extension: &str) -> String {
        format!("{}.{extension}", file_stem(self.name.get_untracked()))
    }

    /// Its name and its file's, after the link's title if there is one.
    pub(super) fn caption(self) -> String {
        let name = self.name.get_untracked();
        let name = match self.results_of {
            Some(ResultsOf(file)) => format!("{name} ({})", file.read_value().name),
            None => name.to_owned(),
        };
        self.app.title().map(|title| format!("{}: {name}", title.trim())).unwrap_or(name)
    }

    /// Its address, by which a file can be traced to its inputs.
    pub(super) fn source(self) -> String {
        let mut link = self.app.link.get_untracked();
        // The link may be for another file than the one that was loaded.
        if let Some(ResultsOf(file)) = self.results_of.filter(|_| link.get(OWN).is_some()) {
            file.read_value().write(&mut link);
        }
        address(&link)
    }

    pub(super) fn save_csv(self, table: Table) {
        let table = table.noted(self.proviso).with_source(&self.source());
        browser::download(&self.file("csv"), &table.csv());
    }

    fn save_latex(self, table: Table) {
        let latex = table.latex(&self.caption(), self.proviso, &self.source());
        browser::download(&self.file("tex"), &latex);
    }

    /// The entry of the menu that saves it in `format`.
    pub(super) fn entry(self, format: &'static str, save: impl Fn() + 'static) -> AnyView {
        view! {
            <button
                aria-label=move || format!("Save as {format}: {}", self.name.get())
                disabled=move || !self.is_ready.get()
                on:click=move |_| {
                    save();
                    browser::close_menu();
                }
            >
                "Save as " {format}
            </button>
        }
        .into_any()
    }

    pub(super) fn menu(self, entries: Vec<AnyView>) -> AnyView {
        view! {
            <details class="export">
                <summary aria-label=move || format!("Export: {}", self.name.get())>"Export"</summary>
                <div class="entries">
                    {entries}
                    <p class="note" hidden=self.is_ready>"You can save this once it is up to date."</p>
                </div>
            </details>
        }
        .into_any()
    }
}

pub(super) fn file_stem(name: &str) -> String {
    let words = name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("-").to_ascii_lowercase()
}

/// The export menu of a card whose results make a table.
#[component]
pub(crate) fn Exports(
    #[prop(into)] name: Signal<&'static str>,
    table: impl Fn() -> Option<Table> + Send + Sync + 'static,
    #[prop(into)] work: Vec<Work>,
    /// Work that adds to the table if it is asked for, as that of a pin does.
    #[prop(optional, into)]
    awaits: Vec<Work>,
    /// A condition of the results, which each file states.
    #[prop(optional)]
    proviso: &'static str,
    /// Further entries of the menu.
    #[prop(optional, into)]
    more: ViewFn,
) -> impl IntoView {
    let (subject, table) = (Subject::new(name, proviso, work, awaits), Signal::derive(table));
    subject.menu(vec![
        subject.entry("CSV", move || _ = table.get_untracked().map(|it| subject.save_csv(it))),
        subject.entry("LaTeX", move || _ = table.get_untracked().map(|it| subject.save_latex(it))),
        more.run(),
    ])
}
