//! Linux's police action, which has no queue.

use super::machine::{Arrival, Fate, Loss, Machine};
use super::tokens::{Tokens, in_bytes, price};
use crate::device::{Action, Bucket, FULL_FRAME, Framing};

pub(super) struct Police {
    /// The bucket at the rate, and then any at a peak rate.
    buckets: Vec<Tokens>,
    mtu_bits: u64,
    excess: Action,
    framing: Framing,
    counts_ip: bool,
}

impl Police {
    pub(super) fn new(
        bucket: Bucket,
        peak_rate: Option<u64>,
        mtu: u64,
        excess: Action,
        framing: Framing,
        counts_ip: bool,
    ) -> Self {
        let peak = peak_rate.map(|rate| Tokens::framed(Bucket { rate, burst: mtu }, framing));
        let buckets = [Tokens::new(bucket)].into_iter().chain(peak).collect();
        Self { buckets, mtu_bits: mtu.saturating_mul(8), excess, framing, counts_ip }
    }
}

impl Machine for Police {
    fn offer(&mut self, packet: Arrival) -> Fate {
        let (time, price) = (packet.time, price(packet.counted(self.counts_ip), self.framing));
        // The mtu is set against whole frames, even where the tokens pay for IP packets.
        let frame_bits = if packet.is_offloaded { 8 * FULL_FRAME } else { packet.bits };
        if frame_bits > self.mtu_bits || self.buckets.iter().any(|it| it.depth() < price) {
            return Fate::of(self.excess, time, Loss::TooLarge);
        }
        if self.at_hand(time) < price {
            return Fate::of(self.excess, time, Loss::TooFewTokens);
        }
        self.buckets.iter_mut().for_each(|bucket| bucket.take(time, price));
        Fate::Leaves(time)
    }

    fn at_hand(&self, time: u64) -> u128 {
        self.buckets.iter().map(|bucket| bucket.level(time)).min().unwrap_or(0)
    }

    fn gauge(&self, time: u64) -> f64 {
        in_bytes(self.buckets[0].level(time) as i128)
    }
}
