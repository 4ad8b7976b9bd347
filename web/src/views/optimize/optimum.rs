use gtbr_core::Regulator;
use gtbr_engine::calculator::{FollowSender, Overview};
use gtbr_engine::search::{Moment, Optimize, Search, TIME_LIMIT};
use gtbr_search::Report;
use leptos::prelude::*;

use super::ProblemNote;
use crate::figure::{Axis, Figure, Mark, Series, Tone};
use crate::format;
use crate::history::Pace;
use crate::query::{Hold, Query, stale};
use crate::setting::Number;
use crate::state::App;
use crate::table::Table;
use crate::ui::{Announce, Exports, Plot, TextField, WorkStatus, stat};
use crate::views::{View, ridge};

/// Which of the tied optima is drawn. Past the last, it is the last.
const TIE: Number = Number::new("tie", "The optimum drawn", 0);

#[component]
pub(in crate::views) fn Optimum() -> impl IntoView {
    let app = App::get();
    let search = Query::new(move || {
        TIE.get(app)?;
        app.task::<Optimize>()
    });
    let pair = Memo::new(move |_| {
        search.read(|task, Search { report, .. }| {
            let tie = TIE.get(app).unwrap_or(0).min(report.optima.len() as u64 - 1);
            [task.problem.standard(), report.optima[tie as usize].clone()]
        })
    });
    let [standard, optimal] = [0, 1].map(|side| {
        Query::new(move || {
            pair.get().map(|pair| FollowSender(pair[side].clone())).ok_or(Hold::Quietly)
        })
    });
    let pmfs =
        move || standard.read(|_, standard| optimal.read(|_, optimal| pmfs(standard, optimal)))?;
    let spoken = search.map(|_, Search { report, .. }| {
        format!("Best utility {} bits. {}.", format::bits(report.optimal_bits), verdict(report))
    });
    view! {
        <WorkStatus of=[search.work, standard.work, optimal.work] />
        <ProblemNote />
        <section class="card headline" aria-label="Result">
            <div class="figures" data-stale=stale(search.work)>
                {search.map(|_, search| figures(&search.report))}
                {search.map(move |_, search| optima(&search.report, pair))}
            </div>
            <div class="row foot">
                <p class="note" data-stale=stale(search.work)>{search.map(|_, search| search.report.notes().join(" "))}</p>
                <div class="inline"><TextField setting=TIME_LIMIT /></div>
                <Exports name="Optimal regulator" work=search.work table=search.map(|_, search| table(&search.report)) />
            </div>
            <Announce text=spoken />
        </section>
        <div class="plots">
            <IncrementsPlot search pair />
            <Plot
                title="Optimal depths"
                note="Both may use the same depth in all. It is worth most where tokens would overflow."
                figure=Signal::derive(move || pair.get().map(|pair| bars(&pair, Regulator::depths, "Depth B (tokens)")))
                work=search.work
            />
            <Plot
                title="Both regulators' pmfs"
                note="Standard to the left, optimal to the right. Early tokens give early packets more lengths to choose from."
                figure=Signal::derive(pmfs)
                work=[search.work, standard.work, optimal.work]
            />
            <Plot
                title="The bound closes in"
                note="No regulator can beat the bound. Once it meets the best found, that one is proven optimal."
                figure=Signal::derive(search.map(|_, search| closing(&search.history)))
                work=search.work
            />
        </div>
    }
}

/// The increments of `pair`: the standard regulator and an optimum.
#[component]
pub(in crate::views) fn IncrementsPlot(
    search: Query<Optimize>,
    pair: Memo<Option<[Regulator; 2]>>,
) -> impl IntoView {
    view! {
        <Plot
            title="Optimal increments"
            note="Both hand out the same tokens. Early ones are worth more, unless they overflow."
            figure=Signal::derive(move || pair.get().map(|pair| bars(&pair, Regulator::increments, "Increment r (tokens)")))
            work=search.work
        />
    }
}

fn verdict(report: &Report) -> String {
    match report.gap_bits() {
        _ if report.proven => "Proven optimal".to_owned(),
        gap => format!("Within {} bits", format::short(gap)),
    }
}

fn figures(report: &Report) -> AnyView {
    let bound = format!(
        "upper bound {} bits",
        format::fixed((report.upper_bound_bits * 1e7).ceil() / 1e7, 7)
    );
    view! {
        <dl class="stats">
            <div class="lead optimal">
                <dt>{if report.proven { "Optimal regulator" } else { "Best regulator found" }}</dt>
                <dd>
                    <strong data-testid="optimal-bits" data-value=report.optimal_bits.to_string()>{format::bits(report.optimal_bits)}</strong>
                    " bits"
                </dd>
            </div>
            {stat("standard", &format!("Standard {}", report.problem), format::bits(report.standard_bits), "bits")}
            {stat("", "Gain", format::gain(report.optimal_bits, report.standard_bits), "for the same tokens and depth")}
            {stat(if report.proven { "proven" } else { "" }, "Certainty", verdict(report), bound)}
        </dl>
    }
    .into_any()
}

fn optima(report: &Report, pair: Memo<Option<[Regulator; 2]>>) -> AnyView {
    let app = App::get();
    let optimum = |(index, optimum): (usize, &Regulator)| {
        let is_drawn = pair.read().as_ref().is_some_and(|pair| pair[1] == *optimum);
        let draw = (report.optima.len() > 1).then(|| view! {
            <button aria-pressed=is_drawn.to_string() on:click=move |_| app.set(Pace::Single, TIE.key, index)>"Draw"</button>
        });
        view! {
            <li>
                <span><var>"r*"</var> " = " {format::list(optimum.increments())}</span>
                <span><var>"B*"</var> " = " {format::list(optimum.depths())}</span>
                {draw}
                {View::Calculator.opener(optimum.clone(), "", "Open in the calculator")}
            </li>
        }
    };
    view! { <ul class="optima">{report.optima.iter().enumerate().map(optimum).collect_view()}</ul> }
        .into_any()
}

fn table(report: &Report) -> Table {
    let mut table = Table::new(&[
        "(N, r, B)",
        "w",
        "u₀",
        "r*",
        "B*",
        "Standard (bits)",
        "Best (bits)",
        "Bound (bits)",
        "Proven",
    ]);
    for optimum in &report.optima {
        table.push([
            report.problem.to_string().into(),
            u64::from(optimum.token_bits()).into(),
            optimum.initial_tokens().into(),
            format::list(optimum.increments()).into(),
            format::list(optimum.depths()).into(),
            report.standard_bits.into(),
            report.optimal_bits.into(),
            report.upper_bound_bits.into(),
            if report.proven { "yes" } else { "no" }.into(),
        ]);
    }
    table
}

fn bars(
    [standard, optimal]: &[Regulator; 2],
    values: fn(&Regulator) -> &[u64],
    title: &str,
) -> Figure {
    // Hundreds of bars would be too thin to see, and slow to draw.
    let mark = if standard.slots() > 48 { Mark::Steps } else { Mark::Bars };
    let series = |name, tone, regulator| {
        Series::new(name, mark, tone)
            .through((0..).map(f64::from).zip(values(regulator).iter().map(|&it| it as f64)))
    };
    let series =
        [series("Standard", Tone::Standard, standard), series("Optimal", Tone::Optimal, optimal)];
    Figure::new(Axis::whole("Slot k"), Axis::whole(title).with_zero(), series)
}

fn pmfs(standard: &Overview, optimal: &Overview) -> Figure {
    const MOST_PAIRS: usize = 8;

    let step = standard.lengths.len().div_ceil(MOST_PAIRS);
    let scale = ridge::scale(standard).min(ridge::scale(optimal)) * step as f64 / 2.0;
    let side = |name, tone, overview: &Overview, scale| {
        let mut shape = Series::new(name, Mark::Shape, tone);
        for pmf in overview.lengths.iter().step_by(step) {
            ridge::outline(&mut shape, pmf, overview.length_bins, scale);
        }
        shape
    };
    ridge::figure(
        [
            side("Standard", Tone::Standard, standard, -scale),
            side("Optimal", Tone::Optimal, optimal, scale),
        ],
        ridge::table(&[("standard", standard), ("optimal", optimal)]),
    )
}

fn closing(history: &[Moment]) -> Figure {
    let series = |name, tone, bits: fn(&Moment) -> f64| {
        Series::new(name, Mark::Line, tone)
            .through(history.iter().map(|moment| (moment.seconds, bits(moment))))
    };
    Figure::new(
        Axis::new("Time (seconds)").with_zero(),
        Axis::new("Utility (bits)"),
        [
            series("Upper bound", Tone::Ink, |moment| moment.bound_bits),
            series("Best found", Tone::Optimal, |moment| moment.best_bits),
        ],
    )
}
