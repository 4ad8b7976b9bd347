use std::error::Error;
use std::ops::ControlFlow;
use std::time::Duration;

use gtbr_input::{Field, List, whole_number};
use gtbr_search::{Problem, Report, optimize};
use serde_json::{Value, json};

use crate::Outcome;
use crate::output::{Output, progress_bar};
use crate::scenario::Scenario;

/// The regulator that carries most with a standard one's tokens and depth, with a proof
#[derive(clap::Args)]
pub(crate) struct Args {
    /// Stop after this long, with the best regulator found and its bound
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds, allow_hyphen_values = true)]
    time_limit: Duration,
    #[command(flatten)]
    scenario: Scenario,
}

impl Args {
    pub(crate) fn run(self, output: Output) -> Outcome {
        let problem = problem(&self.scenario)?;
        let mut progress = progress_bar();
        let report = optimize(&problem, self.time_limit, &mut |report| {
            progress(report.elapsed_seconds / self.time_limit.as_secs_f64());
            ControlFlow::Continue(())
        });
        drop(progress);
        output.print(|| to_json(&report), || describe(&report))
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("Give a number of seconds, such as 10 or 0.5.")
}

fn problem(scenario: &Scenario) -> Result<Problem, Box<dyn Error>> {
    let regulator = scenario.regulator()?;
    let is_constant = |values: &[u64]| values.iter().all(|&value| value == values[0]);
    if !(is_constant(regulator.increments()) && is_constant(regulator.depths())) {
        return Err("The optimiser starts from a standard regulator. \
            Give one number each for --rate and --depth, and --slots."
            .into());
    }
    let rate = regulator.increments()[0];
    // One slot has no depths, but the report still names the B that was given.
    let given = scenario.link()?.get(Field::Depth.key()).and_then(|text| whole_number(text).ok());
    let depth = regulator.depths().first().copied().or(given).unwrap_or(rate);
    Ok(Problem::new(regulator.slots(), rate, depth)?
        .with_token_bits(regulator.token_bits())?
        .with_initial_tokens(regulator.initial_tokens())?)
}

fn to_json(report: &Report) -> Value {
    let optima =
        report.optima.iter().map(|it| json!({ "rate": it.increments(), "depth": it.depths() }));
    json!({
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
    let mut text = format!(
        "standard  {:.6} bits\nbest      {:.6} bits (+{:.2}%), {verdict}\nbound     {:.6} bits\n",
        report.standard_bits,
        report.optimal_bits,
        report.gain_percent(),
        report.upper_bound_bits,
    );
    for optimum in &report.optima {
        let [rates, depths] = [optimum.increments(), optimum.depths()].map(|it| List(it.to_vec()));
        text += &format!("optimum   r = {rates}  B = {depths}\n");
    }
    text + &report.notes().join(" ") + "\n"
}
