//! Results too long to hold in memory, which are written as they are made.

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use serde_json::Value;

use crate::Outcome;
use crate::output::unless_closed;

/// Gives `write` the standard output, behind a buffer.
pub(crate) fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome {
    let mut out = BufWriter::new(io::stdout().lock());
    unless_closed(write(&mut out).and_then(|()| out.flush()))?;
    Ok(ExitCode::SUCCESS)
}

/// Writes a JSON object with a long list called `name`, and then the fields of the object `rest`.
pub(crate) fn json_object<T>(
    out: &mut dyn Write,
    (name, items): (&str, impl Iterator<Item = T>),
    mut write_item: impl FnMut(&mut dyn Write, T) -> io::Result<()>,
    rest: impl FnOnce() -> Value,
) -> io::Result<()> {
    write!(out, "{{\"{name}\":[")?;
    for (index, item) in items.enumerate() {
        out.write_all(if index == 0 { b"" } else { b"," })?;
        write_item(out, item)?;
    }
    out.write_all(b"]")?;
    for (name, value) in rest().as_object().into_iter().flatten() {
        write!(out, ",\"{name}\":{value}")?;
    }
    out.write_all(b"}")
}
