use gtbr_core::Regulator;
use gtbr_engine::bulk::TabulateCases;
use gtbr_engine::search::{ALONG, CLAIM_RANGES, CheckClaims, IS_RANGE, RULE, Recompute, Sweep};
use gtbr_search::Axis;
use gtbr_search::paper::{Claim, Figure, Finding, Survey, TableRow, Verdict};
use leptos::prelude::*;

use super::horizon;
use crate::format;
use crate::hold::Hold;
use crate::panel::Panel;
use crate::query::{Query, stale};
use crate::setting::Number;
use crate::state::App;
use crate::table::{Cell, Table};
use crate::ui::{Announce, Choose, Exports, Go, NumberField, SaveAnswer, WorkStatus};
use crate::views::{ShowView, View};

#[component]
pub(in crate::views) fn Paper() -> impl IntoView {
    let app = App::get();
    view! {
        <Show when=move || IS_RANGE.get(app) == Ok(false)><Panel /></Show>
        <div class="view"><Checks /></div>
    }
}

#[component]
fn Checks() -> impl IntoView {
    let app = App::get();
    let rows = Query::new(|| Ok(Recompute));
    let survey = Query::new(move || {
        if IS_RANGE.get(app)? {
            for end in CLAIM_RANGES.as_flattened() {
                end.get(app).map_err(|_| Hold::Quietly)?;
            }
        }
        super::task::<CheckClaims>(app)
    });
    let range_field = move |&setting: &Number| {
        view! { <NumberField setting error=Signal::derive(move || setting.get(app).err()) /> }
    };
    let is_range = Memo::new(move |_| IS_RANGE.get(app) == Ok(true));
    let coverage = survey.map(coverage);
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
                <p class="note">{rows.map(|_, rows| agreement(rows))} " " {RULE}</p>
                <Exports name="Table I recomputed" work=rows.work proviso=RULE table=rows.map(|_, rows| table(rows)) />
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
                    {CLAIM_RANGES.as_flattened().iter().map(range_field).collect_view()}
                </Show>
            </div>
            <WorkStatus of=[survey.work, far_out.work] />
            <div data-stale=stale(survey.work)>
                <p class="note" data-testid="coverage">{coverage}</p>
                <ul class="claims">{survey.map(move |_, survey| survey.findings.iter().map(|it| finding(it, far_out)).collect_view())}</ul>
            </div>
            <div class="row foot">
                <Exports name="The paper's observations" work=survey.work proviso=RULE table=survey.map(findings) more=case_tables />
            </div>
            <Announce text=coverage work=survey.work />
        </section>
    }
}

/// The entries that save the cases as `gtbr sweep --optimize` does.
fn case_tables() -> AnyView {
    let app = App::get();
    let claims = move || app.task::<CheckClaims>().ok();
    let checked = move || Some((TabulateCases::Checked(claims()?), "cases-checked.csv".to_owned()));
    let all = move || match claims()? {
        CheckClaims::Ranges(ranges) => Some((TabulateCases::All(ranges), "sweep.csv".to_owned())),
        CheckClaims::One(_) => None,
    };
    view! {
        <SaveAnswer label="Save each case checked as CSV" task=checked />
        <Show when=move || IS_RANGE.get(app) == Ok(true)>
            <SaveAnswer label="Save every combination of N, r and B as CSV" task=all />
        </Show>
    }
    .into_any()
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
                row.report.problem.to_string().into(),
                optimum.increments().into(),
                optimum.depths().into(),
            ];
            let numbers = figures(row)
                .into_iter()
                .flat_map(|figure| [figure.computed.into(), printed(figure).into()]);
            table.rows.push(names.into_iter().chain(numbers).collect());
        }
    }
    table.printed_as(printed_table(rows), slips(rows))
}

/// The computed figures alone. A tie gets a line of its own, with its lists only.
fn printed_table(rows: &[TableRow]) -> Table {
    let mut table =
        Table::new(&["(N, r, B)", "r*", "B*", "Standard (bits)", "Optimal (bits)", "Gain (%)"]);
    for row in rows {
        for (index, optimum) in row.report.optima.iter().enumerate() {
            let once = |cell: Cell| if index == 0 { cell } else { "".into() };
            let [standard, optimal, gain] = figures(row)
                .map(|it| once(Cell::Rounded(it.computed, usize::from(it.decimals) + 2)));
            let (problem, lists) = (row.report.problem, [optimum.increments(), optimum.depths()]);
            let [increments, depths] = lists.map(Cell::from);
            table.push([
                once(problem.to_string().into()),
                increments,
                depths,
                standard,
                optimal,
                gain,
            ]);
        }
    }
    table
}

fn slips(rows: &[TableRow]) -> String {
    let of_row = |row: &TableRow| {
        let problem = row.report.problem;
        let slips = figures(row).into_iter().filter(Figure::is_slip);
        slips.map(move |figure| format!("{} for {problem}", printed(figure)))
    };
    let slips: Vec<_> = rows.iter().flat_map(of_row).collect();
    format!("Where the paper rounds differently, it prints {}.", slips.join(", "))
}

fn findings(_: &CheckClaims, survey: &Survey) -> Table {
    let mut table = Table::new(&["Source", "Claim", "Holds", "Fails", "Undecided"]);
    for Finding { claim, holds, fails, undecided, .. } in &survey.findings {
        let [holds, fails, undecided] = [holds, fails, undecided].map(|&it| (it as u64).into());
        table.push([claim.source().into(), claim.statement().into(), holds, fails, undecided]);
    }
    table
}

fn coverage(claims: &CheckClaims, survey: &Survey) -> String {
    let scenario = match claims {
        CheckClaims::One(problem) => format!("The panel's scenario is {problem}. "),
        CheckClaims::Ranges(_) => String::new(),
    };
    format!(
        "{scenario}{} of {} checked. The paper speaks of N ≥ 2 and 2r ≤ B ≤ 5r, with one bit per token and an empty bucket; \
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
