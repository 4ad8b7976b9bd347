use serde_json::json;

use crate::Outcome;
use crate::output::{Output, progress_bar};
use crate::scenario::Scenario;

/// The information utility of a regulator, with its overt and covert parts
#[derive(clap::Args)]
pub(crate) struct Args {
    /// Also count the conforming flows exactly
    #[arg(long)]
    exact: bool,
    #[command(flatten)]
    scenario: Scenario,
}

impl Args {
    pub(crate) fn run(self, output: Output) -> Outcome {
        let regulator = self.scenario.regulator()?;
        // The count has the tighter limits, so it goes first and refuses at once.
        let count = self.exact.then(|| regulator.count_flows_with_progress(&mut progress_bar()));
        let flows = count.transpose()?.map(|count| count.to_string());
        let utility = regulator.utility_with_progress(&mut progress_bar())?;

        let json = || {
            let mut fields = json!({
                "utility_bits": utility.bits,
                "overt_bits": utility.overt_bits,
                "covert_bits": utility.covert_bits,
                "wasted_tokens": utility.wasted_tokens,
            });
            if let Some(flows) = &flows {
                fields["flows"] = json!(flows);
            }
            fields
        };
        output.print(json, || {
            format!(
                "utility  {:.6} bits ({:.6} a slot, N = {})\n\
                 overt    {:.6} bits, in contents\n\
                 covert   {:.6} bits, in lengths\n\
                 wasted   {:.6} tokens\n{}",
                utility.bits,
                utility.bits / regulator.slots() as f64,
                regulator.slots(),
                utility.overt_bits,
                utility.covert_bits,
                utility.wasted_tokens,
                flows.as_ref().map(|flows| format!("flows    {flows}\n")).unwrap_or_default(),
            )
        })
    }
}
