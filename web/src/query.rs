//! A task that follows the inputs, with its latest answer.

use std::any::Any;
use std::marker::PhantomData;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use gtbr_engine::{FromLink, Lane, Reply, Request, Task, decode, encode};
use leptos::prelude::*;

use crate::client::{self, Channel, Job};
use crate::file::OpenFile;
use crate::hold::Hold;
use crate::state::App;

/// Work that a link asks for starts by itself up to this long.
const UNASKED_SECONDS: f64 = 3.0;
const BRIEF_SECONDS: f64 = 0.002;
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

    pub(crate) fn cancel(self) {
        if matches!(*self.status.read(), Status::Running | Status::Slow(_)) {
            self.halt(Status::Cancelled);
        }
    }

    pub(crate) fn resume(self) {
        if matches!(*self.status.read(), Status::Cancelled | Status::Crashed(_)) {
            self.again.notify();
        }
    }

    /// Whether an answer has been asked for and may still come.
    pub(crate) fn is_outstanding(self) -> bool {
        !matches!(*self.status.read(), Status::Idle | Status::Refused(_))
    }

    fn halt(self, status: Status) {
        client::cancel(self.channel);
        self.status.set(status);
    }

    /// `keep` stores an encoded answer, or forgets the old one.
    fn start(self, app: App, plan: Plan, file: Option<OpenFile>, keep: Keep) {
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
        // A task with no estimate says 0.
        let is_brief = (f64::MIN_POSITIVE..BRIEF_SECONDS).contains(&plan.task.seconds());
        let (channel, request) = (self.channel, plan.request);
        client::submit(Job { channel, request, file, is_brief, on_reply: Rc::new(on_reply) });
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
/// A task and its answer, as `(Arc<T>, T::Answer)`.
type Solved = Arc<dyn Any + Send + Sync>;

/// A task without its type. With types, each of two dozen tasks would bring its own copy of the
/// signals and effects that follow it, and the page would take longer to load.
trait AnyTask: Send + Sync {
    fn seconds(&self) -> f64;
    fn solved(self: Arc<Self>, answer: &[u8]) -> Result<Solved, String>;
}

impl<T: Task> AnyTask for T {
    fn seconds(&self) -> f64 {
        Task::seconds(self)
    }

    fn solved(self: Arc<Self>, answer: &[u8]) -> Result<Solved, String> {
        Ok(Arc::new((self, decode::<T::Answer>(answer)?)))
    }
}

/// Two plans are the same if they send the same request.
#[derive(Clone)]
struct Plan {
    request: Vec<u8>,
    task: Arc<dyn AnyTask>,
}

impl PartialEq for Plan {
    fn eq(&self, other: &Self) -> bool {
        self.request == other.request
    }
}

type KeptFile = Option<StoredValue<OpenFile, LocalStorage>>;

/// Runs `plan` now and whenever it changes, and keeps its latest answer.
fn follow(
    lane: Lane,
    plan: Box<dyn Fn() -> Result<Plan, Hold> + Send + Sync>,
    file: KeptFile,
) -> (Work, RwSignal<Option<Solved>>) {
    let (app, work, solved) = (App::get(), Work::new(lane), RwSignal::new(None));
    let allowed = Memo::new(move |earlier: Option<&Result<Plan, Status>>| {
        let plan = plan().map_err(|hold| match hold {
            Hold::Quietly => Status::Idle,
            Hold::Because(reason) => Status::Refused(reason),
        })?;
        let is_under_way = matches!(earlier, Some(Ok(earlier)) if *earlier == plan);
        let seconds = if is_under_way { 0.0 } else { plan.task.seconds() };
        if seconds > UNASKED_SECONDS && !app.is_engaged.get() {
            return Err(Status::Offered { seconds });
        }
        Ok(plan)
    });
    Effect::new(move || {
        work.again.track();
        work.is_fresh.set(false);
        match allowed.get() {
            Ok(plan) => {
                let task = plan.task.clone();
                let keep = move |answer: Option<&[u8]>| {
                    solved.set(answer.map(|answer| task.clone().solved(answer)).transpose()?);
                    Ok(())
                };
                let file = file.and_then(|file| file.try_get_value());
                work.start(app, plan, file, Box::new(keep));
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
    (work, solved)
}

pub(crate) struct Query<T: Task> {
    pub(crate) work: Work,
    solved: RwSignal<Option<Solved>>,
    task: PhantomData<T>,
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
        file: KeptFile,
    ) -> Self {
        let plan = move || {
            let task = task()?;
            Ok(Plan { request: encode(&task.clone().into_request()), task: Arc::new(task) })
        };
        let (work, solved) = follow(T::Request::LANE, Box::new(plan), file);
        Self { work, solved, task: PhantomData }
    }

    /// Reads the latest answer with the task that it answers, which may be an earlier one.
    pub(crate) fn read<R>(self, read: impl FnOnce(&T, &T::Answer) -> R) -> Option<R> {
        self.latest().map(|solved| read(&solved.0, &solved.1))
    }

    fn latest(self) -> Option<Arc<(Arc<T>, T::Answer)>> {
        self.solved.get()?.downcast().ok()
    }

    /// A closure for a view or a plot that follows the latest answer.
    pub(crate) fn map<R, F>(self, read: F) -> impl Fn() -> Option<R> + Copy + Send + Sync
    where
        F: Fn(&T, &T::Answer) -> R + Copy + Send + Sync,
    {
        move || self.read(read)
    }
}
