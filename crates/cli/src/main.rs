//! The `gtbr` command.

mod codec;
mod completions;
mod distortion;
mod flags;
mod input;
mod inputs;
mod interrupt;
mod mark;
mod optimize;
mod output;
mod parallel;
mod pmf;
mod run;
mod stream;
mod sweep;
mod traffic;
mod utility;

use std::env;
use std::io::{self, Write};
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
    Sweep(sweep::Args),
    Distortion(Box<distortion::Args>),
    Encode(codec::Encode),
    Decode(codec::Decode),
    Leak(leak::Args),
    Check(Box<check::Args>),
    Shaper(shaper::Args),
    Mark(mark::Args),
    Completions(completions::Args),
}

fn main() -> ExitCode {
    let outcome = Cli::try_parse().map_or_else(|message| print_usage(&message), run);
    outcome.map(interrupt::exit_code).unwrap_or_else(|error| {
        // If even this cannot be written, the exit code is all that is left to say.
        output::say(&format!("error: {error}\n")).ok();
        ExitCode::from(2)
    })
}

fn run(Cli { command, output }: Cli) -> Outcome {
    match command {
        Command::Utility(args) => args.run(output),
        Command::Pmf(args) => args.run(output),
        Command::Optimize(args) => args.run(output),
        Command::Sweep(args) => args.run(output),
        Command::Distortion(args) => args.run(output),
        Command::Encode(args) => args.run(output),
        Command::Decode(args) => args.run(output),
        Command::Leak(args) => args.run(output),
        Command::Check(args) => args.run(output),
        Command::Shaper(args) => args.run(output),
        Command::Mark(args) => args.run(output),
        Command::Completions(args) => args.run(Cli::command()),
    }
}

/// Prints the help, the version or a complaint about the flags. Left to itself, clap would hide a
/// failure to write them, and would quote a flag's terminal escapes among its own colours.
fn print_usage(message: &clap::Error) -> Outcome {
    let has_escapes =
        env::args_os().any(|it| it.to_string_lossy().contains(output::steers_terminal));
    if message.use_stderr() && has_escapes {
        output::say(&message.render().to_string())?;
    } else {
        output::unless_closed(message.print().and_then(|()| io::stdout().flush()))?;
    }
    Ok(ExitCode::from(if message.use_stderr() { 2 } else { 0 }))
}
