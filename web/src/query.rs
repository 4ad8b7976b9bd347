//! A task that follows the inputs, with its latest answer.

use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use gtbr_engine::{FromLink, Lane, Reply, Request, Task, decode, encode};
use leptos::prelude::*;

use crate::client::{self, Channel, Job};
use crate::file::OpenFile;
pub(crate) use crate::hold::Hold;
use crate::state::App;

/// Work that a link asks for starts by itself up to this long.
const UNASKED_SECONDS: f64 = 3.0;
const PROGRESS_DELAY: Duration = Duration::from_millis(300);

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Status {
    Idle,
    /// Long work from a link, which waits for a click.
    Offered {
        seconds: f64,
    },
    Running,
    /// Running for long enough to show, with the share done if it is known.
    Slow(Option<f64>),
    Cancelled,
    Refused(String),
    Crashed(String),
}

/// The part of a [`Query`] that does not depend on its type.
#[derive(Clone, Copy)]
pub(crate) struct Work {
    channel: Channel,
    pub(crate) status: RwSignal<Status>,
    /// Whether the answer belongs to the present inputs.
    pub(crate) is_fresh: RwSignal<bool>,
    /// Counts the jobs, so that replies to an earlier one leave the status alone.
    job: StoredValue<u32>,
    again: Trigger,
}

impl Work {
    fn new(lane: Lane) -> Self {
        let channel = Channel::new(lane);
        on_cleanup(move || client::cancel(channel));
        Self {
            channel,
            status: RwSignal::new(Status::Idle),
            is_fresh: RwSignal::new(false),
            job: StoredValue::new(0),
            again: Trigger::new(),
        }
    }

    pub(crate) fn is_running(self) -> bool {
        matches!(*self.status.read(), Status::Running | Status::Slow(_))
    }

    pub(crate) fn cancel(self) {
        if self.is_running() {
            self.halt(Status::Cancelled);
        }
    }

    pub(crate) fn resume(self) {
        if matches!(*self.status.read(), Status::Cancelled | Status::Crashed(_)) {
            self.again.notify();
        }
    }

    fn halt(self, status: Status) {
        client::cancel(self.channel);
        self.status.set(status);
    }

    /// `keep` stores an encoded answer, or forgets the old one.
    fn start(self, app: App, request: Vec<u8>, file: Option<OpenFile>, keep: Keep) {
        self.job.update_value(|job| *job += 1);
        let job = self.job.get_value();
        let is_current = move || self.job.try_get_value() == Some(job);
        self.status.set(Status::Running);
        let show_progress = move || {
            if is_current() && self.status.get_untracked() == Status::Running {
                self.status.set(Status::Slow(None));
            }
        };
        set_timeout(show_progress, PROGRESS_DELAY);

        let on_reply = move |reply| {
            let kept = match &reply {
                Reply::Partial(answer) | Reply::Done(answer) => keep(Some(answer)).map(|()| true),
                _ => Ok(false),
            };
            if !is_current() {
                return;
            }
            if kept == Ok(true) {
                self.is_fresh.set(true);
            }
            match kept.map_or_else(Reply::Failed, |_| reply) {
                Reply::Progress(share) if self.status.get_untracked() != Status::Running => {
                    self.status.set(Status::Slow(Some(share)));
                }
                Reply::Progress(_) | Reply::Partial(_) => {}
                Reply::Done(_) => self.status.set(Status::Idle),
                Reply::Crashed(message) => self.status.set(Status::Crashed(message)),
                Reply::Failed(message) => {
                    if !app.is_engaged.get_untracked() {
                        keep(None).ok();
                    }
                    self.status.set(Status::Refused(message));
                }
            }
        };
        client::submit(Job { channel: self.channel, request, file, on_reply: Rc::new(on_reply) });
    }
}

impl From<Work> for Vec<Work> {
    fn from(work: Work) -> Self {
        vec![work]
    }
}

pub(crate) type Staleness = Memo<Option<&'static str>>;

/// The `data-stale` attribute of a result: "briefly" while its next answer is expected at once,
/// and "plainly", which dims it, otherwise.
pub(crate) fn stale(works: impl Into<Vec<Work>>) -> Staleness {
    let works = works.into();
    Memo::new(move |_| {
        let first = works.iter().find(|work| !work.is_fresh.get())?;
        Some(if *first.status.read() == Status::Running { "briefly" } else { "plainly" })
    })
}

type Keep = Box<dyn Fn(Option<&[u8]>) -> Result<(), String>>;
type Solved<T> = Option<(Arc<T>, <T as Task>::Answer)>;

pub(crate) struct Query<T: Task> {
    pub(crate) work: Work,
    solved: RwSignal<Solved<T>>,
}

impl<T: Task> Clone for Query<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Task> Copy for Query<T> {}

impl<T: Task> Query<T> {
    /// Runs the task that the link asks for, now and whenever that changes.
    pub(crate) fn from_link() -> Self
    where
        T: FromLink,
    {
        let app = App::get();
        Self::new(move || app.task())
    }

    /// Runs `task` now, and again whenever it changes.
    pub(crate) fn new(task: impl Fn() -> Result<T, Hold> + Send + Sync + 'static) -> Self {
        Self::following(task, None)
    }

    pub(crate) fn with_file(
        task: impl Fn() -> Result<T, Hold> + Send + Sync + 'static,
        file: StoredValue<OpenFile, LocalStorage>,
    ) -> Self {
        Self::following(task, Some(file))
    }

    fn following(
        task: impl Fn() -> Result<T, Hold> + Send + Sync + 'static,
        file: Option<StoredValue<OpenFile, LocalStorage>>,
    ) -> Self {
        let app = App::get();
        let Self { work, solved } =
            Self { work: Work::new(T::Request::LANE), solved: RwSignal::new(None) };
        let plan = Memo::new(move |earlier: Option<&Result<Arc<T>, Status>>| {
            let task = Arc::new(task().map_err(|hold| match hold {
                Hold::Quietly => Status::Idle,
                Hold::Because(reason) => Status::Refused(reason),
            })?);
            let is_under_way = matches!(earlier, Some(Ok(earlier)) if *earlier == task);
            let seconds = if is_under_way { 0.0 } else { task.seconds() };
            if seconds > UNASKED_SECONDS && !app.is_engaged.get() {
                return Err(Status::Offered { seconds });
            }
            Ok(task)
        });
        Effect::new(move || {
            work.again.track();
            work.is_fresh.set(false);
            match plan.get() {
                Ok(task) => {
                    let request = encode(&T::clone(&task).into_request());
                    let keep = move |answer: Option<&[u8]>| {
                        solved.set(answer.map(decode).transpose()?.map(|it| (task.clone(), it)));
                        Ok(())
                    };
                    work.start(
                        app,
                        request,
                        file.and_then(|file| file.try_get_value()),
                        Box::new(keep),
                    );
                }
                Err(status) => {
                    work.halt(status);
                    // While typing, the last result helps. Under another link it would mislead.
                    if !app.is_engaged.get() {
                        solved.set(None);
                    }
                }
            }
        });
        Self { work, solved }
    }

    /// Reads the latest answer with the task that it answers, which may be an earlier one.
    pub(crate) fn read<R>(self, read: impl FnOnce(&T, &T::Answer) -> R) -> Option<R> {
        self.solved.read().as_ref().map(|(task, answer)| read(task, answer))
    }

    /// A closure for a view or a plot that follows the latest answer.
    pub(crate) fn map<R, F>(self, read: F) -> impl Fn() -> Option<R> + Copy + Send + Sync
    where
        F: Fn(&T, &T::Answer) -> R + Copy + Send + Sync,
    {
        move || self.read(read)
    }
}
