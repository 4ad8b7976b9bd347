use std::time::Duration;

use gtbr_engine::search::{Optimize, TIME_LIMIT, stand_in_note};
use gtbr_engine::{Decimals, FromLink};
use gtbr_input::{Link, List};
use gtbr_search::Report;
use serde_json::{Value, json};

use crate::flags::{Scenario, help, set_default, set_keys};
use crate::output::Output;
use crate::run::search;
use crate::{Outcome, inputs};

/// A terminal waits longer than a page.
const SECONDS: &str = "60";
/// In longer lists, repeated values are written once.
const MOST_WRITTEN_OUT: usize = 12;

/// Find how to share a bucket's tokens and depth among the slots so that the most bits pass
#[derive(clap::Args)]
// The optimiser takes no lists, so its help does not offer them.
#[command(
    mut_arg("slots", |flag| flag.help("The number of time slots, in each of which one packet leaves")),
    mut_arg("rate", |flag| flag.help("The tokens that arrive in a slot, on average")),
    mut_arg("depth", |flag| flag.help("The most tokens kept for the next slot, on average")),
)]
pub(crate) struct Args {
    #[arg(long, value_name = "SECONDS", allow_hyphen_values = true)]
    #[arg(help = help("Stop after this long, with the best regulator found so far", SECONDS))]
    time_limit: Option<String>,
    #[command(flatten)]
    scenario: Scenario,
}

impl Args {
    pub(crate) fn run(self, output: Output) -> Outcome {
        let mut link = self.scenario.link()?;
        set_keys(&mut link, [(TIME_LIMIT.key, &self.time_limit)]);
        set_default(&mut link, TIME_LIMIT.key, SECONDS);
        let stand_in = stand_in_note(&link);
        // A link's lists are left over from another view, but lists typed here are a mistake.
        if stand_in.is_some() && self.scenario.over(Link::default()).has_lists() {
            return Err("The optimiser starts from a standard regulator. \
                Give --slots, and one number without commas each for --rate and --depth."
                .into());
        }
        let task @ Optimize { time_limit, .. } = Optimize::from_link(&link)?;
        let report = search(task)?.report;
        let warnings = [link.warnings(), Vec::from_iter(stand_in)].concat();
        output.print(&warnings, || to_json(&report, time_limit), || describe(&report))
    }
}

fn to_json(report: &Report, time_limit: Duration) -> Value {
    let mut inputs = inputs::regulator(&report.problem.standard());
    inputs["depth"] = report.problem.depth().into();
    inputs["time_limit"] = time_limit.as_secs_f64().into();
    let optima =
        report.optima.iter().map(|it| json!({ "rate": it.increments(), "depth": it.depths() }));
    json!({
        "inputs": inputs,
        "standard_bits": report.standard_bits,
        "optimal_bits": report.optimal_bits,
        "upper_bound_bits": report.upper_bound_bits,
        "proven": report.proven,
        "optima": optima.collect::<Vec<_>>(),
        "all_optima": report.all_optima,
        "notes": report.notes(),
    })
}

fn describe(report: &Report) -> String {
    let verdict = match report.gap_bits() {
        _ if report.proven => "proven optimal".to_owned(),
        gap => format!("not proven: within {gap:.2e} bits"),
    };
    let [standard, best, bound] =
        [report.standard_bits, report.optimal_bits, report.upper_bound_bits]
            .map(|bits| Decimals(bits, 6));
    let mut text = format!(
        "standard  {standard} bits\nbest      {best} bits (+{:.2}%), {verdict}\nbound     {bound} bits\n",
        report.gain_percent(),
    );
    let is_long = report.problem.slots() > MOST_WRITTEN_OUT;
    let list = |values: &[u64]| match is_long {
        true => List(values.to_vec()).to_string(),
        false => values.iter().map(u64::to_string).collect::<Vec<_>>().join(","),
    };
    for optimum in &report.optima {
        let [rates, depths] = [optimum.increments(), optimum.depths()].map(list);
        text += &format!("optimum   r = {rates}  B = {depths}\n");
    }
    if is_long {
        text += "In a list, 3x4 is short for 3,3,3,3. ";
    }
    text + &report.notes().join(" ") + "\n"
}
