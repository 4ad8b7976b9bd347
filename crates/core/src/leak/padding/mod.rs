//! The padded sizes that add the fewest bytes to a trace within a budget on the leak.
//!
//! Sizes A leak at most b bits a byte when Σ 2^(−bℓ) ≤ 1. So each size uses a share of an
//! allowance of 1, and the best A is a shortest path up the sizes that stays within it.

mod prices;
mod route;
mod search;
mod steps;

use alloc::vec;
use alloc::vec::Vec;
use core::ops::{ControlFlow, RangeInclusive};

use self::route::Stops;
use self::steps::Steps;
use super::sizes::SizeSet;

/// How many packets a trace has of each size.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct SizeHistogram {
    smallest: u32,
    /// For 0 sizes of the range, then 1 and so on, the packets that fit in them.
    packets_within: Vec<u64>,
    bytes: u64,
}

/// Sizes to pad to, and what that costs.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct PaddingChoice {
    /// Each packet is padded to the next of these.
    pub sizes: SizeSet,
    /// The bytes that this adds to the trace.
    pub added_bytes: u64,
    /// No sizes within the budget add fewer bytes than this. It equals `added_bytes`
    /// unless the search ran out of steps.
    pub least_added_bytes: u64,
}

impl SizeHistogram {
    /// Counts `packets`, which are pairs of a size and a count, for padding to sizes in `range`.
    /// Memory is in proportion to the range.
    ///
    /// `None` if the range is empty or holds 0, a packet is above it,
    /// or padding all to its largest size would make 2⁵³ bytes.
    pub fn new(
        range: RangeInclusive<u32>,
        packets: impl IntoIterator<Item = (u32, u64)>,
    ) -> Option<Self> {
        let (smallest, largest) = range.into_inner();
        let length = largest.checked_sub(smallest).filter(|_| smallest > 0)? as usize + 1;
        let mut packets_within = vec![0; length + 1];
        let (mut room, mut bytes) = ((1_u64 << f64::MANTISSA_DIGITS) / u64::from(largest), 0);
        for (size, count) in packets {
            room = room.checked_sub(count).filter(|_| size <= largest)?;
            packets_within[size.saturating_sub(smallest) as usize + 1] += count;
            bytes += u64::from(size) * count;
        }
        for index in 1..=length {
            packets_within[index] += packets_within[index - 1];
        }
        Some(Self { smallest, packets_within, bytes })
    }

    /// The bytes in the packets before any padding.
    pub fn bytes(&self) -> u64 {
        self.bytes
    }

    /// The bytes added by padding each packet to the next of `sizes`.
    /// `None` if some packet is above them all.
    pub fn added_bytes(&self, sizes: &SizeSet) -> Option<u64> {
        let last = self.packets_within.len() - 1;
        let (mut padded, mut bytes) = (0, 0_u64);
        for &size in sizes.sizes().iter().filter(|&&size| size >= self.smallest) {
            let within = self.packets_within[last.min((size - self.smallest) as usize + 1)];
            bytes = bytes.checked_add(u64::from(size).checked_mul(within - padded)?)?;
            padded = within;
        }
        (padded == self.packets_within[last]).then(|| bytes - self.bytes)
    }

    /// The sizes that add the fewest bytes, among those that hold the largest of the range
    /// and leak at most `bits_per_byte`. The search gives up its proof after about `steps`.
    ///
    /// ```
    /// let packets = [(60, 900), (100, 50), (1400, 50)];
    /// let trace = gtbr_core::leak::SizeHistogram::new(60..=1514, packets).unwrap();
    /// let best = trace.best_padding(0.0035, 1_000_000);
    /// assert_eq!((best.sizes.sizes(), best.added_bytes), (&[100, 1400, 1514][..], 36_000));
    /// ```
    pub fn best_padding(&self, bits_per_byte: f64, steps: u64) -> PaddingChoice {
        self.best_padding_observed(bits_per_byte, steps, &mut |_| ControlFlow::Continue(()))
    }

    /// The same, with an `observer` that gets the share of the steps taken, and can end them.
    #[doc(hidden)]
    pub fn best_padding_observed(
        &self,
        bits_per_byte: f64,
        steps: u64,
        observer: &mut dyn FnMut(f64) -> ControlFlow<()>,
    ) -> PaddingChoice {
        let stops = Stops::new(self.smallest, &self.packets_within, bits_per_byte.max(0.0));
        let (route, least_bytes) = search::shortest(&stops, Steps::new(steps, observer));
        let sizes = SizeSet::new(route.stops.iter().map(|&stop| stops.size(stop)));
        PaddingChoice {
            sizes: sizes.expect("a route ends at the largest size"),
            added_bytes: route.bytes - self.bytes,
            least_added_bytes: least_bytes.saturating_sub(self.bytes),
        }
    }
}
