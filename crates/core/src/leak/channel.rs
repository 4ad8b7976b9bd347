//! A bucket, the sizes that pass it, and the clock that watches it.

use core::f64::consts::LOG2_E;

use super::runs::EndlessBucket;
use super::sizes::SizeSet;

/// A token bucket seen by an observer who learns each packet's size and the tick it leaves in.
///
/// A tick that earns x and starts with u tokens can send up to u + x, and keeps at most the
/// burst. A packet that leaves exactly between two ticks may count in either.
#[derive(Debug, Clone, Copy)]
pub struct TimedChannel<'a> {
    pub(super) sizes: &'a SizeSet,
    pub(super) burst: u64,
    /// The bytes earned in a tick, as a numerator and a denominator.
    pub(super) tick: (u128, u128),
    pub(super) endless: EndlessBucket,
}

impl<'a> TimedChannel<'a> {
    /// A bucket of `burst` bytes that earns `bytes` in every `ticks` ticks.
    ///
    /// `None` if `bytes` or `ticks` is 0, or a size is above the burst.
    pub fn new(sizes: &'a SizeSet, burst: u64, (bytes, ticks): (u64, u64)) -> Option<Self> {
        (bytes > 0 && ticks > 0 && u64::from(sizes.largest()) <= burst).then(|| Self {
            sizes,
            burst,
            tick: (bytes.into(), ticks.into()),
            endless: sizes.runs.endless_bucket(bytes as f64 / ticks as f64),
        })
    }

    /// The bits a byte that an endless burst would carry, which no burst exceeds.
    pub fn endless_bits_per_byte(&self) -> f64 {
        self.bits_per_byte(self.endless.nats_per_tick)
    }

    pub(super) fn tick_bytes(&self) -> f64 {
        self.tick.0 as f64 / self.tick.1 as f64
    }

    pub(super) fn bits_per_byte(&self, nats_per_tick: f64) -> f64 {
        nats_per_tick * LOG2_E / self.tick_bytes()
    }

    /// The sizes that the best sender uses, and then those that are e^24 times less likely.
    pub(super) fn likely_and_rare_sizes(&self) -> (&'a [u32], &'a [u32]) {
        let sizes = self.sizes.sizes();
        let reach = (24.0 + libm::log(sizes.len() as f64)) / self.endless.tilt;
        sizes.split_at(sizes.partition_point(|&size| f64::from(size - sizes[0]) <= reach))
    }
}
