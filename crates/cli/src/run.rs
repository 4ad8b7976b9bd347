//! The engine's tasks, run here with a progress bar.

use gtbr_engine::{Failure, FromLink, Session, Task, UserFile};
use gtbr_input::Link;
use indicatif::{ProgressBar, ProgressFinish};

use crate::input::TraceFile;
use crate::interrupt;

/// The answer to a task that needs no file.
pub(crate) fn answer<T: Task>(task: T) -> Result<T::Answer, Failure> {
    run(&mut Session::default(), task, None)
}

/// The answer to a single task about `file`.
pub(crate) fn answer_about<T: Task>(task: T, file: &dyn UserFile) -> Result<T::Answer, Failure> {
    run(&mut Session::default(), task, Some(file))
}

/// As [`answer`], for a search, which Ctrl-C ends with its best answer so far.
pub(crate) fn search<T: Task>(task: T) -> Result<T::Answer, Failure> {
    interrupt::catch();
    run(&mut Session::stoppable(interrupt::is_asked), task, None)
}

/// Tasks about one file, which is read only once.
pub(crate) struct FileTasks {
    session: Session,
    file: TraceFile,
}

impl FileTasks {
    pub(crate) fn new(file: TraceFile) -> Self {
        Self { session: Session::stoppable(interrupt::is_asked), file }
    }

    pub(crate) fn answer<T: Task + FromLink>(&mut self, link: &Link) -> Result<T::Answer, Failure> {
        self.run(T::from_link(link)?)
    }

    pub(crate) fn run<T: Task>(&mut self, task: T) -> Result<T::Answer, Failure> {
        run(&mut self.session, task, Some(&self.file))
    }

    /// As [`search`].
    pub(crate) fn search<T: Task + FromLink>(&mut self, link: &Link) -> Result<T::Answer, Failure> {
        interrupt::catch();
        self.answer::<T>(link)
    }
}

/// On a terminal, the share of the work that is done shows until the task ends.
fn run<T: Task>(
    session: &mut Session,
    task: T,
    file: Option<&dyn UserFile>,
) -> Result<T::Answer, Failure> {
    const STEPS: u64 = 1000;
    let bar = ProgressBar::new(STEPS).with_finish(ProgressFinish::AndClear);
    session.run(task, file, &mut |share| bar.set_position((share * STEPS as f64) as u64))
}
