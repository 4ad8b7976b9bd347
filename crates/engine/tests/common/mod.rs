//! Runs tasks through the same bytes that the page and its worker exchange.
#![allow(dead_code, reason = "each test file uses its own part")]

use std::cell::Cell;
use std::io::Read;

use gtbr_engine::{Failure, FileId, FromLink, Reply, Session, Task, UserFile, decode, encode};

/// A file in memory that counts how often it is opened.
pub(crate) struct Bytes {
    pub(crate) id: FileId,
    pub(crate) contents: Vec<u8>,
    pub(crate) opened: Cell<u32>,
}

impl Bytes {
    pub(crate) fn new(id: FileId, contents: impl Into<Vec<u8>>) -> Self {
        Self { id, contents: contents.into(), opened: Cell::new(0) }
    }
}

impl UserFile for Bytes {
    fn id(&self) -> FileId {
        self.id
    }

    fn size(&self) -> Option<u64> {
        Some(self.contents.len() as u64)
    }

    fn open(&self) -> Result<Box<dyn Read + '_>, Failure> {
        self.opened.update(|count| count + 1);
        Ok(Box::new(&self.contents[..]))
    }
}

pub(crate) fn ask<T: Task>(
    session: &mut Session,
    task: T,
    file: Option<&dyn UserFile>,
) -> Result<T::Answer, String> {
    let mut last = None;
    session.serve::<T::Request>(&encode(&task.into_request()), file, &mut |reply| {
        last = Some(reply);
    });
    match last.unwrap() {
        Reply::Done(answer) => decode(&answer),
        Reply::Failed(message) => Err(message),
        reply => panic!("a task ended with {reply:?}"),
    }
}

pub(crate) fn answer<T: Task>(task: T) -> T::Answer {
    ask(&mut Session::default(), task, None).unwrap()
}

#[track_caller]
pub(crate) fn assert_close(found: f64, expected: f64) {
    assert!((found - expected).abs() < 1e-9 * expected.max(1.0), "{found} is not {expected}");
}

/// What the link with these `keys` asks for.
pub(crate) fn task<T: FromLink>(keys: &str) -> Result<T, String> {
    T::from_link(&format!("#v=1&{keys}").parse().unwrap()).map_err(|error| error.to_string())
}
