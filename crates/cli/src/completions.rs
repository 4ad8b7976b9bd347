use clap_complete::Shell;

use crate::{Outcome, output};

const SET_UP: &str = "\
To load it in every new shell:
  bash  add  eval \"$(gtbr completions bash)\"  to ~/.bashrc
  zsh   add  eval \"$(gtbr completions zsh)\"  to ~/.zshrc, after compinit
  fish  run  gtbr completions fish > ~/.config/fish/completions/gtbr.fish";

/// A script with which a shell completes gtbr's commands and flags
#[derive(clap::Args)]
#[command(after_help = SET_UP)]
pub(crate) struct Args {
    /// The shell to write it for
    shell: Shell,
}

impl Args {
    pub(crate) fn run(self, mut command: clap::Command) -> Outcome {
        // Written in one piece, as the generator panics if its reader stops early.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut command, "gtbr", &mut script);
        output::write(&script)
    }
}
