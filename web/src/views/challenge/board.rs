//! The picture in which a student shares out the budgets, under its score.

use gtbr_engine::FromLink;
use gtbr_engine::calculator::{DrawFlow, Summarize};
use gtbr_engine::classroom::{ANSWER_KEYS, Budget, Challenge, SEED};
use gtbr_engine::search::Optimize;
use gtbr_search::{PROOF_TOLERANCE_BITS, Report};
use leptos::prelude::*;

use crate::format;
use crate::history::Pace;
use crate::hold::Hold;
use crate::query::{Query, stale};
use crate::state::App;
use crate::ui::picture::{Knob, Part, Picture, Scene};
use crate::ui::{Announce, WorkStatus};

/// The link's challenge, and the search that it is scored against.
#[derive(Clone, Copy)]
pub(in crate::views) struct Game {
    pub(super) challenge: Memo<Result<Challenge, Hold>>,
    pub(super) search: Query<Optimize>,
}

impl Game {
    pub(in crate::views) fn new() -> Self {
        let app = App::get();
        // There is no panel here to say what is wrong with the regulator.
        let challenge =
            Memo::new(move |_| Challenge::from_link(&app.link.read()).map_err(Hold::from));
        Self { challenge, search: Query::new(move || challenge.get().and_then(|_| app.task())) }
    }

    fn budget(self, part: Part) -> Option<(&'static str, Budget)> {
        let Challenge { increments, depths, .. } = self.challenge.get().ok()?;
        Some(match part {
            Part::Increment => (ANSWER_KEYS[0], increments),
            Part::Depth => (ANSWER_KEYS[1], depths),
        })
    }
}

#[component]
pub(in crate::views) fn Board(game: Game) -> impl IntoView {
    let (app, Game { challenge, search }) = (App::get(), game);
    let regulator = Memo::new(move |_| Ok::<_, Hold>(challenge.get()?.regulator()?));
    let own = Query::new(move || regulator.get().map(Summarize));
    let flow = Query::new(move || Ok(DrawFlow { regulator: regulator.get()?, seed: SEED.default }));
    let bits = move || own.read(|_, summary| summary.utility.bits);
    let score = move || {
        let score = search.read(|_, search| Some(score(bits()?, &search.report))).flatten();
        score.or_else(|| regulator.read().is_ok().then(room_for_the_score))
    };
    let spoken = move || search.read(|_, search| Some(nearness(bits()?, &search.report)))?;

    let scene = move || {
        let lengths = flow.read(|_, lengths| lengths.clone()).unwrap_or_default();
        regulator.get().map(|regulator| Scene::new(&regulator, &lengths)).unwrap_or_default()
    };
    let refusal = RwSignal::new(None);
    let edit = move |(Knob { part, slot }, wanted): (Knob, u64)| {
        let Some((key, budget)) = game.budget(part) else { return };
        let shares = budget.giving(slot, wanted);
        refusal.set((shares.0[slot] < wanted).then(|| why_not_more(&budget, shares.0[slot])));
        app.set(Pace::Gradual, key, shares);
    };
    let badge = move |part: Part| {
        let left =
            move || game.budget(part).map(|(_, it)| format!("{} left", format::grouped(it.left())));
        let name = if part == Part::Increment { "r-left" } else { "B-left" };
        view! { <mark data-testid=name>{left}</mark> }.into_any()
    };
    view! {
        <WorkStatus of=[own.work, search.work] />
        <div class="score" data-stale=stale([own.work, search.work])>{score}</div>
        <Show when=move || regulator.read().is_ok()>
            <Picture scene=Signal::derive(scene) edit badge />
            <p class="note refusal" role="status">{refusal}</p>
        </Show>
        <Announce text=spoken />
    }
}

fn why_not_more(budget: &Budget, given: u64) -> String {
    match given == budget.most && budget.most < budget.total {
        true => format!("No slot may get more than {}.", format::grouped(budget.most)),
        false => "None are left to give. Lower another number in that row first.".to_owned(),
    }
}

pub(super) fn goal(report: &Report) -> &'static str {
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
    let is_reached = report.optimal_bits - bits <= PROOF_TOLERANCE_BITS;
    view! {
        <p>
            <strong data-testid="own-bits">{format::bits(bits)}</strong> " bits can pass. "
            <small>"An even share gives " {format::bits(report.standard_bits)} "."</small>
        </p>
        <progress aria-label="Share of the optimum" value=share />
        <p data-testid="nearness" class:reached=is_reached>{nearness(bits, report)}</p>
    }
    .into_any()
}

/// As large as the score, so that its arrival moves no button from under a finger.
fn room_for_the_score() -> AnyView {
    view! {
        <p class="room"><strong>"0.0000"</strong> " bits can pass. " <small>"An even share gives 00.0000."</small></p>
        <progress class="room" value=0 />
        <p class="room">"You are 00.0000 bits below the proven optimum."</p>
    }
    .into_any()
}
