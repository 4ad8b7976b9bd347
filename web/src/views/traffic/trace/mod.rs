//! A trace against a bucket, and regulators fitted to it.

mod choices;
mod fit;
mod preview;
mod source;
mod verdict;

use gtbr_core::limits;
use gtbr_engine::traffic::{CheckTrace, FitTrace, ReadTrace};
use gtbr_traffic::Series as Points;
use leptos::prelude::*;

use self::choices::{BucketFields, flow_choices, with_bucket, with_fit};
use self::fit::FitView;
use self::preview::PreviewCard;
use self::source::{Source, shown_file};
use self::verdict::Verdict;
use crate::figure::{Mark, Series, Tone};
use crate::file::OpenFile;
use crate::query::{Hold, Query};
use crate::state::App;
use crate::ui::{WorkStatus, alert};

#[component]
pub(in crate::views) fn TraceView() -> impl IntoView {
    let app = App::get();
    let file = shown_file(app);
    let id = Memo::new(move |_| file.read().as_ref().map(|file| file.id));
    // Each file gets a view of its own, so that no result outlives its file.
    let analysis = move || {
        let file = id.get().and(file.get_untracked())?;
        Some(match limits::FILE_BYTES.check(file.contents.size() as u64) {
            Ok(()) => view! { <Analysis file /> }.into_any(),
            Err(too_large) => alert(too_large.to_string()),
        })
    };
    view! {
        <section class="card panel" aria-label="Trace"><Source file /> <BucketFields /></section>
        <div class="view">{analysis}</div>
    }
}

#[component]
fn Analysis(file: OpenFile) -> impl IntoView {
    let (app, id) = (App::get(), file.id);
    let contents = StoredValue::new_local(file.contents);
    let contents = move || contents.try_get_value();
    let preview = Query::with_file(move || Ok(ReadTrace(id)), contents);
    let flow = Memo::new(move |_| {
        preview.read(|_, it| flow_choices(app, it)).unwrap_or(Err(Hold::Quietly))
    });
    let checked =
        Query::with_file(move || Ok(CheckTrace(id, with_bucket(app, flow.get()?)?)), contents);
    let fit = Query::with_file(move || Ok(FitTrace(id, with_fit(app, flow.get()?)?)), contents);
    let has_results = Memo::new(move |_| checked.read(|_, _| ()).is_some());
    view! {
        <WorkStatus of=[preview.work, checked.work, fit.work] />
        <PreviewCard preview />
        <Show when=move || has_results.get()>
            <Verdict checked />
            <FitView checked fit />
        </Show>
    }
}

fn series(name: &str, mark: Mark, tone: Tone, points: &Points) -> Series {
    Series::new(name, mark, tone).on(points.x.clone(), points.y.clone())
}
