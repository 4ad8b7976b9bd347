//! Other people's ladders, which are not ours to ship. Without them, the test shows as skipped.

mod common;
mod vectors;

use std::path::Path;
use std::process::ExitCode;

use libtest_mimic::{Arguments, Trial};

fn main() -> ExitCode {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/ladders");
    let is_missing = !folder.is_dir();
    let trial = Trial::test("the_vectors_of_real_ladders_hold", move || {
        assert_eq!(vectors::check(Some(&folder)), 7);
        Ok(())
    });
    libtest_mimic::run(&Arguments::from_args(), vec![trial.with_ignored_flag(is_missing)])
        .exit_code()
}
