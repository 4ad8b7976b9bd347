//! The student shares out the tokens and the depth, and sees how near the optimum that comes.

mod board;

use gtbr_engine::classroom::ANSWER_KEYS;
use gtbr_engine::search::Search;
use gtbr_input::{Field, List};
use gtbr_search::Problem;
use leptos::prelude::*;

pub(super) use self::board::{Board, Game};
use crate::format::{self, counted};
use crate::history::{Pace, answer_address};
use crate::mode::Mode;
use crate::query::stale;
use crate::setting::Text;
use crate::state::App;
use crate::ui::{CopyButton, TextField};

#[component]
pub(super) fn ChallengeView(
    /// Leaves out what would show the solution or change the problem.
    #[prop(optional)]
    is_homework: bool,
) -> impl IntoView {
    let (app, game) = (App::get(), Game::new());
    let posed = Memo::new(move |_| game.challenge.get().ok().map(|challenge| challenge.problem));
    // The link must not hold this, or an answer that is handed in would show the optimum.
    let revealed = RwSignal::new(None);
    let is_revealed = move || revealed.get().is_some() && revealed.get() == posed.get();
    let optimum = move || is_revealed().then(|| game.search.read(|_, search| optimum(search)))?;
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
    let answer = Signal::derive(move || answer_address(&Mode::Full.link(&app.link.read())));
    view! {
        <section class="card challenge">
            <h2>"Get the most bits through the bucket"</h2>
            <p>{move || posed.get().map(rules)}</p>
            <Board game />
            <div class="row">
                <button on:click=share_evenly>"Share evenly"</button>
                <button on:click=start_over>"Start over"</button>
                {(!is_homework).then(|| view! {
                    <CopyButton label="Copy my answer" text=answer />
                    <button aria-expanded=move || is_revealed().to_string() on:click=reveal>"Show the optimum"</button>
                })}
            </div>
            <div role="status" data-stale=stale(game.search.work)>{optimum}</div>
            {(!is_homework).then(|| view! { <AnotherChallenge game /> })}
        </section>
    }
}

#[component]
fn AnotherChallenge(game: Game) -> impl IntoView {
    // Once open, the fields stay so while they are being corrected.
    let is_refused = Memo::new(move |was| was == Some(&true) || game.challenge.read().is_err());
    let fields =
        [(Field::Slots, "Slots N"), (Field::Rate, "Token rate r"), (Field::Depth, "Depth B")].map(
            |(field, label)| view! { <TextField setting=Text::optional(field.key(), label, "") /> },
        );
    view! {
        <details class="extras" open=is_refused>
            <summary>"Set another challenge"</summary>
            <div class="row">{fields}</div>
            <p class="note">
                "The totals are those of a bucket that gets r tokens in each of N slots and keeps up to B. \
                 Set them, then use Copy link. A link cannot keep a secret: the Optimize tab shows the solution."
            </p>
        </details>
    }
}

pub(super) fn rules(problem: Problem) -> String {
    let slots = problem.slots() as u64;
    let mut rules = format!(
        "Share out {} over {}, at most {} in any one. Then share out {} among the buckets, which \
         keep unspent tokens for the next slot.",
        counted(slots * problem.rate(), "token"),
        counted(slots, "slot"),
        format::grouped(problem.depth().max(problem.rate())),
        counted((slots - 1) * problem.depth(), "place"),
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

fn optimum(Search { report, .. }: &Search) -> AnyView {
    let text = format!(
        "The tokens {} with the depths {} carry {} bits, which is {} when no slot gets more than {}.{}",
        format::whole_list(report.optima[0].increments()),
        format::whole_list(report.optima[0].depths()),
        format::bits(report.optimal_bits),
        board::goal(report),
        counted(report.problem.depth().max(report.problem.rate()), "token"),
        if report.optima.len() > 1 { " It is not the only way to get there." } else { "" },
    );
    view! { <p class="notice" data-testid="optimum">{text}</p> }.into_any()
}
