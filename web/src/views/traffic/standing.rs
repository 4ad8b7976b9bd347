//! An answer that goes away when its input is refused. Dimmed, a verdict would still be believed.

use gtbr_engine::Task;
use leptos::prelude::*;

use crate::query::{Query, Status, Work};

pub(super) struct Standing<T: Task> {
    query: Query<T>,
    pub(super) work: Work,
    is_withdrawn: Memo<bool>,
}

impl<T: Task> Clone for Standing<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Task> Copy for Standing<T> {}

impl<T: Task> Standing<T> {
    pub(super) fn new(query: Query<T>) -> Self {
        Self { query, work: query.work, is_withdrawn: is_withdrawn(query.work) }
    }

    pub(super) fn read<R>(self, read: impl FnOnce(&T, &T::Answer) -> R) -> Option<R> {
        self.query.read(read).filter(|_| !self.is_withdrawn.get())
    }

    /// A closure for a view or a plot that follows the answer.
    pub(super) fn map<R, F>(self, read: F) -> impl Fn() -> Option<R> + Copy + Send + Sync
    where
        F: Fn(&T, &T::Answer) -> R + Copy + Send + Sync,
    {
        move || self.read(read)
    }

    /// Whether there has been an answer, so that its place is kept while it is away.
    pub(super) fn has_answered(self) -> Memo<bool> {
        Memo::new(move |_| self.query.read(|_, _| ()).is_some())
    }
}

/// It stays away until there is a new one, or it would come back with each key that is typed.
fn is_withdrawn(work: Work) -> Memo<bool> {
    Memo::new(move |was| match *work.status.read() {
        Status::Refused(_) | Status::Crashed(_) => true,
        Status::Idle => !work.is_fresh.get(),
        _ => !work.is_fresh.get() && was == Some(&true),
    })
}
