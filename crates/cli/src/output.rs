//! Results go to standard output, progress to standard error.

use std::io::{self, Write};
use std::process::ExitCode;

use indicatif::{ProgressBar, ProgressFinish};

use crate::Outcome;

#[derive(Clone, Copy, clap::Args)]
pub(crate) struct Output {
    /// Print the result as JSON
    #[arg(long, global = true)]
    json: bool,
}

impl Output {
    /// Prints the form that was asked for.
    pub(crate) fn print<Text: Into<Vec<u8>>>(
        self,
        json: impl FnOnce() -> serde_json::Value,
        text: impl FnOnce() -> Text,
    ) -> Outcome {
        let bytes = if self.json { format!("{}\n", json()).into() } else { text().into() };
        let mut stdout = io::stdout();
        match stdout.write_all(&bytes).and_then(|()| stdout.flush()) {
            // A reader such as `head` has had enough.
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
            _ => Ok(ExitCode::SUCCESS),
        }
    }
}

/// Shows the share of work done on a terminal, until it is dropped.
pub(crate) fn progress_bar() -> impl FnMut(f64) {
    const STEPS: u64 = 1000;
    let bar = ProgressBar::new(STEPS).with_finish(ProgressFinish::AndClear);
    move |share| bar.set_position((share * STEPS as f64) as u64)
}
