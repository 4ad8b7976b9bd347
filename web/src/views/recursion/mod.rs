//! The backward recursion, one slot at a time.

mod flows;
mod trellis;

use gtbr_engine::classroom::{Unfold, with_own_regulator};
use leptos::prelude::*;

pub(super) use self::flows::FlowList;
pub(super) use self::trellis::{TrellisGrid, terms, worked_sum};
use crate::format;
use crate::history::Pace;
use crate::query::{Query, stale};
use crate::state::{App, FILLED, STAGE, TOKENS};
use crate::ui::math::{call, entropy, formula, log2, name, number, operator, sub, two_to};
use crate::ui::{Announce, Go, StatePicker, WorkStatus};

#[component]
pub(super) fn Recursion() -> impl IntoView {
    let app = App::get();
    let last = Memo::new(move |_| app.regulator().map_or(0, |regulator| regulator.slots() - 1));
    let default_stage = Memo::new(move |_| {
        let usual = app.regulator().map(|it| Unfold::usual_slot(&app.link.read(), &it));
        usual.ok().and_then(Result::ok).unwrap_or(last.get())
    });
    let unfolded = Query::<Unfold>::from_link();
    let filled = Memo::new(move |_| {
        unfolded.read(|task, _| task.stage).unwrap_or(usize::MAX).min(default_stage.get())
    });
    let fill_to = move |stage: usize| {
        app.edit(Pace::Single, |link| {
            link.set(FILLED, stage.to_string());
            link.remove(STAGE);
            link.remove(TOKENS);
        });
    };
    // Unlike `disabled`, this lets the button keep the focus.
    let is_full = move || (filled.get() == 0).to_string();
    let select = move |(stage, tokens): (usize, u64)| {
        app.set(Pace::Gradual, FILLED, filled.get().min(stage));
        app.select(stage, Some(tokens));
    };
    let spoken = unfolded.map(|task, trellis| {
        let bits = format::bits(trellis.selected.bits);
        format!(
            "From slot {} with {}, {bits} bits are still to come.",
            task.stage,
            format::counted(task.tokens, "token")
        )
    });
    let own = Memo::new(move |_| with_own_regulator(&app.link.read()));
    let to_own = Signal::derive(move || own.get().unwrap_or_default());
    view! {
        <WorkStatus of=[unfolded.work] />
        <section class="card picture">
            <header>
                <h2>"Count the flows from the end backwards"</h2>
                <div class="row">
                    <button class="primary" aria-disabled=is_full on:click=move |_| fill_to(filled.get().saturating_sub(1))>
                        "← Fill the slot before"
                    </button>
                    <button aria-disabled=is_full on:click=move |_| fill_to(0)>"Fill all"</button>
                    <button on:click=move |_| fill_to(last.get())>"Start over"</button>
                </div>
            </header>
            <p class="note">
                "A flow is a row of packets, one in each slot. Each cell is a slot " <var>"k"</var> " that starts with "
                <var>"u"</var> " saved tokens. It shows how many flows can go on from there, and log₂ of that number: \
                the bits still to come. Choose a cell to see how it follows from the column on its right."
                <Show when=move || own.read().is_some()>
                    " This view opened on a case small enough to list. " <Go to=to_own>"Use the regulator that you had"</Go> "."
                </Show>
            </p>
            <div class="side-by-side" data-stale=stale(unfolded.work)>
                <TrellisGrid unfolded filled select />
                <div class="working">
                    <StatePicker default_stage />
                    <p>{general_formula()}</p>
                    {unfolded.map(worked_sum)}
                    {unfolded.map(|_, trellis| terms(trellis))}
                </div>
            </div>
            <Announce text=spoken />
        </section>
        <FlowList regulator=Signal::derive(move || app.regulator()) />
    }
}

fn general_formula() -> AnyView {
    let [k, u, length] = ["k", "u", "ℓ"].map(name);
    let [plus, minus] = ["+", "−"].map(operator);
    let at_hand = format!("{u}{plus}{}", sub(&name("r"), &k));
    let left = format!("{at_hand}{minus}{length}{}{}", operator(","), sub(&name("B"), &k));
    let next = entropy(&format!("{k}{plus}{}", number(1)), &call(&name("min"), &left));
    let from = format!("{length}{}{}", operator("="), number(0));
    let sum =
        format!("<munderover><mo>∑</mo><mrow>{from}</mrow><mrow>{at_hand}</mrow></munderover>");
    let term = two_to(&format!("{}{length}{plus}{next}", name("w")));
    formula([entropy(&k, &u) + &operator("="), log2() + &sum + &term])
}
