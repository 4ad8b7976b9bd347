//! The work that a search may still do.

use core::ops::ControlFlow;

/// A few milliseconds of them.
const BETWEEN_REPORTS: u64 = 1 << 20;

pub(super) struct Steps<'a> {
    most: u64,
    taken: u64,
    observer: &'a mut dyn FnMut(f64) -> ControlFlow<()>,
}

impl<'a> Steps<'a> {
    pub(super) fn new(most: u64, observer: &'a mut dyn FnMut(f64) -> ControlFlow<()>) -> Self {
        Self { most, taken: 0, observer }
    }

    /// `None` if that is too many, or the observer has had enough.
    pub(super) fn take(&mut self, steps: u64) -> Option<()> {
        let before = self.taken;
        self.taken = before.checked_add(steps).filter(|&taken| taken <= self.most)?;
        if before / BETWEEN_REPORTS == self.taken / BETWEEN_REPORTS {
            return Some(());
        }
        (self.observer)(self.taken as f64 / self.most as f64).continue_value()
    }
}
