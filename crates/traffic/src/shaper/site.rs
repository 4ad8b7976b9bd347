//! What the text around a shaper's values says of it: where it stands, and what is attached to it.

use crate::device::Queue;

#[derive(Debug, Clone, Default)]
pub(super) struct Site {
    pub(super) interface: Option<String>,
    pub(super) handle: Option<Handle>,
    pub(super) parent: Option<Handle>,
    /// Whether tc printed the values, and did not take them.
    pub(super) is_printed: bool,
    pub(super) queue: Attached,
    /// The interface's `txqueuelen`, which is the limit of a queue that has none of its own.
    pub(super) interface_queue: Option<u64>,
    /// Whether it meets the packets as they come in, if the text says.
    pub(super) is_ingress: Option<bool>,
    /// Whether it is Cisco's `rate-limit`, whose second burst is a loan.
    pub(super) lends: bool,
}

impl Site {
    /// Whether `handle`, given at the `other` site, names what stands at this one.
    pub(super) fn is_named(&self, handle: Handle, other: &Self) -> bool {
        self.shares_interface(other) && self.handle.is_some_and(|own| own.is(handle))
    }

    /// What tc prints for one interface does not name it.
    pub(super) fn shares_interface(&self, other: &Self) -> bool {
        self.interface.as_ref().zip(other.interface.as_ref()).is_none_or(|(one, two)| one == two)
    }
}

/// The queue that a text gives a shaper, apart from its own values.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Attached {
    #[default]
    Nothing,
    Fifo(Queue),
    /// One that is not first in, first out, or that the text does not describe.
    Unknown,
}

/// tc's name for a qdisc, as in `1:`, or for one of its classes, as in `1:10`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Handle {
    pub(super) major: u16,
    pub(super) minor: u16,
}

impl Handle {
    pub(super) fn parse(text: &str) -> Option<Self> {
        // With -r, tc adds the same number in brackets.
        let text = text.split('[').next()?;
        let (major, minor) = text.split_once(':').unwrap_or((text, ""));
        let number = |digits: &str| match digits.trim_start_matches("0x") {
            "" => Some(0),
            digits => u16::from_str_radix(digits, 16).ok(),
        };
        Some(Self { major: number(major)?, minor: number(minor)? })
    }

    /// A class may leave out its major number, which is that of its qdisc.
    fn is(self, other: Self) -> bool {
        let is_short = self.minor > 0 && self.major.min(other.major) == 0;
        self.minor == other.minor && (self.major == other.major || is_short)
    }
}
