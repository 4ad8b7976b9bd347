use gtbr_engine::FromLink;
use gtbr_engine::calculator::{Inspect, WholePmf};
use gtbr_engine::scenario::{SLOT, TOKENS};
use serde_json::json;

use crate::Outcome;
use crate::flags::{Scenario, set_default, set_keys};
use crate::output::Output;

/// How likely the best sender is to pick each packet length, given the slot and the saved tokens
#[derive(clap::Args)]
pub(crate) struct Args {
    /// The slot, counted from 0 to N-1 [default: the link's, or 0]
    #[arg(long, visible_alias = "slot", value_name = "K", allow_hyphen_values = true)]
    stage: Option<String>,
    /// The tokens saved from earlier slots [default: the link's, or as many as can be saved]
    #[arg(long, value_name = "U", allow_hyphen_values = true)]
    tokens: Option<String>,
    #[command(flatten)]
    scenario: Scenario,
}

impl Args {
    pub(crate) fn run(self, output: Output) -> Outcome {
        let mut link = self.scenario.link()?;
        set_keys(&mut link, [(SLOT.key, &self.stage), (TOKENS.key, &self.tokens)]);
        set_default(&mut link, SLOT.key, "0");
        let task @ Inspect { stage, tokens, .. } = Inspect::from_link(&link)?;
        let WholePmf { entropy_bits, pmf } = task.whole()?;
        output.print(
            &link.warnings(),
            || json!({ "stage": stage, "tokens": tokens, "entropy_bits": entropy_bits, "pmf": pmf }),
            || {
                let rows = pmf.iter().enumerate().map(|(length, p)| format!("{length:>6}  {p:.9}\n"));
                format!("H_{stage}({tokens}) = {entropy_bits:.6} bits\nlength  probability\n")
                    + &rows.collect::<String>()
            },
        )
    }
}
