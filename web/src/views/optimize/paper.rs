use gtbr_core::Regulator;
use gtbr_engine::search::{ALONG, CLAIM_RANGES, CheckClaims, IS_RANGE, Recompute, Sweep};
use gtbr_search::Axis;
use gtbr_search::paper::{Claim, Figure, Finding, Survey, TableRow, Verdict};
use leptos::prelude::*;

use super::horizon;
use crate::format;
use crate::hold::Hold;
use crate::query::{Query, stale};
use crate::state::App;
use crate::table::Table;
use crate::ui::{Announce, Choose, Exports, Go, NumberField, WorkStatus};
use crate::views::{ShowView, View};

#[component]
pub(in crate::views) fn Paper() -> impl IntoView {
    let app = App::get();
    let rows = Query::new(|| Ok(Recompute));
    let survey = Query::<CheckClaims>::from_link();
    let is_range = Memo::new(move |_| IS_RANGE.get(app) == Ok(true));
    let coverage = survey.map(|_, survey| coverage(survey));
    let far_out = Query::new(move || {
        let by_gain = |a: &&TableRow, b: &&TableRow| {
            a.gain_percent.computed.total_cmp(&b.gain_percent.computed)
        };
        let best = rows.read(|_, rows| rows.iter().max_by(by_gain).map(|row| row.report.problem));
        best.flatten().map(Sweep::far_out).ok_or(Hold::Quietly)
    });
    view! {
        <section class="card">
            <h2>"Table I, recomputed"</h2>
            <WorkStatus of=[rows.work] />
            {rows.map(|_, rows| table_view(rows))}
            <div class="row foot">
                <p class="note">{rows.map(|_, rows| agreement(rows))}</p>
                <Exports name="Table I recomputed" work=rows.work table=rows.map(|_, rows| table(rows)) />
            </div>
        </section>
        <section class="card">
            <h2>"The paper's observations, checked"</h2>
            <p class="note">
                "The authors drew these from cases small enough to try every regulator. A faster method lets us check them on more cases."
            </p>
            <div class="row controls">
                <Choose setting=&IS_RANGE />
                <Show when=move || is_range.get()>
                    {CLAIM_RANGES.as_flattened().iter().map(|&setting| view! { <NumberField setting /> }).collect_view()}
                </Show>
            </div>
            <WorkStatus of=[survey.work, far_out.work] />
            <div data-stale=stale(survey.work)>
                <p class="note" data-testid="coverage">{coverage}</p>
                <ul class="claims">{survey.map(move |_, survey| survey.findings.iter().map(|it| finding(it, far_out)).collect_view())}</ul>
            </div>
            <Announce text=coverage />
        </section>
    }
}

fn figures(row: &TableRow) -> [Figure; 3] {
    [row.standard_bits, row.optimal_bits, row.gain_percent]
}

fn printed(figure: Figure) -> String {
    format::fixed(figure.printed, figure.decimals.into())
}

fn agreement(rows: &[TableRow]) -> String {
    let agreeing = rows.iter().filter(|row| row.optima_agree()).count();
    let slips = rows.iter().flat_map(figures).filter(Figure::is_slip).count() as u64;
    format!(
        "{agreeing} of the {} printed rows have exactly the optima computed here, ties included. \
         The marks show {} whose last digit the paper rounds differently.",
        rows.len(),
        format::counted(slips, "figure"),
    )
}

fn table_view(rows: &[TableRow]) -> AnyView {
    let row = |row: &TableRow| {
        let problem = row.report.problem;
        let lists = |values: fn(&Regulator) -> &[u64]| {
            let lines: Vec<_> =
                row.report.optima.iter().map(|it| format::list(values(it))).collect();
            view! { <td class="lines">{lines.join("\n")}</td> }
        };
        let pair = |figure: Figure| {
            let printed = match figure.is_slip() {
                true => view! { <mark>{printed(figure)} <span class="unseen">" (rounding slip)"</span></mark> }.into_any(),
                false => printed(figure).into_any(),
            };
            view! {
                <td class="number">{format::fixed(figure.computed, usize::from(figure.decimals) + 2)}</td>
                <td class="number printed-value">{printed}</td>
            }
        };
        view! {
            <tr>
                <th scope="row">{View::Optimum.opener(problem.standard(), "", problem)}</th>
                {lists(Regulator::increments)}
                {lists(Regulator::depths)}
                <td>{if row.optima_agree() { "same" } else { "differs" }}</td>
                {figures(row).map(pair)}
            </tr>
        }
    };
    let heading =
        |class| move |name: &'static str| view! { <th scope="col" class=class>{name}</th> };
    view! {
        <div class="table whole" role="group" aria-label="Table I" tabindex="0">
            <table>
                <thead>
                    <tr>
                        {["(N, r, B)", "r*", "B*", "printed"].map(heading(""))}
                        {["Standard (bits)", "printed", "Optimal (bits)", "printed", "Gain (%)", "printed"].map(heading("number"))}
                    </tr>
                </thead>
                <tbody>{rows.iter().map(row).collect_view()}</tbody>
            </table>
        </div>
    }
    .into_any()
}

fn table(rows: &[TableRow]) -> Table {
    let mut table = Table::new(&[
        "(N, r, B)",
        "r*",
        "B*",
        "Standard (bits)",
        "printed",
        "Optimal (bits)",
        "printed",
        "Gain (%)",
        "printed",
    ]);
    for row in rows {
        for optimum in &row.report.optima {
            let names = [
                row.report.problem.to_string(),
                format::whole_list(optimum.increments()),
                format::whole_list(optimum.depths()),
            ];
            let numbers = figures(row)
                .into_iter()
                .flat_map(|figure| [figure.computed.into(), printed(figure).into()]);
            table.rows.push(names.into_iter().map(Into::into).chain(numbers).collect());
        }
    }
    table
}

fn coverage(survey: &Survey) -> String {
    format!(
        "{} of {} checked. The paper speaks of N ≥ 2 and 2r ≤ B ≤ 5r, with one bit per token and an empty bucket; \
         other cases are left out.",
        survey.checked,
        format::counted(survey.total as u64, "case"),
    )
}

/// What becomes of the table's largest gain when its regulator runs for longer.
fn longer_run(far_out: Query<Sweep>) -> AnyView {
    let app = App::get();
    let sentence = far_out.map(move |Sweep { problem, .. }, curve| {
        let (standard, finding) = (problem.standard(), horizon::finding(curve)?);
        let to = Signal::derive(move || {
            let mut link = View::Curves.link_with(&app.link.read(), &standard);
            ALONG.set(&mut link, Axis::Slots);
            link
        });
        let lead = format!(
            "The table's largest gain is that of {problem}. Suppose that it ran for more slots. "
        );
        Some(view! { {lead} {finding} " " <Go to>"See the curve"</Go> })
    });
    view! { <p class="note" data-testid="longer-run" data-stale=stale(far_out.work)>{sentence}</p> }
        .into_any()
}

fn finding(finding: &Finding, far_out: Query<Sweep>) -> AnyView {
    let Finding { claim, verdict, holds, fails, undecided, .. } = finding;
    let cases = format::counted((holds + fails + undecided) as u64, "case");
    let (class, badge, detail) = match verdict {
        Verdict::Holds => ("badge holds", "Holds", format!("Holds in {holds} of {cases}.")),
        Verdict::Fails(first) => {
            ("badge fails", "Fails", format!("Fails in {fails} of {cases}. {}", first.explanation))
        }
        Verdict::DoesNotApply => ("badge", "Does not apply", String::new()),
        _ => (
            "badge",
            "Undecided",
            format!("Holds in {holds} of {cases}; the rest are not settled."),
        ),
    };
    let link = match verdict {
        Verdict::Fails(first) => {
            Some(View::Calculator.opener(first.regulator.clone(), "", "Open the counterexample"))
        }
        _ => None,
    };
    view! {
        <li>
            <span class=class>{badge}</span>
            <div>
                <p><b>{claim.source()} "."</b> " " {claim.statement()}</p>
                <p class="note">{detail} " " {link}</p>
                {(*claim == Claim::GainAsInTable).then(|| longer_run(far_out))}
            </div>
        </li>
    }
    .into_any()
}
