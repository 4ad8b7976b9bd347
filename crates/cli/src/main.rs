//! The `gtbr` command.

mod codec;
mod completions;
mod flags;
mod input;
mod optimize;
mod output;
mod pmf;
mod run;
mod traffic;
mod utility;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::output::Output;
use crate::traffic::{check, leak, shaper};

/// A command's exit code, or the bad input that stopped it.
type Outcome = Result<ExitCode, gtbr_engine::Failure>;

/// How much information packets can carry through a token bucket, which limits a sender's rate
#[derive(Parser)]
#[command(
    name = "gtbr",
    version,
    after_help = "Example: gtbr utility --slots 4 --rate 3 --depth 6"
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    output: Output,
}

#[derive(Subcommand)]
enum Command {
    Utility(utility::Args),
    Pmf(pmf::Args),
    Optimize(optimize::Args),
    Encode(codec::Encode),
    Decode(codec::Decode),
    Leak(leak::Args),
    Check(check::Args),
    Shaper(shaper::Args),
    Completions(completions::Args),
}

fn main() -> ExitCode {
    let Cli { command, output } = Cli::parse();
    let outcome = match command {
        Command::Utility(args) => args.run(output),
        Command::Pmf(args) => args.run(output),
        Command::Optimize(args) => args.run(output),
        Command::Encode(args) => args.run(output),
        Command::Decode(args) => args.run(output),
        Command::Leak(args) => args.run(output),
        Command::Check(args) => args.run(output),
        Command::Shaper(args) => args.run(output),
        Command::Completions(args) => args.run(Cli::command()),
    };
    outcome.unwrap_or_else(|error| {
        eprintln!("error: {error}");
        ExitCode::from(2)
    })
}
