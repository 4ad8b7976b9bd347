//! Ctrl-C during a search: the first asks for the best so far, and the second ends the command.

use std::process::{self, ExitCode};
use std::sync::{Once, OnceLock};
use std::time::{Duration, Instant};

/// What a shell reports for a command that Ctrl-C ended.
const EXIT_CODE: u8 = 130;
/// Programs such as `timeout` send one interrupt twice, faster than any finger.
const ECHO: Duration = Duration::from_millis(20);

pub(crate) const WARNING: &str = "Ctrl-C stopped the search, so this is only what it had found.";

static ASKED: OnceLock<Instant> = OnceLock::new();

/// From here on, the first Ctrl-C only makes [`is_asked`] true.
pub(crate) fn catch() {
    static CATCH: Once = Once::new();
    let handle = || {
        if ASKED.set(Instant::now()).is_err() && ASKED.get().is_some_and(|it| it.elapsed() > ECHO) {
            process::exit(EXIT_CODE.into());
        }
    };
    // Without a handler Ctrl-C ends the command at once, which is no reason not to search.
    CATCH.call_once(|| _ = ctrlc::set_handler(handle));
}

pub(crate) fn is_asked() -> bool {
    ASKED.get().is_some()
}

/// The exit code of a command that has printed its result.
pub(crate) fn exit_code(finished: ExitCode) -> ExitCode {
    if is_asked() { EXIT_CODE.into() } else { finished }
}
