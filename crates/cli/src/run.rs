//! The engine's tasks, run here with a progress bar.

use gtbr_engine::{Failure, Session, Task};
use indicatif::{ProgressBar, ProgressFinish};

/// The answer to a task that needs no file.
pub(crate) fn answer<T: Task>(task: T) -> Result<T::Answer, Failure> {
    let no_file = || Err("This command reads no file.".into());
    Session::default().run(task, &no_file, &mut progress_bar())
}

/// Shows the share of work done on a terminal, until it is dropped.
pub(crate) fn progress_bar() -> impl FnMut(f64) {
    const STEPS: u64 = 1000;
    let bar = ProgressBar::new(STEPS).with_finish(ProgressFinish::AndClear);
    move |share| bar.set_position((share * STEPS as f64) as u64)
}
