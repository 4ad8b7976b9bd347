//! The student shares out the tokens and the depth, and sees how near the optimum that comes.

use gtbr_engine::FromLink;
use gtbr_engine::calculator::Summarize;
use gtbr_engine::classroom::{ANSWER_KEYS, Budget, Challenge};
use gtbr_engine::search::{Optimize, Search};
use gtbr_input::{Field, List};
use gtbr_search::{PROOF_TOLERANCE_BITS, Problem, Report};
use leptos::prelude::*;

use crate::format::{self, counted};
use crate::history::{Pace, address};
use crate::hold::Hold;
use crate::mode::Mode;
use crate::query::{Query, stale};
use crate::setting::Text;
use crate::state::App;
use crate::ui::{Announce, Bars, CopyButton, TextField, WorkStatus, stat};

#[component]
pub(super) fn ChallengeView() -> impl IntoView {
    let app = App::get();
    // There is no panel here to say what is wrong with the regulator.
    let challenge = Memo::new(move |_| Challenge::from_link(&app.link.read()).map_err(Hold::from));
    let search = Query::new(move || challenge.get().and_then(|_| app.task::<Optimize>()));
    let own = Query::new(move || Ok(Summarize(challenge.get()?.regulator()?)));
    let bits = move || own.read(|_, summary| summary.utility.bits);
    let score = move || search.read(|_, search| Some(score(bits()?, &search.report)))?;
    let spoken = move || search.read(|_, search| Some(nearness(bits()?, &search.report)))?;

    // Once open, the fields stay so while they are being corrected.
    let is_refused = Memo::new(move |was| was == Some(&true) || challenge.read().is_err());
    let posed = Memo::new(move |_| challenge.get().ok().map(|challenge| challenge.problem));
    // The link must not hold this, or an answer that is handed in would show the optimum.
    let revealed = RwSignal::new(None);
    let is_revealed = move || revealed.get().is_some() && revealed.get() == posed.get();
    let optimum = move || is_revealed().then(|| search.read(|_, search| optimum(search)))?;
    let reveal = move |_| revealed.set(posed.get().filter(|_| !is_revealed()));

    let share_evenly = move |_| {
        let Some(even) = posed.get().map(|problem| problem.standard()) else { return };
        app.edit(Pace::Single, |link| {
            for (key, shares) in ANSWER_KEYS.into_iter().zip([even.increments(), even.depths()]) {
                link.set(key, List(shares.to_vec()).to_string());
            }
        });
    };
    let start_over =
        move |_| app.edit(Pace::Single, |link| ANSWER_KEYS.iter().for_each(|key| link.remove(key)));
    let answer = Signal::derive(move || address(&Mode::Full.link(&app.link.read())));
    let budget =
        move |part: fn(Challenge) -> Budget| Memo::new(move |_| challenge.get().ok().map(part));
    let fields =
        [(Field::Slots, "Slots N"), (Field::Rate, "Token rate r"), (Field::Depth, "Depth B")].map(
            |(field, label)| view! { <TextField setting=Text::optional(field.key(), label, "") /> },
        );
    view! {
        <section class="card challenge">
            <h2>"Get the most bits through the bucket"</h2>
            <p>{move || posed.get().map(rules)}</p>
            <WorkStatus of=[own.work, search.work] />
            <div class="figures" data-stale=stale([own.work, search.work])>{score}</div>
            <div class="side-by-side">
                {bars("Tokens that arrive in each slot", "r", ANSWER_KEYS[0], budget(|it| it.increments))}
                {bars("Bucket depth after each slot", "B", ANSWER_KEYS[1], budget(|it| it.depths))}
            </div>
            <div class="row">
                <CopyButton label="Copy my answer" text=answer />
                <button on:click=share_evenly>"Share evenly"</button>
                <button on:click=start_over>"Start over"</button>
                <button aria-expanded=move || is_revealed().to_string() on:click=reveal>"Show the optimum"</button>
            </div>
            <div role="status" data-stale=stale(search.work)>{optimum}</div>
            <details class="extras" open=is_refused>
                <summary>"Set another challenge"</summary>
                <div class="row">{fields}</div>
                <p class="note">
                    "The totals are those of a bucket that gets r tokens in each of N slots and keeps up to B. \
                     Set them, then use Copy link. A link cannot keep a secret: the Optimize tab shows the solution."
                </p>
            </details>
            <Announce text=spoken />
        </section>
    }
}

fn rules(problem: Problem) -> String {
    let slots = problem.slots() as u64;
    let mut rules = format!(
        "Share out {} over {}, at most {} in any one. Then share out a depth of {} in all: a slot's \
         depth is how many unspent tokens it can pass on to the next.",
        counted(slots * problem.rate(), "token"),
        counted(slots, "slot"),
        format::grouped(problem.depth().max(problem.rate())),
        format::grouped((slots - 1) * problem.depth()),
    );
    if (problem.token_bits(), problem.initial_tokens()) != (1, 0) {
        rules += &format!(
            " A token pays for {}, and the bucket starts with {}.",
            counted(problem.token_bits().into(), "bit"),
            counted(problem.initial_tokens(), "token"),
        );
    }
    rules
}

fn bars(
    name: &'static str,
    symbol: &'static str,
    key: &'static str,
    budget: Memo<Option<Budget>>,
) -> AnyView {
    let app = App::get();
    let values = Signal::derive(move || budget.get().map(|it| it.shares).unwrap_or_default());
    // Room for twice an even share, and more once a bar gets there.
    let top = Signal::derive(move || {
        let Some(Budget { total, most, shares }) = budget.get() else { return 1 };
        let (even, highest) = (total / shares.len().max(1) as u64, shares.into_iter().max());
        (2 * even).max(highest.unwrap_or(0) * 5 / 4 + 1).min(most).max(1)
    });
    let set = move |(slot, wanted): (usize, u64)| {
        budget.get().inspect(|budget| app.set(Pace::Gradual, key, budget.giving(slot, wanted)));
    };
    let left = move || budget.get().map(|it| format!("{} left", format::grouped(it.left())));
    view! {
        <div hidden=move || values.read().is_empty()>
            <h3>{name} " " <mark data-testid=format!("{symbol}-left")>{left}</mark></h3>
            <Bars symbol values top set />
        </div>
    }
    .into_any()
}

fn goal(report: &Report) -> &'static str {
    if report.proven { "the proven optimum" } else { "the best found so far" }
}

fn nearness(bits: f64, report: &Report) -> String {
    match report.optimal_bits - bits {
        gap if gap <= PROOF_TOLERANCE_BITS => format!("You have reached {}.", goal(report)),
        gap @ ..1e-4 => format!("You are {} bits below {}.", format::short(gap), goal(report)),
        gap => format!("You are {} bits below {}.", format::bits(gap), goal(report)),
    }
}

fn score(bits: f64, report: &Report) -> AnyView {
    let share = if report.optimal_bits > 0.0 { bits / report.optimal_bits } else { 1.0 };
    view! {
        <dl class="stats">
            <div>
                <dt>"Yours carries"</dt>
                <dd><strong data-testid="own-bits">{format::bits(bits)}</strong> " bits"</dd>
            </div>
            {stat("standard", "An even share", format::bits(report.standard_bits), "")}
        </dl>
        <progress aria-label="Share of the optimum" value=share />
        <p data-testid="nearness">{nearness(bits, report)}</p>
    }
    .into_any()
}

fn optimum(Search { report, .. }: &Search) -> AnyView {
    let text = format!(
        "The tokens {} with the depths {} carry {} bits, which is {}.{}",
        format::whole_list(report.optima[0].increments()),
        format::whole_list(report.optima[0].depths()),
        format::bits(report.optimal_bits),
        goal(report),
        if report.optima.len() > 1 { " It is not the only way to get there." } else { "" },
    );
    view! { <p class="notice" data-testid="optimum">{text}</p> }.into_any()
}
