//! A generalized regulator fitted to the trace, beside the smallest standard one.

use gtbr_engine::traffic::{FIT_TOKEN_BYTES, FitTrace, PERIOD};
use gtbr_traffic::{Fit, Fitted, Series, Summary};
use leptos::prelude::*;

use super::charts::layer;
use crate::figure::{Chart, Layer, Mark, Scale, Tone};
use crate::query::stale;
use crate::table::Table;
use crate::ui::{Exports, Plot, TableView, TextField, WorkStatus};
use crate::views::traffic::columns::Reader;
use crate::views::traffic::notes::approximation;
use crate::views::{ShowView, View};

#[component]
pub(super) fn FitView(reader: Reader) -> impl IntoView {
    let fit = reader.query::<FitTrace>(false.into());
    let table = fit.map(|_, (summary, fit)| table(summary, fit));
    let figure = move |draw: fn(&Summary, &Fit) -> Chart| {
        Signal::derive(fit.map(move |_, (summary, fit)| draw(summary, fit)))
    };
    let openers = fit.map(|_, (_, fit)| {
        both(fit).map(|(name, _, fitted)| {
            View::Calculator.opener(
                fitted.regulator.clone(),
                "",
                format!("Open the {} one", name.to_ascii_lowercase()),
            )
        })
    });
    view! {
        <WorkStatus of=[fit.work] />
        <section class="card" data-testid="fit">
            <header>
                <h2>"Regulators fitted to the trace"</h2>
                <div class="row inline"><TextField setting=PERIOD /> <TextField setting=FIT_TOKEN_BYTES /></div>
            </header>
            <div class="figures" data-stale=stale(fit.work)>
                <p>{fit.map(|_, (_, fit)| fit.description.clone())}</p>
                {move || table().map(|table| view! { <TableView label="Both regulators" table /> })}
                {fit.map(|_, (_, fit)| approximation(fit.approximation.as_ref()))}
            </div>
            <div class="row foot"><p class="note row">{openers}</p> <Exports name="Fitted regulators" work=fit.work table /></div>
        </section>
        <div class="plots">
            <Plot title="Fitted rates" note="The generalized regulator follows the trace, at the same mean rate as the standard one." figure=figure(rates) work=fit.work />
            <Plot title="Fitted depths" note="If the rate follows the trace, the bucket need only cover short bursts." figure=figure(depths) work=fit.work />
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

fn lines(fit: &Fit, points: fn(&Fitted) -> &Series) -> [Layer; 2] {
    both(fit).map(|(name, tone, fitted)| layer(name, Mark::Steps, tone, points(fitted)))
}

fn rates(summary: &Summary, fit: &Fit) -> Chart {
    let trace = layer("Trace", Mark::Thin, Tone::Ink, &summary.amounts).faded(0.25);
    let [generalized, standard] = lines(fit, |fitted| &fitted.rates);
    let rate = Scale::new(format!("Rate ({} per slot)", summary.unit.name()));
    Chart::new(Scale::whole("Slot"), rate.with_zero(), [trace, standard, generalized])
}

fn depths(summary: &Summary, fit: &Fit) -> Chart {
    let depth = Scale::new(format!("Depth ({})", summary.unit.name()));
    Chart::new(Scale::whole("Slot"), depth.with_zero(), lines(fit, |fitted| &fitted.depths))
}
