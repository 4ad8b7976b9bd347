//! One busy htb class, which borrows from its ancestors.
//!
//! A bucket lets a packet of any size go as long as it is not in debt.

use super::fifo::{Fifo, payday};
use super::machine::{Arrival, Fate, Machine};
use super::tokens::{Tokens, price};
use crate::device::{Framing, HtbClass, Queue};

/// The kernel forgets any debt beyond a minute's tokens.
const LONGEST_DEBT: u64 = 60_000_000_000;

struct Class {
    assured: Tokens,
    ceiling: Tokens,
    framing: Framing,
}

pub(super) struct Htb {
    /// The busy class, and then its ancestors.
    classes: Vec<Class>,
    fifo: Fifo,
}

impl Htb {
    pub(super) fn new(classes: &[HtbClass], queue: Queue) -> Self {
        let class = |&HtbClass { assured, ceiling, framing }| Class {
            assured: Tokens::new(assured),
            ceiling: Tokens::new(ceiling),
            framing,
        };
        Self { classes: classes.iter().map(class).collect(), fifo: Fifo::new(queue) }
    }

    /// The first time from `turn` on at which a class can lend, and the nearest that can then.
    /// The busy class counts as lending to itself.
    fn first_loan(&self, turn: u64) -> (u64, usize) {
        let (mut under_ceilings, mut first) = (turn, (u64::MAX, 0));
        for (lender, class) in self.classes.iter().enumerate() {
            under_ceilings = class.ceiling.ready(under_ceilings, 0);
            if under_ceilings >= first.0 {
                break;
            }
            first = first.min((class.assured.ready(under_ceilings, 0), lender));
        }
        first
    }
}

impl Machine for Htb {
    fn offer(&mut self, Arrival { time, bits, .. }: Arrival) -> Fate {
        if let Some(loss) = self.fifo.refusal(time, bits) {
            return Fate::Dropped(loss);
        }
        let (leaves, lender) = self.first_loan(self.fifo.turn(time));
        let payday = payday(time, leaves);
        for (index, class) in self.classes.iter_mut().enumerate() {
            let price = price(bits, class.framing);
            let assured = (index >= lender).then_some(&mut class.assured);
            for bucket in assured.into_iter().chain([&mut class.ceiling]) {
                bucket.take(payday, price);
                bucket.limit_debt(payday, LONGEST_DEBT);
            }
        }
        self.fifo.join(time, bits, leaves)
    }

    fn at_hand(&self, time: u64) -> u128 {
        self.classes[0].assured.level(time).min(self.classes[0].ceiling.level(time))
    }

    fn gauge(&self, time: u64) -> f64 {
        self.fifo.seconds_until_empty(time)
    }
}
