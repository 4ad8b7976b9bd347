use gtbr_engine::classroom::{SumTerm, Trellis, TrellisCell, Unfold};
use leptos::html;
use leptos::prelude::*;

use crate::query::Query;
use crate::table::Table;
use crate::ui::TableView;
use crate::ui::math::{entropy, formula, log2, number, operator, two_to};
use crate::{browser, format};

/// Every state as a cell. Those before the stage `filled` keep their value hidden.
#[component]
pub(in crate::views) fn TrellisGrid(
    unfolded: Query<Unfold>,
    #[prop(into)] filled: Signal<usize>,
    #[prop(into)] select: Callback<(usize, u64)>,
) -> impl IntoView {
    let grid = unfolded.map(move |task, trellis| {
        let filled = filled.get();
        let cell = |stage: usize, tokens: u64| {
            let cell = trellis.stages[stage].iter().find(|cell| cell.tokens == tokens)?;
            let is_selected = (stage, tokens) == (task.stage, task.tokens);
            let is_source = stage == task.stage + 1 && trellis.terms.iter().any(|term| term.next.tokens == tokens);
            let (bits, flows) = match stage < filled {
                true => ("?".to_owned(), None),
                false => (format::fixed(cell.bits, 2), cell.flows.map(|flows| format::counted(flows, "flow"))),
            };
            Some(view! {
                <button
                    class=if is_source { "source" } else if stage < filled { "unfilled" } else { "" }
                    aria-pressed=is_selected.to_string()
                    // The sliders beside it reach every cell, without a tab stop for each.
                    tabindex="-1"
                    disabled=stage + 1 == trellis.stages.len()
                    on:click=move |_| select.run((stage, tokens))
                >
                    {bits} " " <small>{flows}</small>
                </button>
            })
        };
        let stages = 0..trellis.stages.len();
        let row = |tokens: u64| {
            let cells = stages.clone().map(|stage| view! { <td>{cell(stage, tokens)}</td> });
            view! { <tr><th scope="row">{tokens} " saved"</th> {cells.collect_view()}</tr> }
        };
        let heading = |stage: usize| {
            let name = if stage + 1 == stages.end { "end".to_owned() } else { format!("slot {stage}") };
            view! { <th scope="col">{name}</th> }
        };
        let highest = trellis.stages.iter().flatten().map(|cell| cell.tokens).max().unwrap_or(0);
        view! {
            <table>
                <thead><tr><td></td> {stages.clone().map(heading).collect_view()}</tr></thead>
                <tbody>{(0..=highest).rev().map(row).collect_view()}</tbody>
            </table>
        }
    });
    let scroller = NodeRef::<html::Div>::new();
    Effect::new(move || {
        unfolded.read(|_, _| scroller.get().inspect(|scroller| browser::reveal_pressed(scroller)));
    });
    let label = "Bits still to come in each state";
    view! { <div class="trellis" role="group" aria-label=label tabindex="0" node_ref=scroller>{grid}</div> }
}

/// The formula for the selected state, with its real numbers.
pub(in crate::views) fn worked_sum(task: &Unfold, trellis: &Trellis) -> AnyView {
    const SHOWN_TERMS: usize = 10;

    let Trellis { selected, terms, .. } = trellis;
    let [plus, equals] = ["+", "="].map(operator);
    let term = |term: &SumTerm| match term.next.flows {
        Some(flows) => {
            two_to(&number(term.content_bits)) + &operator("·") + &number(format::grouped(flows))
        }
        None => {
            two_to(&(number(term.content_bits) + &plus + &number(format::fixed(term.next.bits, 2))))
        }
    };
    let mut sum: Vec<_> = terms.iter().map(term).collect();
    if sum.len() > SHOWN_TERMS {
        sum.splice(SHOWN_TERMS - 2..sum.len() - 1, [operator("⋯")]);
    }
    let last = sum.len() - 1;
    let closing = "<mo stretchy=\"false\">)</mo>";
    let sum = sum
        .into_iter()
        .enumerate()
        .map(|(index, term)| term + if index == last { closing } else { &plus });

    let state = entropy(&number(task.stage), &number(task.tokens));
    let opening = format!("{state}{equals}{}<mo stretchy=\"false\">(</mo>", log2());
    let count =
        selected.flows.map(|flows| format!("{equals}{}{}", log2(), number(format::grouped(flows))));
    let result = format!("{equals}{}", number(format::bits(selected.bits)));
    view! {
        <p class="worked" data-testid="worked-sum">
            {formula([opening].into_iter().chain(sum).chain(count).chain([result]))} " bits"
        </p>
    }
    .into_any()
}

pub(in crate::views) fn terms(trellis: &Trellis) -> AnyView {
    view! {
        <p class="note">"The sum has one term for each length that the tokens can pay for: the number of possible contents, times the flows that go on from the orange cell which that length leads to."</p>
        <TableView label="The terms of the sum" table=terms_table(&trellis.terms) />
    }
    .into_any()
}

fn terms_table(terms: &[SumTerm]) -> Table {
    let mut table = Table::new(&["Length ℓ", "Tokens kept", "Bits still to come", "Probability"]);
    for &SumTerm { length, next: TrellisCell { tokens, bits, .. }, probability, .. } in terms {
        table.push([length.into(), tokens.into(), bits.into(), probability.into()]);
    }
    table
}
