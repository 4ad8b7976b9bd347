//! What every device takes and gives.

use crate::device::Action;

/// A packet as a device sees it.
#[derive(Debug, Clone, Copy)]
pub(in crate::timed) struct Arrival {
    pub(in crate::timed) time: u64,
    pub(in crate::timed) bits: u64,
    /// The part of `bits` that is outside the IP packet, as far as the trace shows.
    pub(in crate::timed) link_bits: u64,
    /// Whether the wire carries it as several segments.
    pub(in crate::timed) is_offloaded: bool,
}

impl Arrival {
    /// The bits that a device charges for, before any framing.
    pub(in crate::timed) fn counted(self, counts_ip: bool) -> u64 {
        if counts_ip { self.bits.saturating_sub(self.link_bits) } else { self.bits }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::timed) enum Fate {
    /// At this time.
    Leaves(u64),
    Marked,
    Dropped(Loss),
}

/// Why a packet is dropped.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::timed) enum Loss {
    QueueFull,
    TooFewTokens,
    /// It would not pass even if the device were idle.
    TooLarge,
}

impl Fate {
    pub(super) fn of(action: Action, time: u64, loss: Loss) -> Self {
        match action {
            Action::Pass => Self::Leaves(time),
            Action::Mark => Self::Marked,
            Action::Drop => Self::Dropped(loss),
        }
    }
}

/// A device at work.
pub(in crate::timed) trait Machine {
    /// Packets must come in order of time.
    fn offer(&mut self, packet: Arrival) -> Fate;

    /// The most that a packet could take at `time` from each bucket that it has to ask.
    fn at_hand(&self, time: u64) -> u128;

    /// What a plot follows: the seconds until the queue is empty or, in a policer, the bytes in
    /// the first bucket.
    fn gauge(&self, time: u64) -> f64;
}
