use std::io::{self, IsTerminal, Write};

use gtbr_core::{State, limits};
use gtbr_engine::bulk::AllPmfs;
use gtbr_engine::calculator::Inspect;
use gtbr_engine::scenario::{SLOT, TOKENS};
use gtbr_engine::{Decimals, FromLink};
use gtbr_input::Link;
use indicatif::{ProgressBar, ProgressFinish};
use serde_json::{Value, json};

use crate::flags::{Scenario, set_default, set_keys};
use crate::output::{Output, warn};
use crate::{Outcome, inputs, stream};

/// How likely the best sender is to pick each packet length, given the slot and the saved tokens
#[derive(clap::Args)]
pub(crate) struct Args {
    /// The slot, counted from 0 to N-1 [default: the link's, or 0]
    #[arg(long, visible_alias = "slot", value_name = "K", allow_hyphen_values = true)]
    stage: Option<String>,
    /// The tokens saved from earlier slots [default: the link's, or as many as can be saved]
    #[arg(long, value_name = "U", allow_hyphen_values = true)]
    tokens: Option<String>,
    /// Write the pmf of every slot and every number of saved tokens, as CSV
    #[arg(long, conflicts_with_all = ["stage", "tokens"])]
    all: bool,
    #[command(flatten)]
    scenario: Scenario,
}

impl Args {
    pub(crate) fn run(self, output: Output) -> Outcome {
        let mut link = self.scenario.link()?;
        set_keys(&mut link, [(SLOT.key, &self.stage), (TOKENS.key, &self.tokens)]);
        set_default(&mut link, SLOT.key, "0");
        if !output.json {
            link.warnings().iter().try_for_each(|warning| warn(warning))?;
        }
        if self.all { print_all(&link, output) } else { print_one(&link, output) }
    }
}

fn print_one(link: &Link, output: Output) -> Outcome {
    let Inspect { regulator, stage: slot, tokens } = Inspect::from_link(link)?;
    limits::PMF_LENGTHS.check(tokens + regulator.increments()[slot] + 1)?;
    let stage = regulator.stage(slot)?;
    let state = stage.state(tokens)?;
    stream::print(|out| {
        if output.json {
            let rest =
                json!({ "inputs": inputs::regulator(&regulator), "warnings": link.warnings() });
            write_json(out, slot, state, rest)?;
            return writeln!(out);
        }
        let entropy = Decimals(state.utility().bits, 6);
        writeln!(out, "H_{slot}({tokens}) = {entropy} bits\nlength  probability")?;
        pmf(state).enumerate().try_for_each(|(length, p)| writeln!(out, "{length:>6}  {p:.9}"))
    })
}

fn print_all(link: &Link, output: Output) -> Outcome {
    let regulator = link.regulator()?;
    let pmfs = AllPmfs::of(&regulator)?;
    // On a terminal the rows are their own sign of progress.
    let bar = match io::stdout().is_terminal() {
        true => ProgressBar::hidden(),
        false => ProgressBar::new(regulator.slots() as u64).with_finish(ProgressFinish::AndClear),
    };
    stream::print(|out| {
        if !output.json {
            return pmfs.write_csv(out, &mut |_| bar.inc(1));
        }
        let write_slot = |out: &mut dyn Write, stage: gtbr_core::Stage| {
            for (index, state) in stage.states().enumerate() {
                out.write_all(if index == 0 { b"" } else { b"," })?;
                write_json(out, stage.index(), state, json!({}))?;
            }
            Ok(())
        };
        let rest =
            || json!({ "inputs": inputs::regulator(&regulator), "warnings": link.warnings() });
        stream::json_object(out, ("states", bar.wrap_iter(pmfs.stages())), write_slot, rest)?;
        writeln!(out)
    })
}

fn pmf(state: State) -> impl Iterator<Item = f64> {
    (0..=state.at_hand()).map(move |length| state.probability(length..length + 1))
}

/// Writes the fields of one state, together with those of `rest`.
fn write_json(out: &mut dyn Write, slot: usize, state: State, mut rest: Value) -> io::Result<()> {
    rest["stage"] = slot.into();
    rest["tokens"] = state.tokens().into();
    rest["entropy_bits"] = state.utility().bits.into();
    let write = |out: &mut dyn Write, probability| Ok(serde_json::to_writer(out, &probability)?);
    stream::json_object(out, ("pmf", pmf(state)), write, || rest)
}
