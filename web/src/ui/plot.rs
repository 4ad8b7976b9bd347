use std::sync::LazyLock;

use gtbr_chart::Sketch;
use leptos::html;
use leptos::prelude::*;
use wasm_bindgen::prelude::Closure;
use web_sys::HtmlElement;

use super::export::{Subject, file_stem};
use super::{TableView, alert};
use crate::browser::{self, Figure, OnDrawn, OnPick};
use crate::figure::Chart;
use crate::query::{Work, stale};

static HAS_DRAWN: LazyLock<ArcRwSignal<bool>> = LazyLock::new(ArcRwSignal::default);

/// Whether any plot has been drawn, or has failed. Until then, other downloads would hold it up.
pub(crate) fn has_drawn_a_plot() -> bool {
    HAS_DRAWN.get()
}

/// The point of a plot that was clicked.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Pick {
    pub(crate) x: f64,
    pub(crate) y: f64,
    pub(crate) tag: Option<f64>,
}

/// A plot with its sentence, and a menu with its table and its files.
#[component]
pub(crate) fn Plot(
    #[prop(into)] title: Signal<&'static str>,
    /// What to notice.
    #[prop(into)]
    note: Signal<&'static str>,
    figure: Signal<Option<Chart>>,
    #[prop(into)] work: Vec<Work>,
    /// Work that adds to the figure if it is asked for, as that of a pin does.
    #[prop(optional, into)]
    awaits: Vec<Work>,
    /// A condition of what is shown, which each saved file states.
    #[prop(optional)]
    proviso: &'static str,
    /// Further entries of the menu.
    #[prop(optional, into)]
    more: ViewFn,
    #[prop(optional, into)] on_pick: Option<Callback<Pick>>,
    /// Controls beside the title.
    #[prop(optional)]
    children: Option<Children>,
) -> impl IntoView {
    let subject = Subject::new(title, proviso, work.clone(), awaits);
    let canvas = NodeRef::<html::Div>::new();
    let staleness = stale(work);
    let has_failed = RwSignal::new(false);
    let is_table_open = RwSignal::new(false);
    let is_empty = RwSignal::new(true);

    Effect::new(move |mounted: Option<Option<Mounted>>| {
        let mut mounted = mounted
            .flatten()
            .or_else(|| Some(Mounted::new(canvas.get()?.into(), on_pick, has_failed)))?;
        let sketch = figure.read().as_ref().map(|chart| chart.sketch().clone());
        is_empty.set(sketch.is_none());
        if let Some(sketch) = sketch {
            mounted.draw(sketch);
        }
        Some(mounted)
    });

    let save_image = move |extension| {
        if let Some(canvas) = canvas.get_untracked() {
            let (file, caption) = (subject.file(extension), subject.caption());
            browser::save_image(&canvas, &file, &caption, subject.proviso, &subject.source());
        }
    };
    let save_csv = move || _ = figure.get_untracked().map(|it| subject.save_csv(it.into_table()));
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
    let toggle_table = view! {
        <button
            aria-label=move || format!("Table: {}", title.get())
            aria-expanded=move || shows_table.get().to_string()
            on:click=move |_| {
                is_table_open.update(|is_open| *is_open ^= true);
                browser::close_menu();
            }
        >
            "Table"
        </button>
    };
    let menu = subject.menu(vec![
        toggle_table.into_any(),
        subject.entry("CSV", save_csv),
        subject.entry("SVG", move || save_image("svg")),
        subject.entry("PNG", move || save_image("png")),
        more.run(),
    ]);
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
            <figcaption><p class="note">{note}</p> {menu}</figcaption>
        </figure>
    }
}

/// An element that `plot.js` draws in and calls back from, until this is dropped.
struct Mounted {
    element: HtmlElement,
    figure: Option<Figure>,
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
            HAS_DRAWN.maybe_update(|had| !std::mem::replace(had, true));
            has_failed.try_maybe_update(|had| (std::mem::replace(had, failed) != failed, ()));
        });
        browser::mount_plot(&element, &on_pick, &on_drawn);
        Self { element, figure: None, _callbacks: (on_pick, on_drawn) }
    }

    fn draw(&mut self, sketch: Sketch) {
        let figure = self.figure.insert(Closure::new(move |frame| sketch.figure(frame)));
        browser::draw_plot(&self.element, figure);
    }
}

impl Drop for Mounted {
    fn drop(&mut self) {
        browser::unmount_plot(&self.element);
    }
}
