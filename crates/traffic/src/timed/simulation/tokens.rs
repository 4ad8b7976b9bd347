//! One token bucket, exactly.
//!
//! Amounts are in billionths of a bit, so that a rate in bit/s earns a whole number each nanosecond.

use crate::device::{Bucket, Framing};

pub(in crate::timed) const BIT: u128 = 1_000_000_000;
pub(in crate::timed) const BYTE: u128 = 8 * BIT;

#[derive(Debug, Clone, Copy)]
pub(in crate::timed) struct Tokens {
    bits_per_second: u64,
    depth: u128,
    /// What the rate must have earned since time 0 for the bucket to be full again.
    full_at: u128,
}

impl Tokens {
    pub(in crate::timed) fn new(bucket: Bucket) -> Self {
        Self::framed(bucket, Framing::default())
    }

    /// A bucket that holds what a packet the size of its burst would cost, as in tbf.
    pub(in crate::timed) fn framed(Bucket { rate, burst }: Bucket, framing: Framing) -> Self {
        let depth = u128::from(framing.cost(burst.saturating_mul(8))) * BIT;
        Self { bits_per_second: rate.saturating_mul(8).max(1), depth, full_at: 0 }
    }

    pub(in crate::timed) fn depth(&self) -> u128 {
        self.depth
    }

    pub(in crate::timed) fn earned(&self, nanoseconds: u64) -> u128 {
        u128::from(self.bits_per_second) * u128::from(nanoseconds)
    }

    /// How far the bucket is below its rim. This is more than its depth if it is in debt.
    pub(in crate::timed) fn drawn(&self, time: u64) -> u128 {
        self.full_at.saturating_sub(self.earned(time))
    }

    pub(in crate::timed) fn level(&self, time: u64) -> u128 {
        self.depth.saturating_sub(self.drawn(time))
    }

    /// The first time from `earliest` on at which the level is `amount`, or else full.
    pub(in crate::timed) fn ready(&self, earliest: u64, amount: u128) -> u64 {
        let due = self.full_at.saturating_sub(self.depth.saturating_sub(amount));
        match due.saturating_sub(self.earned(earliest)) {
            0 => earliest,
            lacking => earliest.saturating_add(self.time_to_earn(lacking)),
        }
    }

    /// In nanoseconds, rounded up.
    pub(in crate::timed) fn time_to_earn(&self, amount: u128) -> u64 {
        // Most amounts fit 64 bits, which divide far faster.
        match u64::try_from(amount) {
            Ok(amount) => amount.div_ceil(self.bits_per_second),
            Err(_) => amount.div_ceil(self.bits_per_second.into()).try_into().unwrap_or(u64::MAX),
        }
    }

    pub(in crate::timed) fn take(&mut self, time: u64, amount: u128) {
        self.full_at = self.full_at.max(self.earned(time)).saturating_add(amount);
    }

    /// Cancels whatever debt would take more than `nanoseconds` from `time` to pay off.
    pub(super) fn limit_debt(&mut self, time: u64, nanoseconds: u64) {
        let most = self.earned(time.saturating_add(nanoseconds)).saturating_add(self.depth);
        self.full_at = self.full_at.min(most);
    }
}

/// What a packet of so many `bits` takes from a bucket.
pub(super) fn price(bits: u64, framing: Framing) -> u128 {
    u128::from(framing.cost(bits)) * BIT
}

pub(in crate::timed) fn in_bytes(amount: i128) -> f64 {
    // Most amounts fit 64 bits, which convert far faster.
    i64::try_from(amount).map_or_else(|_| amount as f64, |amount| amount as f64) / BYTE as f64
}
