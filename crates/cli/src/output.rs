//! Results go to standard output, as text or as JSON.

use std::io::{self, Write};
use std::process::ExitCode;

use crate::Outcome;

#[derive(Clone, Copy, clap::Args)]
pub(crate) struct Output {
    /// Print the result as JSON
    #[arg(long, global = true)]
    json: bool,
}

impl Output {
    /// Prints the form that was asked for. The warnings are a field of the JSON. Beside text they
    /// go to standard error, so that they reach the user even when the result is piped.
    pub(crate) fn print<Text: Into<Vec<u8>>>(
        self,
        warnings: &[String],
        json: impl FnOnce() -> serde_json::Value,
        text: impl FnOnce() -> Text,
    ) -> Outcome {
        self.print_report(warnings, json, || {
            warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
            text()
        })
    }

    /// The same for a report, whose `text` has the warnings beside its verdict.
    pub(crate) fn print_report<Text: Into<Vec<u8>>>(
        self,
        warnings: &[String],
        json: impl FnOnce() -> serde_json::Value,
        text: impl FnOnce() -> Text,
    ) -> Outcome {
        let bytes = if self.json {
            let mut fields = json();
            fields["warnings"] = warnings.into();
            format!("{fields}\n").into()
        } else {
            text().into()
        };
        write(&bytes)
    }
}

pub(crate) fn write(bytes: &[u8]) -> Outcome {
    let mut stdout = io::stdout();
    match stdout.write_all(bytes).and_then(|()| stdout.flush()) {
        // A reader such as `head` has had enough.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(ExitCode::SUCCESS),
    }
}
