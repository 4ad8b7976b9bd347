//! Runs tasks through the same bytes that the page and its worker exchange.
#![allow(dead_code, reason = "each test file uses its own part")]

use gtbr_engine::{FromLink, Reply, Session, Task, decode, encode};

pub(crate) fn ask<T: Task>(
    session: &mut Session,
    task: T,
    file: &dyn Fn() -> Vec<u8>,
) -> Result<T::Answer, String> {
    let mut last = None;
    session.serve::<T::Request>(&encode(&task.into_request()), &|| Ok(file()), &mut |reply| {
        last = Some(reply);
    });
    match last.unwrap() {
        Reply::Done(answer) => decode(&answer),
        Reply::Failed(message) => Err(message),
        reply => panic!("a task ended with {reply:?}"),
    }
}

pub(crate) fn answer<T: Task>(task: T) -> T::Answer {
    ask(&mut Session::default(), task, &Vec::new).unwrap()
}

#[track_caller]
pub(crate) fn assert_close(found: f64, expected: f64) {
    assert!((found - expected).abs() < 1e-9 * expected.max(1.0), "{found} is not {expected}");
}

/// What the link with these `keys` asks for.
pub(crate) fn task<T: FromLink>(keys: &str) -> Result<T, String> {
    T::from_link(&format!("#v=1&{keys}").parse().unwrap()).map_err(|error| error.to_string())
}
