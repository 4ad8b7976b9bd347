//! The three-colour meters of RFC 2697 and RFC 2698, blind to any earlier colour.

use super::machine::{Arrival, Fate, Loss, Machine};
use super::tokens::{BIT, Tokens, in_bytes};
use crate::device::{Action, Bucket, SecondBucket};

pub(super) struct Meter {
    committed: Tokens,
    /// The peak bucket or, with one rate, the committed and the excess bucket taken together.
    /// Every green or yellow packet pays from it.
    outer: Tokens,
    has_peak: bool,
    yellow: Action,
    red: Action,
    counts_ip: bool,
}

impl Meter {
    pub(super) fn new(
        committed: Bucket,
        second: SecondBucket,
        yellow: Action,
        red: Action,
        counts_ip: bool,
    ) -> Self {
        let (outer, has_peak) = match second {
            SecondBucket::Peak(peak) => (peak, true),
            SecondBucket::Excess(excess) => {
                (Bucket { burst: committed.burst.saturating_add(excess), ..committed }, false)
            }
        };
        let [committed, outer] = [committed, outer].map(Tokens::new);
        Self { committed, outer, has_peak, yellow, red, counts_ip }
    }

    /// The most that a packet can cost and not be red, when the buckets hold these amounts.
    fn most(&self, committed: u128, outer: u128) -> u128 {
        if self.has_peak { outer } else { committed.max(outer.saturating_sub(committed)) }
    }
}

impl Machine for Meter {
    fn offer(&mut self, packet: Arrival) -> Fate {
        let (time, price) = (packet.time, u128::from(packet.counted(self.counts_ip)) * BIT);
        let loss = |most| if price > most { Loss::TooLarge } else { Loss::TooFewTokens };
        let committed = self.committed.level(time);
        if price > self.most(committed, self.outer.level(time)) {
            let most = self.most(self.committed.depth(), self.outer.depth());
            return Fate::of(self.red, time, loss(most));
        }
        self.outer.take(time, price);
        if price > committed {
            return Fate::of(self.yellow, time, loss(self.committed.depth()));
        }
        self.committed.take(time, price);
        Fate::Leaves(time)
    }

    fn at_hand(&self, time: u64) -> u128 {
        self.committed.level(time).min(self.outer.level(time))
    }

    fn gauge(&self, time: u64) -> f64 {
        in_bytes(self.committed.level(time) as i128)
    }
}
