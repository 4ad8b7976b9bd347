//! A queue whose head leaves once every bucket holds its cost.

use super::fifo::{Fifo, payday};
use super::machine::{Arrival, Fate, Loss, Machine};
use super::tokens::{Tokens, price};
use crate::device::{Bucket, FULL_FRAME, Framing, Queue};

/// Ethernet, IPv4 and TCP with timestamps, which each segment of an offloaded packet repeats.
const SEGMENT_HEADER_BITS: u64 = 8 * 66;

pub(super) struct Tbf {
    buckets: Vec<Tokens>,
    framing: Framing,
    fifo: Fifo,
    largest_bits: u64,
    cuts_offloaded: bool,
}

impl Tbf {
    pub(super) fn new(
        bucket: Bucket,
        peak: Option<Bucket>,
        queue: Queue,
        framing: Framing,
    ) -> Self {
        let largest = peak.map_or(bucket.burst, |peak| peak.burst.min(bucket.burst));
        let buckets = [bucket].into_iter().chain(peak);
        Self {
            buckets: buckets.map(|bucket| Tokens::framed(bucket, framing)).collect(),
            framing,
            fifo: Fifo::new(queue),
            largest_bits: largest.saturating_mul(8),
            cuts_offloaded: false,
        }
    }

    /// An offloaded packet that is too large is cut into its segments.
    pub(super) fn with_segmentation(self) -> Self {
        Self { cuts_offloaded: true, ..self }
    }

    /// A packet larger than the bucket leaves once the bucket is full, and puts it in debt.
    pub(super) fn with_credit(self) -> Self {
        Self { largest_bits: u64::MAX, ..self }
    }

    fn enqueue(&mut self, time: u64, bits: u64) -> Fate {
        if bits > self.largest_bits {
            return Fate::Dropped(Loss::TooLarge);
        }
        if let Some(loss) = self.fifo.refusal(time, bits) {
            return Fate::Dropped(loss);
        }
        let (turn, price) = (self.fifo.turn(time), price(bits, self.framing));
        let leaves = self.buckets.iter().fold(turn, |time, bucket| bucket.ready(time, price));
        for bucket in &mut self.buckets {
            bucket.take(payday(time, leaves), price);
        }
        self.fifo.join(time, bits, leaves)
    }

    /// The packet counts as dropped if any of its segments is.
    fn enqueue_segments(&mut self, time: u64, bits: u64) -> Fate {
        let mut fate = Fate::Leaves(time);
        let mut payload = bits.saturating_sub(SEGMENT_HEADER_BITS);
        while payload > 0 {
            let part = payload.min(8 * FULL_FRAME - SEGMENT_HEADER_BITS);
            payload -= part;
            let latest = self.enqueue(time, SEGMENT_HEADER_BITS + part);
            if matches!(fate, Fate::Leaves(_)) {
                fate = latest;
            }
        }
        fate
    }
}

impl Machine for Tbf {
    fn offer(&mut self, Arrival { time, bits, is_offloaded, .. }: Arrival) -> Fate {
        match self.cuts_offloaded && is_offloaded && bits > self.largest_bits {
            true => self.enqueue_segments(time, bits),
            false => self.enqueue(time, bits),
        }
    }

    fn at_hand(&self, time: u64) -> u128 {
        self.buckets.iter().map(|bucket| bucket.level(time)).min().unwrap_or(0)
    }

    fn gauge(&self, time: u64) -> f64 {
        self.fifo.seconds_until_empty(time)
    }
}
