use gtbr_core::Regulator;
use gtbr_engine::calculator::{FollowSender, Overview};
use gtbr_engine::search::{Moment, Optimize, RULE, Search, TIME_LIMIT};
use gtbr_search::Report;
use leptos::prelude::*;

use super::{ProblemNote, schedule};
use crate::figure::{Chart, Layer, Mark, Scale, Tone};
use crate::history::Pace;
use crate::hold::Hold;
use crate::query::{Query, Status, Work, stale};
use crate::setting::Number;
use crate::state::App;
use crate::table::{Cell, Table};
use crate::ui::{Announce, Exports, Plot, TextField, WorkStatus, stat};
use crate::views::pmfs::Panels;
use crate::views::{ShowView, View};
use crate::{browser, format};

/// Which of the tied optima is drawn. Past the last, it is the last.
const TIE: Number = Number::new("tie", "The optimum drawn", 0);

#[component]
pub(in crate::views) fn Optimum() -> impl IntoView {
    let app = App::get();
    let search = Query::new(move || {
        TIE.get(app)?;
        Optimize::time_limit(&app.link.read()).map_err(|_| Hold::Quietly)?;
        super::task::<Optimize>(app)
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
    // A cancel may catch these at work on the search's last result, which is still to be drawn.
    Effect::new(move || {
        if search.work.status.get() == Status::Cancelled {
            untrack(|| [standard.work, optimal.work].map(Work::resume));
        }
    });
    let wording = Wording::follow(search);
    let pmfs = move || {
        let name = wording.get().name;
        standard
            .read(|_, standard| optimal.read(|_, optimal| both_pmfs(standard, optimal, name)))?
    };
    let bars = move |values: fn(&Regulator) -> &[u64], title| {
        Signal::derive(move || {
            Some(schedule::chart(&pair.get()?, values, title, wording.get().name))
        })
    };
    let middle = move || {
        schedule::middle(&pair.get()?).map(|text| view! { <p data-testid="middle">{text}</p> })
    };
    let spoken = search.map(|_, Search { report, .. }| {
        let (bits, verdict) = (format::bits(report.optimal_bits), verdict(report));
        format!("Best utility {bits} bits. {verdict}, {}.", rule(report))
    });
    // A quick proof has a gap for a moment too, which is not worth showing.
    let is_open = Memo::new(move |was_open| {
        let is_unproven = search.read(|_, it| !it.report.proven) == Some(true);
        is_unproven && (was_open == Some(&true) || search.work.status.get() != Status::Running)
    });
    let limit_error = Memo::new(move |_| Optimize::time_limit(&app.link.read()).err());
    let shows_limit = Memo::new(move |was_shown| {
        let status = search.work.status.get();
        // While it is being typed in, it stays until the next answer is known.
        let is_undecided = was_shown == Some(&true) && !search.work.is_fresh.get();
        let is_offered = matches!(status, Status::Offered { .. });
        is_open.get() || is_undecided || is_offered || limit_error.read().is_some()
    });
    Effect::new(move || {
        shows_limit.track();
        browser::keep_focus();
    });
    view! {
        <WorkStatus of=[search.work, standard.work, optimal.work] />
        <ProblemNote />
        <section class="card headline optimum" aria-label="Result" hidden=move || pair.read().is_none() && !shows_limit.get()>
            <div class="figures" data-stale=stale(search.work)>
                {search.map(|_, search| figures(&search.report))}
                {search.map(move |_, search| optima(&search.report, pair))}
                {middle}
            </div>
            <div class="row foot">
                <p class="note" data-stale=stale(search.work)>{search.map(|_, search| search.report.notes().join(" "))}</p>
                <Show when=move || shows_limit.get()>
                    <div class="inline"><TextField setting=TIME_LIMIT error=limit_error /></div>
                </Show>
                <Exports name=Signal::derive(move || wording.get().regulator) work=search.work proviso=RULE table=search.map(|_, search| table(&search.report)) />
            </div>
            <Announce text=spoken work=search.work />
        </section>
        <div class="plots leading odd-one-wide">
            <Plot
                title=Signal::derive(move || wording.get().increments)
                note="A slot's increment is its new tokens. Both regulators get the same total, but an early token can be spent in more slots, unless it overflows."
                figure=bars(Regulator::increments, "Increment r (tokens)")
                proviso=RULE
                work=search.work
            />
            <Plot
                title=Signal::derive(move || wording.get().depths)
                note="Both regulators have the same total depth to share out. Depth is worth most in the slots where tokens would otherwise overflow."
                figure=bars(Regulator::depths, "Depth B (tokens)")
                proviso=RULE
                work=search.work
            />
            <Plot
                title="Both regulators' pmfs"
                note="Each group of bars is a pmf, which shows how often the best sender picks each packet length in one slot."
                figure=Signal::derive(pmfs)
                proviso=RULE
                work=[search.work, standard.work, optimal.work]
            />
            <Show when=move || is_open.get()>
                <Plot
                    title="The bound closes in"
                    note="No regulator within the rules (rₖ ≤ B) can carry more than the upper bound. When the bound comes down to the best regulator found, that regulator is proven optimal."
                    figure=Signal::derive(search.map(|_, search| closing(&search.history)))
                    proviso=RULE
                    work=search.work
                />
            </Show>
        </div>
    }
}

/// What the result is called in titles, legends and files. It is optimal only once it is proven.
#[derive(Clone, Copy, PartialEq)]
struct Wording {
    name: &'static str,
    regulator: &'static str,
    increments: &'static str,
    depths: &'static str,
}

impl Wording {
    const PROVEN: Self = Self {
        name: "Optimal",
        regulator: "Optimal regulator",
        increments: "Optimal increments",
        depths: "Optimal depths",
    };
    const UNPROVEN: Self = Self {
        name: "Best found",
        regulator: "Best regulator found",
        increments: "Best increments found",
        depths: "Best depths found",
    };

    fn of(report: &Report) -> Self {
        if report.proven { Self::PROVEN } else { Self::UNPROVEN }
    }

    fn follow(search: Query<Optimize>) -> Memo<Self> {
        Memo::new(move |_| search.read(|_, it| Self::of(&it.report)).unwrap_or(Self::UNPROVEN))
    }
}

fn verdict(report: &Report) -> String {
    match report.gap_bits() {
        _ if report.proven => "Proven optimal".to_owned(),
        gap => format!("Within {} bits", format::short(gap)),
    }
}

fn rule(Report { problem, .. }: &Report) -> String {
    match problem.slots() {
        1 => "as one slot leaves no choice".to_owned(),
        _ => format!("with at most {} a slot (rₖ ≤ B)", format::counted(problem.depth(), "token")),
    }
}

fn figures(report: &Report) -> AnyView {
    let bound = format::fixed((report.upper_bound_bits * 1e7).ceil() / 1e7, 7);
    let scope = match report.proven {
        true => rule(report),
        false => format!("upper bound {bound} bits"),
    };
    view! {
        <dl class="stats">
            <div class="lead optimal">
                <dt>{Wording::of(report).regulator}</dt>
                <dd>
                    <strong data-testid="optimal-bits" data-value=report.optimal_bits.to_string()>{format::bits(report.optimal_bits)}</strong>
                    " bits"
                </dd>
            </div>
            {stat("standard", &format!("Standard {}", report.problem), format::bits(report.standard_bits), "bits")}
            {stat("", "Gain", format::gain(report.optimal_bits, report.standard_bits), "for the same tokens and depth")}
            {stat(if report.proven { "proven" } else { "" }, "Certainty", verdict(report), scope)}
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
                <span><var>"r*"</var> " = " {schedule::list(optimum.increments())}</span>
                <span><var>"B*"</var> " = " {schedule::list(optimum.depths())}</span>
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
            optimum.increments().into(),
            optimum.depths().into(),
            report.standard_bits.into(),
            report.optimal_bits.into(),
            report.upper_bound_bits.into(),
            if report.proven { "yes" } else { "no" }.into(),
        ]);
    }
    table.printed_as(printed_table(report), "")
}

/// A row for each quantity, which leaves the lists most of the line.
fn printed_table(report: &Report) -> Table {
    let Report { problem, optima, .. } = report;
    let bits = |bits| Some(Cell::Rounded(bits, 6));
    let unusual = |value: u64, usual| (value != usual).then(|| value.into());
    let mut table = Table::of_quantities([
        ("(N, r, B)", Some(problem.to_string().into())),
        ("Bits per token w", unusual(problem.token_bits().into(), 1)),
        ("Tokens at the start u₀", unusual(problem.initial_tokens(), 0)),
        ("Standard (bits)", bits(report.standard_bits)),
        ("Best (bits)", bits(report.optimal_bits)),
        ("Bound (bits)", bits(report.upper_bound_bits)),
        ("Proven", Some(if report.proven { "yes" } else { "no" }.into())),
    ]);
    for (number, optimum) in (1..).zip(optima) {
        let which = if optima.len() > 1 { format!(", tie {number}") } else { String::new() };
        table.push([format!("r*{which}").into(), optimum.increments().into()]);
        table.push([format!("B*{which}").into(), optimum.depths().into()]);
    }
    table
}

fn both_pmfs(standard: &Overview, optimal: &Overview, name: &str) -> Chart {
    let series = [("Standard", Tone::Standard, standard), (name, Tone::Optimal, optimal)];
    Panels::of(&series).chart(&series)
}

fn closing(history: &[Moment]) -> Chart {
    let series = |name, tone, bits: fn(&Moment) -> f64| {
        Layer::new(name, Mark::Line, tone)
            .through(history.iter().map(|moment| (moment.seconds, bits(moment))))
    };
    Chart::new(
        Scale::new("Time (seconds)").with_zero(),
        Scale::new("Utility (bits)"),
        [
            series("Upper bound", Tone::Ink, |moment| moment.bound_bits),
            series("Best found", Tone::Optimal, |moment| moment.best_bits),
        ],
    )
}
