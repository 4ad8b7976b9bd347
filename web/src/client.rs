//! The workers, and the jobs that wait for them.
//!
//! A channel has at most one job waiting, so the newest input wins. Jobs run in order, so an
//! older answer never follows a newer one. The only way to stop a job is to end the worker.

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
const NOT_LOADED: &str = "The worker that does the calculations could not be loaded. \
    Check the connection; your inputs are kept.";
const REPLACED: &str = "A new version of this page has been published, and this tab needs it \
    to go on. Your inputs are kept when you reload.";

static IS_REPLACED: AtomicBool = AtomicBool::new(false);

/// Whether the server has lost this release's workers, so that only a reload can help.
pub(crate) fn is_replaced() -> bool {
    IS_REPLACED.load(Ordering::Relaxed)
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
    pub(crate) on_reply: OnReply,
}

struct Running {
    channel: Channel,
    on_reply: Option<OnReply>,
    started: f64,
    grace: f64,
    is_wanted: bool,
}

struct Client {
    lane: Lane,
    worker: Option<Worker>,
    is_ready: bool,
    running: Option<Running>,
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
        client.give_up_running(job.channel);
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
        if let Some(running) = client.give_up_running(channel) {
            running.on_reply = None;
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
            running: None,
            waiting: VecDeque::new(),
            on_message: Closure::<dyn Fn(MessageEvent)>::new(on_message).into_js_value(),
            on_error: Closure::<dyn Fn(Event)>::new(on_error).into_js_value(),
        }
    }

    fn give_up_running(&mut self, channel: Channel) -> Option<&mut Running> {
        let running = self.running.as_mut().filter(|running| running.channel == channel)?;
        if std::mem::take(&mut running.is_wanted) {
            let started = running.started;
            let stop_if_still_running = move || {
                with_client(channel.lane, |client| {
                    let is_same = |job: &Running| job.started == started && !job.is_wanted;
                    if client.running.as_ref().is_some_and(is_same) {
                        client.stop();
                        client.advance();
                    }
                });
            };
            let grace = (started + running.grace - Date::now()).max(0.0);
            set_timeout(stop_if_still_running, Duration::from_millis(grace as u64));
        }
        Some(running)
    }

    fn stop(&mut self) -> Option<Running> {
        if let Some(worker) = self.worker.take() {
            worker.set_onmessage(None);
            worker.set_onerror(None);
            worker.terminate();
        }
        self.is_ready = false;
        self.running.take()
    }

    fn start(&mut self) {
        let lane = self.lane;
        let name = match lane {
            Lane::Core => "core_worker",
            Lane::Extras => "extras_worker",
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
        if self.is_ready
            && self.running.is_none()
            && let Some(Job { channel, request, file, on_reply }) = self.waiting.pop_front()
        {
            let mut message = Array::of1(&Uint8Array::from(request.as_slice()));
            if let Some(file) = &file {
                message.extend([JsValue::from(&file.contents), file.id.into()]);
            }
            worker.post_message(&message).unwrap_throw();
            let (on_reply, started) = (Some(on_reply), Date::now());
            let grace = if file.is_some() { FILE_GRACE_MS } else { GRACE_MS };
            self.running = Some(Running { channel, on_reply, started, grace, is_wanted: true });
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
        let on_reply = client.running.as_ref()?.on_reply.clone();
        if matches!(reply, Reply::Done(_) | Reply::Failed(_)) {
            client.running = None;
            client.advance();
        }
        on_reply
    });
    if let Some(on_reply) = on_reply {
        on_reply(reply);
    }
}

fn fail(lane: Lane) {
    let (had_loaded, listeners): (_, Vec<_>) = with_client(lane, |client| {
        let had_loaded = client.is_ready;
        let running = client.stop();
        if had_loaded {
            client.advance();
            (true, running.and_then(|job| job.on_reply).into_iter().collect())
        } else {
            // Starting again at once could loop, so the next job does it.
            (false, client.waiting.drain(..).map(|job| job.on_reply).collect())
        }
    });
    let tell = move |message: &str| {
        listeners.iter().for_each(|on_reply| on_reply(Reply::Crashed(message.to_owned())));
    };
    if had_loaded {
        return tell(CRASHED);
    }
    browser::check_release(&Closure::once_into_js(move |is_replaced: bool| {
        IS_REPLACED.store(is_replaced, Ordering::Relaxed);
        tell(if is_replaced { REPLACED } else { NOT_LOADED });
    }));
}
