use gtbr_core::limits;
use gtbr_input::whole_number;
use serde_json::json;

use crate::Outcome;
use crate::output::Output;
use crate::scenario::{Scenario, flag_or_key};

/// The optimal distribution of the packet's length in one state
#[derive(clap::Args)]
pub(crate) struct Args {
    /// The stage, from 0 to N-1 [default: the link's, or 0]
    #[arg(long, value_name = "K", value_parser = whole_number, allow_hyphen_values = true)]
    stage: Option<u64>,
    /// Tokens in the bucket [default: the link's, or the most that the stage can have]
    #[arg(long, value_name = "U", value_parser = whole_number, allow_hyphen_values = true)]
    tokens: Option<u64>,
    #[command(flatten)]
    scenario: Scenario,
}

impl Args {
    pub(crate) fn run(self, output: Output) -> Outcome {
        let (link, regulator) = (self.scenario.link()?, self.scenario.regulator()?);
        let stage = usize::try_from(flag_or_key(self.stage, &link, "k")?.unwrap_or(0))?;
        let tokens =
            flag_or_key(self.tokens, &link, "u")?.unwrap_or(*regulator.reachable(stage)?.end());
        regulator.check_state(stage, tokens)?;
        limits::PMF_LENGTHS.check(tokens + regulator.increments()[stage] + 1)?;

        let policy = regulator.stage(stage)?;
        let state = policy.state(tokens)?;
        let (entropy_bits, pmf) = (state.utility().bits, state.pmf()?);
        output.print(
            || json!({ "stage": stage, "tokens": tokens, "entropy_bits": entropy_bits, "pmf": pmf }),
            || {
                let rows = pmf.iter().enumerate().map(|(length, p)| format!("{length:>6}  {p:.9}\n"));
                format!("H_{stage}({tokens}) = {entropy_bits:.6} bits\nlength  probability\n")
                    + &rows.collect::<String>()
            },
        )
    }
}
