//! A generalized regulator fitted to the trace, beside the smallest standard one.

use gtbr_engine::traffic::{CheckTrace, FitTrace};
use gtbr_traffic::{Fit, Fitted, Series as Points, Summary};
use leptos::prelude::*;

use super::choices::{PERIOD, TOKEN_BYTES};
use super::series;
use crate::figure::{Axis, Figure, Mark, Series, Tone};
use crate::query::{Query, stale};
use crate::table::Table;
use crate::ui::{Exports, Plot, TableView, TextField};
use crate::views::View;
use crate::views::traffic::approximation;

#[component]
pub(super) fn FitView(checked: Query<CheckTrace>, fit: Query<FitTrace>) -> impl IntoView {
    let table = move || checked.read(|_, it| fit.read(|_, fit| table(&it.summary, fit)))?;
    let figure = move |draw: fn(&Summary, &Fit) -> Figure| {
        Signal::derive(move || checked.read(|_, it| fit.read(|_, fit| draw(&it.summary, fit)))?)
    };
    let openers = fit.map(|_, fit| {
        both(fit).map(|(name, _, fitted)| {
            View::Calculator.opener(
                fitted.regulator.clone(),
                "",
                format!("Open the {} one", name.to_lowercase()),
            )
        })
    });
    view! {
        <section class="card" data-testid="fit">
            <header>
                <h2>"Regulators fitted to the trace"</h2>
                <div class="row inline"><TextField setting=PERIOD /> <TextField setting=TOKEN_BYTES /></div>
            </header>
            <div class="figures" data-stale=stale(fit.work)>
                <p>{fit.map(|_, fit| fit.description.clone())}</p>
                {move || table().map(|table| view! { <TableView label="Both regulators" table /> })}
                {fit.map(|_, fit| approximation(fit.approximation.as_ref()))}
            </div>
            <div class="row foot"><p class="note row">{openers}</p> <Exports name="Fitted regulators" work=fit.work table /></div>
        </section>
        <div class="plots">
            <Plot title="Fitted rates" note="The generalized regulator follows the trace, at the same mean rate as the standard one." figure=figure(rates) work=fit.work />
            <Plot title="Fitted depths" note="A rate that follows the trace has only the short bursts left to cover." figure=figure(depths) work=fit.work />
        </div>
    }
}

fn both(fit: &Fit) -> [(&'static str, Tone, &Fitted); 2] {
    [("Generalized", Tone::Optimal, &fit.generalized), ("Standard", Tone::Standard, &fit.standard)]
}

fn table(summary: &Summary, fit: &Fit) -> Table {
    let [tokens, largest, mean] = ["Tokens", "Largest depth", "Mean depth"]
        .map(|name| format!("{name} ({})", summary.unit.name()));
    let utility =
        if fit.approximation.is_some() { "Utility (bits, approximate)" } else { "Utility (bits)" };
    let mut table = Table::new(&["Regulator", &tokens, &largest, &mean, utility, "Covert (bits)"]);
    for (name, _, Fitted { tokens, max_depth, mean_depth, utility, .. }) in both(fit) {
        let [mean_depth, bits, covert] = [*mean_depth, utility.bits, utility.covert_bits]
            .map(|it| ((it * 100.0).round() / 100.0).into());
        table.push([name.into(), (*tokens).into(), (*max_depth).into(), mean_depth, bits, covert]);
    }
    table
}

fn lines(fit: &Fit, points: fn(&Fitted) -> &Points) -> [Series; 2] {
    both(fit).map(|(name, tone, fitted)| series(name, Mark::Steps, tone, points(fitted)))
}

fn rates(summary: &Summary, fit: &Fit) -> Figure {
    let trace = series("Trace", Mark::Thin, Tone::Ink, &summary.amounts).faded(0.25);
    let [generalized, standard] = lines(fit, |fitted| &fitted.rates);
    let rate = Axis::new(format!("Rate ({} per slot)", summary.unit.name()));
    Figure::new(Axis::whole("Slot"), rate.with_zero(), [trace, standard, generalized])
}

fn depths(summary: &Summary, fit: &Fit) -> Figure {
    let depth = Axis::new(format!("Depth ({})", summary.unit.name()));
    Figure::new(Axis::whole("Slot"), depth.with_zero(), lines(fit, |fitted| &fitted.depths))
}
