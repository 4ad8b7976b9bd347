//! The workers, and the jobs that wait for them.
//!
//! A channel has at most one job waiting, so the newest input wins. Jobs run in order, so an
//! older answer never follows a newer one. The only way to stop a job is to end the worker, so it
//! gets one job at a time, unless they are all brief.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;
use std::sync::Once;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::time::Duration;

use gtbr_engine::{Lane, Reply, decode};
use js_sys::{Array, Date, Uint8Array};
use leptos::prelude::set_timeout;
use wasm_bindgen::prelude::*;
use web_sys::{Event, MessageEvent, Worker};

use crate::browser;
use crate::file::OpenFile;

/// How long an unwanted job may run on, as a new worker costs about as much.
const GRACE_MS: f64 = 150.0;
/// The same for a job about a file, which a new worker would have to read and parse again.
const FILE_GRACE_MS: f64 = 4000.0;
const CRASHED: &str = "The calculation stopped unexpectedly, perhaps for lack of memory. \
    The worker was restarted, and your inputs are kept.";
const REPLACED: &str = "A new version of this page has been published, and this tab needs it \
    to go on. Your inputs are kept when you reload.";

static IS_REPLACED: AtomicBool = AtomicBool::new(false);

/// Whether the server has lost this release's files, so that only a reload can help.
pub(crate) fn is_replaced() -> bool {
    IS_REPLACED.load(Ordering::Relaxed)
}

/// Finds out why `part` of the page could not be fetched, and tells it in words for the user.
pub(crate) fn explain_missing(part: &'static str, tell: impl FnOnce(String) + 'static) {
    browser::check_release(&Closure::once_into_js(move |is_replaced: bool| {
        IS_REPLACED.store(is_replaced, Ordering::Relaxed);
        tell(match is_replaced {
            true => REPLACED.to_owned(),
            false => {
                format!("{part} could not be loaded. Check the connection; your inputs are kept.")
            }
        });
    }));
}

/// The line between one query and its worker.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Channel {
    lane: Lane,
    id: u32,
}

impl Channel {
    pub(crate) fn new(lane: Lane) -> Self {
        static IDS: AtomicU32 = AtomicU32::new(0);
        Self { lane, id: IDS.fetch_add(1, Ordering::Relaxed) }
    }
}

type OnReply = Rc<dyn Fn(Reply)>;

pub(crate) struct Job {
    pub(crate) channel: Channel,
    pub(crate) request: Vec<u8>,
    pub(crate) file: Option<OpenFile>,
    /// Whether it is over too soon for a newer input to make it unwanted.
    pub(crate) is_brief: bool,
    pub(crate) on_reply: OnReply,
}

/// A job that the worker has. It runs the oldest.
struct Sent {
    job: Job,
    at: f64,
    is_wanted: bool,
}

struct Client {
    lane: Lane,
    worker: Option<Worker>,
    is_ready: bool,
    sent: VecDeque<Sent>,
    waiting: VecDeque<Job>,
    on_message: JsValue,
    on_error: JsValue,
}

fn with_client<R>(lane: Lane, act: impl FnOnce(&mut Client) -> R) -> R {
    thread_local! {
        static CLIENTS: RefCell<[Client; 2]> = RefCell::new([Lane::Core, Lane::Extras].map(Client::new));
    }
    CLIENTS.with_borrow_mut(|clients| act(&mut clients[lane as usize]))
}

/// Takes the place of the channel's waiting job. Its running one may still answer first.
pub(crate) fn submit(job: Job) {
    with_client(job.channel.lane, |client| {
        client.give_up(job.channel);
        match client.waiting.iter_mut().find(|waiting| waiting.channel == job.channel) {
            Some(waiting) => *waiting = job,
            None => client.waiting.push_back(job),
        }
        client.advance();
    });
}

/// No further reply reaches the channel.
pub(crate) fn cancel(channel: Channel) {
    with_client(channel.lane, |client| {
        client.waiting.retain(|job| job.channel != channel);
        if let Some(job) = client.give_up(channel) {
            job.on_reply = Rc::new(drop);
        }
    });
}

impl Client {
    fn new(lane: Lane) -> Self {
        let on_message = move |event| receive(lane, event);
        let on_error = move |event: Event| {
            event.prevent_default();
            fail(lane);
        };
        Self {
            lane,
            worker: None,
            is_ready: false,
            sent: VecDeque::new(),
            waiting: VecDeque::new(),
            on_message: Closure::<dyn Fn(MessageEvent)>::new(on_message).into_js_value(),
            on_error: Closure::<dyn Fn(Event)>::new(on_error).into_js_value(),
        }
    }

    /// Ends the worker soon, unless it answers the job that it has from `channel` first.
    fn give_up(&mut self, channel: Channel) -> Option<&mut Job> {
        let sent = self.sent.iter_mut().find(|sent| sent.job.channel == channel)?;
        if std::mem::take(&mut sent.is_wanted) {
            let at = sent.at;
            let is_same =
                move |sent: &Sent| (sent.job.channel, sent.at) == (channel, at) && !sent.is_wanted;
            let stop_if_unanswered = move || {
                with_client(channel.lane, |client| {
                    if client.sent.iter().any(is_same) {
                        client.stop();
                        client.advance();
                    }
                });
            };
            let grace = if sent.job.file.is_some() { FILE_GRACE_MS } else { GRACE_MS };
            let left = (at + grace - Date::now()).max(0.0);
            set_timeout(stop_if_unanswered, Duration::from_millis(left as u64));
        }
        Some(&mut sent.job)
    }

    /// The next worker gets the jobs of this one that are still wanted.
    fn stop(&mut self) {
        if let Some(worker) = self.worker.take() {
            worker.set_onmessage(None);
            worker.set_onerror(None);
            worker.terminate();
        }
        self.is_ready = false;
        for sent in self.sent.drain(..).rev().filter(|sent| sent.is_wanted) {
            self.waiting.push_front(sent.job);
        }
    }

    fn start(&mut self) {
        let lane = self.lane;
        let name = match lane {
            Lane::Core => "core",
            Lane::Extras => "extras",
        };
        let Ok(worker) = browser::start_worker(name) else {
            return set_timeout(move || fail(lane), Duration::ZERO);
        };
        worker.set_onmessage(Some(self.on_message.unchecked_ref()));
        worker.set_onerror(Some(self.on_error.unchecked_ref()));
        self.worker = Some(worker);
    }

    fn advance(&mut self) {
        let Some(worker) = &self.worker else { return self.start() };
        let may_join =
            |job: &Job, other: &Job| job.is_brief && other.is_brief && job.channel != other.channel;
        while self.is_ready
            && let Some(next) = self.waiting.front()
            && self.sent.iter().all(|sent| may_join(next, &sent.job))
            && let Some(job) = self.waiting.pop_front()
        {
            let mut message = Array::of1(&Uint8Array::from(job.request.as_slice()));
            if let Some(file) = &job.file {
                message.extend([JsValue::from(&file.contents), file.id.into()]);
            }
            worker.post_message(&message).unwrap_throw();
            self.sent.push_back(Sent { job, at: Date::now(), is_wanted: true });
        }
    }
}

fn receive(lane: Lane, event: MessageEvent) {
    if event.data().is_null() {
        static FIRST_START: Once = Once::new();
        FIRST_START.call_once(browser::keep_offline);
        return with_client(lane, |client| {
            client.is_ready = true;
            client.advance();
        });
    }
    let reply = decode(&Uint8Array::new(&event.data()).to_vec()).unwrap_or_else(Reply::Failed);
    let on_reply = with_client(lane, |client| {
        let on_reply = client.sent.front()?.job.on_reply.clone();
        if matches!(reply, Reply::Done(_) | Reply::Failed(_)) {
            client.sent.pop_front();
            client.advance();
        }
        Some(on_reply)
    });
    if let Some(on_reply) = on_reply {
        on_reply(reply);
    }
}

fn fail(lane: Lane) {
    let (had_loaded, listeners): (_, Vec<_>) = with_client(lane, |client| {
        let had_loaded = client.is_ready;
        let running = client.sent.pop_front();
        client.stop();
        if had_loaded {
            client.advance();
            (true, running.map(|sent| sent.job.on_reply).into_iter().collect())
        } else {
            // Starting again at once could loop, so the next job does it.
            (false, client.waiting.drain(..).map(|job| job.on_reply).collect())
        }
    });
    let tell = move |message: String| {
        listeners.iter().for_each(|on_reply| on_reply(Reply::Crashed(message.clone())));
    };
    match had_loaded {
        true => tell(CRASHED.to_owned()),
        false => explain_missing("The worker that does the calculations", tell),
    }
}
