//! The queue in front of a shaper's buckets.

use std::collections::VecDeque;

use super::machine::{Fate, Loss};
use crate::device::Queue;

/// Nothing overtakes, so each packet's departure is known as soon as it arrives.
pub(super) struct Fifo {
    limit: Queue,
    /// When each waiting packet leaves, and its bits. An endless queue needs no such record.
    waiting: VecDeque<(u64, u64)>,
    bits: u64,
    last_departure: u64,
}

impl Fifo {
    pub(super) fn new(limit: Queue) -> Self {
        Self { limit, waiting: VecDeque::new(), bits: 0, last_departure: 0 }
    }

    /// Why a packet that arrives at `time` cannot join, if it cannot.
    pub(super) fn refusal(&mut self, time: u64, bits: u64) -> Option<Loss> {
        while let Some(&(_, gone)) = self.waiting.front().filter(|(leaves, _)| *leaves <= time) {
            self.bits -= gone;
            self.waiting.pop_front();
        }
        match self.limit {
            Queue::Bytes(limit) if bits.div_ceil(8) > limit => Some(Loss::TooLarge),
            Queue::Bytes(limit) if (self.bits + bits).div_ceil(8) > limit => Some(Loss::QueueFull),
            Queue::Packets(limit) if self.waiting.len() as u64 >= limit => Some(Loss::QueueFull),
            _ => None,
        }
    }

    /// When a packet that arrives at `time` reaches the head.
    pub(super) fn turn(&self, time: u64) -> u64 {
        time.max(self.last_departure)
    }

    pub(super) fn join(&mut self, time: u64, bits: u64, leaves: u64) -> Fate {
        self.last_departure = leaves;
        if leaves > time && self.limit != Queue::Endless {
            self.waiting.push_back((leaves, bits));
            self.bits += bits;
        }
        Fate::Leaves(leaves)
    }

    pub(super) fn seconds_until_empty(&self, time: u64) -> f64 {
        self.last_departure.saturating_sub(time) as f64 / 1e9
    }
}

/// When a packet pays for its departure.
///
/// A wait ends between two nanoseconds and is rounded up. A bucket that went on filling until then
/// could spill, and those losses would add up, so the packet pays at the earlier of the two.
pub(super) fn payday(arrives: u64, leaves: u64) -> u64 {
    arrives.max(leaves.saturating_sub(1))
}
