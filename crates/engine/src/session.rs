//! What the worker keeps between tasks, and what a task may ask of it.

use std::ops::ControlFlow;
use std::rc::Rc;
use std::time::Duration;

use gtbr_core::{Policy, Regulator};
use serde::Serialize;
use web_time::Instant;

use crate::distortion::VideoCache;
use crate::traffic::TraceCache;
use crate::{Failure, Reply, Request, Task, UserFile, decode, encode};

const BEFORE_FIRST_REPORT: Duration = Duration::from_millis(40);
const BETWEEN_REPORTS: Duration = Duration::from_millis(200);

/// The last results that are slow to get and likely to be needed again.
#[derive(Default)]
pub struct Session {
    policy: Option<Rc<Policy>>,
    traces: TraceCache,
    videos: VideoCache,
    must_stop: Option<fn() -> bool>,
}

impl Session {
    /// A session whose searches end with their best so far once `must_stop` says so.
    /// The page has no need of it: it keeps the latest partial answer, and ends the worker.
    pub fn stoppable(must_stop: fn() -> bool) -> Self {
        Self { must_stop: Some(must_stop), ..Self::default() }
    }

    /// Runs an encoded [`Request`]. `file` is the one that came with it.
    pub fn serve<R: Request>(
        &mut self,
        request: &[u8],
        file: Option<&dyn UserFile>,
        send: &mut dyn FnMut(Reply),
    ) {
        let mut context = Context::new(self, file, send);
        let request = decode::<R>(request).map_err(Failure::from);
        let reply = match request.and_then(|request| request.run(&mut context)) {
            Ok(answer) => Reply::Done(answer),
            Err(failure) => Reply::Failed(failure.to_string()),
        };
        send(reply);
    }

    /// Runs `task` in this thread, as the command does. `progress` gets the share that is done.
    pub fn run<T: Task>(
        &mut self,
        task: T,
        file: Option<&dyn UserFile>,
        progress: &mut dyn FnMut(f64),
    ) -> Result<T::Answer, Failure> {
        task.run(&mut Context::new(self, file, &mut |reply| {
            if let Reply::Progress(share) = reply {
                progress(share);
            }
        }))
    }
}

/// A running task's line to the session and to the page.
pub struct Context<'a> {
    session: &'a mut Session,
    file: Option<&'a dyn UserFile>,
    send: &'a mut dyn FnMut(Reply),
    next_report: Instant,
}

impl<'a> Context<'a> {
    fn new(
        session: &'a mut Session,
        file: Option<&'a dyn UserFile>,
        send: &'a mut dyn FnMut(Reply),
    ) -> Self {
        Self { session, file, send, next_report: Instant::now() + BEFORE_FIRST_REPORT }
    }

    pub(crate) fn progress(&mut self, share: f64) {
        if self.is_report_due() {
            (self.send)(Reply::Progress(share));
        }
    }

    /// Progress with the answer so far, which the page keeps if it cancels the task.
    pub(crate) fn progress_with(&mut self, share: f64, answer: &impl Serialize) {
        if self.is_report_due() {
            (self.send)(Reply::Partial(encode(answer)));
            (self.send)(Reply::Progress(share));
        }
    }

    /// An observer for a search: it reports the answer so far, and says whether to go on.
    pub(crate) fn partial(&mut self, answer: &impl Serialize, share: f64) -> ControlFlow<()> {
        self.progress_with(share, answer);
        self.go_on()
    }

    pub(crate) fn go_on(&self) -> ControlFlow<()> {
        match self.session.must_stop {
            Some(must_stop) if must_stop() => ControlFlow::Break(()),
            _ => ControlFlow::Continue(()),
        }
    }

    /// Quick tasks never report, and slow ones no faster than the page can draw.
    fn is_report_due(&mut self) -> bool {
        let now = Instant::now();
        let is_due = now >= self.next_report;
        if is_due {
            self.next_report = now + BETWEEN_REPORTS;
        }
        is_due
    }

    pub(crate) fn policy(&mut self, regulator: &Regulator) -> Result<Rc<Policy>, Failure> {
        // Taking it frees another regulator's policy before the new one is built.
        let policy = match self.session.policy.take().filter(|kept| kept.regulator() == regulator) {
            Some(kept) => kept,
            None => Rc::new(Policy::new(regulator, &mut |share| self.progress(share))?),
        };
        Ok(self.session.policy.insert(policy).clone())
    }

    pub(crate) fn file(&self) -> Result<&'a dyn UserFile, Failure> {
        Ok(self.file.ok_or("Choose a file first.")?)
    }

    pub(crate) fn traces(&mut self) -> &mut TraceCache {
        &mut self.session.traces
    }

    pub(crate) fn videos(&mut self) -> &mut VideoCache {
        &mut self.session.videos
    }
}
