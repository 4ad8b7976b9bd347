//! Results go to standard output, as text or as JSON, and messages go to standard error.

use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

use serde_json::Value;

use crate::{Outcome, interrupt};

#[derive(Clone, Copy, clap::Args)]
pub(crate) struct Output {
    /// Print the result as JSON
    #[arg(long, global = true)]
    pub(crate) json: bool,
}

impl Output {
    /// Prints the form that was asked for. The warnings are a field of the JSON. Beside text they
    /// go to standard error, so that they reach the user even when the result is piped.
    pub(crate) fn print<Text: AsRef<str>>(
        self,
        warnings: &[String],
        json: impl FnOnce() -> Value,
        text: impl FnOnce() -> Text,
    ) -> Outcome {
        if !self.json {
            warnings.iter().try_for_each(|warning| warn(warning))?;
        }
        self.print_report(warnings, json, text)
    }

    /// The same for a report, whose `text` has the warnings beside its verdict.
    pub(crate) fn print_report<Text: AsRef<str>>(
        self,
        warnings: &[String],
        json: impl FnOnce() -> Value,
        text: impl FnOnce() -> Text,
    ) -> Outcome {
        let stopped = interrupt::is_asked().then_some(interrupt::WARNING);
        if self.json {
            let mut fields = json();
            fields["warnings"] = warnings.iter().map(String::as_str).chain(stopped).collect();
            return write(harmless(&format!("{fields}\n")).as_bytes());
        }
        stopped.map_or(Ok(()), warn)?;
        write(harmless(text().as_ref()).as_bytes())
    }

    /// The same for a result of any `bytes`, which a file or a pipe gets exactly.
    pub(crate) fn print_bytes(
        self,
        warnings: &[String],
        json: impl FnOnce() -> Value,
        bytes: &[u8],
    ) -> Outcome {
        if self.json || io::stdout().is_terminal() {
            let text = || String::from_utf8_lossy(bytes).replace("\r\n", "\n");
            return self.print(warnings, json, text);
        }
        warnings.iter().try_for_each(|warning| warn(warning))?;
        write(bytes)
    }
}

pub(crate) fn write(bytes: &[u8]) -> Outcome {
    write_to(io::stdout(), bytes)?;
    Ok(ExitCode::SUCCESS)
}

pub(crate) fn warn(warning: &str) -> io::Result<()> {
    say(&format!("warning: {warning}\n"))
}

/// Writes to standard error. Unlike `eprint!`, it does not panic if that is full.
pub(crate) fn say(message: &str) -> io::Result<()> {
    write_to(io::stderr(), harmless(message).as_bytes())
}

fn write_to(mut stream: impl Write, bytes: &[u8]) -> io::Result<()> {
    unless_closed(stream.write_all(bytes).and_then(|()| stream.flush()))
}

/// It is no failure if a reader such as `head` has had enough.
pub(crate) fn unless_closed(written: io::Result<()>) -> io::Result<()> {
    match written {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        _ => written,
    }
}

pub(crate) fn steers_terminal(letter: char) -> bool {
    letter.is_control() && !matches!(letter, '\n' | '\t')
}

/// Spells out, as JSON would, whatever in `text` a terminal would obey.
pub(crate) fn harmless(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for letter in text.chars() {
        match steers_terminal(letter) {
            true => shown += &format!("\\u{:04x}", u32::from(letter)),
            false => shown.push(letter),
        }
    }
    shown
}
