use leptos::html;
use leptos::prelude::*;
use wasm_bindgen::prelude::Closure;
use web_sys::HtmlElement;

use super::results::{caption, file_stem, save_button, source};
use super::{TableView, alert};
use crate::browser::{self, OnDrawn, OnPick};
use crate::figure::Chart;
use crate::query::{Work, stale};
use crate::state::App;

/// The point of a plot that was clicked.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Pick {
    pub(crate) x: f64,
    pub(crate) y: f64,
    pub(crate) tag: Option<f64>,
}

/// A plot with its sentence, its table and its downloads.
#[component]
pub(crate) fn Plot(
    #[prop(into)] title: Signal<&'static str>,
    /// What to notice.
    #[prop(into)]
    note: Signal<&'static str>,
    figure: Signal<Option<Chart>>,
    #[prop(into)] work: Vec<Work>,
    #[prop(optional, into)] on_pick: Option<Callback<Pick>>,
    /// Controls beside the title.
    #[prop(optional)]
    children: Option<Children>,
) -> impl IntoView {
    let app = App::get();
    let canvas = NodeRef::<html::Div>::new();
    let staleness = stale(work);
    let has_failed = RwSignal::new(false);
    let is_table_open = RwSignal::new(false);
    let is_empty = RwSignal::new(true);

    Effect::new(move |mounted: Option<Option<Mounted>>| {
        let mounted = mounted
            .flatten()
            .or_else(|| Some(Mounted::new(canvas.get()?.into(), on_pick, has_failed)))?;
        let sketch = figure.read().as_ref().map(Chart::encoded);
        is_empty.set(sketch.is_none());
        if let Some(sketch) = sketch {
            browser::draw_plot(&mounted.element, sketch.into());
        }
        Some(mounted)
    });

    let save_image = move |format| {
        if let Some(canvas) = canvas.get_untracked() {
            let title = title.get_untracked();
            browser::save_plot(
                &canvas,
                &file_stem(title),
                format,
                &caption(app, title),
                &source(app),
            );
        }
    };
    let save_csv = move || {
        if let Some(figure) = figure.get_untracked() {
            let file = format!("{}.csv", file_stem(title.get_untracked()));
            browser::download(&file, &figure.into_table().with_source(&source(app)).csv());
        }
    };
    let shows_table = Memo::new(move |_| is_table_open.get() || has_failed.get());
    let table = move || {
        let table = shows_table.get().then(|| figure.get())??.into_table();
        Some(view! { <TableView label=format!("Numbers of: {}", title.get()) table /> })
    };
    let failure = move || {
        has_failed.get().then(|| {
            alert(
                "The plot could not be drawn, so here are its numbers. Reload to try again.".into(),
            )
        })
    };
    view! {
        <figure
            class="card plot"
            data-stale=staleness
            class:empty=is_empty
            class:pickable=on_pick.is_some()
            data-testid=move || file_stem(title.get())
        >
            <header><h2>{title}</h2> {children.map(|controls| controls())}</header>
            <div class="canvas" role="img" aria-label=title hidden=has_failed node_ref=canvas></div>
            {failure}
            {table}
            <figcaption>
                <p class="note">{note}</p>
                <div class="tools">
                    <button
                        aria-label=move || format!("Table: {}", title.get())
                        aria-expanded=move || shows_table.get().to_string()
                        on:click=move |_| is_table_open.update(|is_open| *is_open ^= true)
                    >
                        "Table"
                    </button>
                    {save_button("CSV", title, staleness, save_csv)}
                    {save_button("SVG", title, staleness, move || save_image("svg"))}
                    {save_button("PNG", title, staleness, move || save_image("png"))}
                </div>
            </figcaption>
        </figure>
    }
}

/// An element that `plot.js` draws in and calls back from, until this is dropped.
struct Mounted {
    element: HtmlElement,
    _callbacks: (OnPick, OnDrawn),
}

impl Mounted {
    fn new(
        element: HtmlElement,
        on_pick: Option<Callback<Pick>>,
        has_failed: RwSignal<bool>,
    ) -> Self {
        let on_pick =
            Closure::new(move |x, y, tag| _ = on_pick.map(|on| on.try_run(Pick { x, y, tag })));
        let on_drawn = Closure::new(move |failed| {
            has_failed.try_maybe_update(|had| (std::mem::replace(had, failed) != failed, ()));
        });
        browser::mount_plot(&element, &on_pick, &on_drawn);
        Self { element, _callbacks: (on_pick, on_drawn) }
    }
}

impl Drop for Mounted {
    fn drop(&mut self) {
        browser::unmount_plot(&self.element);
    }
}
