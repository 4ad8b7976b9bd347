use gtbr_engine::calculator::{CountFlows, LONG_RUN, RunForEver, Standard, Summarize, Totals};
use gtbr_engine::classroom::{ANSWER_KEYS, Challenge};
use gtbr_engine::{Decimals, FromLink};
use gtbr_input::Link;
use serde_json::json;

use crate::flags::Scenario;
use crate::output::Output;
use crate::run::answer;
use crate::{Outcome, inputs};

/// How many bits can pass a regulator: in the packets' contents (overt) and their lengths (covert)
#[derive(clap::Args)]
pub(crate) struct Args {
    /// Also count exactly how many different sequences of packets (flows) can pass
    #[arg(long)]
    exact: bool,
    /// Also give the bits per slot if the same rate and depth go on for ever
    #[arg(long)]
    long_run: bool,
    #[command(flatten)]
    scenario: Scenario,
}

impl Args {
    pub(crate) fn run(self, output: Output) -> Outcome {
        let link = self.scenario.link()?;
        let task = Summarize::from_link(&link)?;
        let (slots, inputs) = (task.0.slots(), inputs::regulator(&task.0));
        // The count has the tighter limits, so it goes first and refuses at once.
        let flows = self.exact.then(|| answer(CountFlows::from_link(&link)?)).transpose()?;
        let long_run = match self.long_run || LONG_RUN.get(&link) {
            true => Some(answer(RunForEver::from_link(&link)?)??),
            false => None,
        };
        let Totals { utility, bits_per_slot, standard, .. } = answer(task)?;

        let json = || {
            let mut fields = json!({
                "inputs": inputs,
                "utility_bits": utility.bits,
                "overt_bits": utility.overt_bits,
                "covert_bits": utility.covert_bits,
                "wasted_tokens": utility.wasted_tokens,
            });
            if let Some(flows) = &flows {
                fields["flows"] = json!(flows);
            }
            if let Some(bits) = long_run {
                fields["long_run_bits_per_slot"] = json!(bits);
            }
            if let Some(standard) = &standard {
                fields["standard_bits"] = json!(standard.bits);
            }
            fields
        };
        let mut warnings = link.warnings();
        warnings.extend(unscored_answer(&link));
        output.print(&warnings, json, || {
            let shown = |figure| Decimals(figure, 6);
            let [bits, overt, covert, wasted] =
                [utility.bits, utility.overt_bits, utility.covert_bits, utility.wasted_tokens]
                    .map(shown);
            let mut text = format!(
                "utility  {bits} bits ({} a slot, N = {slots})\n\
                 overt    {overt} bits, in contents\n\
                 covert   {covert} bits, in lengths\n\
                 wasted   {wasted} tokens\n",
                shown(bits_per_slot),
            );
            text.extend(flows.iter().map(|flows| format!("flows    {flows}\n")));
            text.extend(long_run.map(|bits| format!("long run {} bits a slot\n", shown(bits))));
            text.extend(standard.iter().map(|Standard { rate, depth, bits }| {
                let bits = shown(*bits);
                format!("standard {bits} bits with the same totals, r = {rate} and B = {depth}\n")
            }));
            text
        })
    }
}

/// The link of a challenge holds two regulators, and this command takes the one that was set.
fn unscored_answer(link: &Link) -> Option<String> {
    ANSWER_KEYS.iter().find_map(|key| link.get(key))?;
    let listed = |shares: &[u64]| shares.iter().map(u64::to_string).collect::<Vec<_>>().join(",");
    let flags = Challenge::from_link(link).ok().filter(|it| it.problem.slots() > 1).map(|it| {
        let (rate, depth) = (listed(&it.increments.shares), listed(&it.depths.shares));
        format!(" For its own figure here, add --rate {rate} --depth {depth}.")
    });
    Some(format!(
        "The link holds an answer to a challenge, and this figure is not for that answer. It is \
         scored when the link is opened in the page.{}",
        flags.unwrap_or_default()
    ))
}
