//! The best padding for a trace: within one budget, and across all of them.

use std::ops::ControlFlow;

use gtbr_core::leak::{SizeHistogram, SizeSet};
use gtbr_core::limits::Grouped;
use serde::{Deserialize, Serialize};

use super::cause::{LeakCause, PACKET_BYTES, PADDED_PACKETS};
use super::options::{LeakBudget, SizeRange};
use super::padding::Padding;
use crate::error::Result;
use crate::phrase::Count;
use crate::shaper::Shaper;

/// The steps that the search may take for one budget, and for each of the frontier's.
const BEST_STEPS: u64 = 1_000_000_000;
const FRONTIER_STEPS: u64 = 50_000_000;
/// The budgets on the frontier, apart from 0 and those of the named rules.
const FRONTIER_BUDGETS: u32 = 24;

/// The padded sizes that add the fewest bytes to a trace within a budget.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct BestPadding {
    /// Each packet is padded to the next of these, smallest first.
    pub sizes: Vec<u32>,
    /// The bytes that this adds to the trace.
    pub added_bytes: u64,
    /// What these sizes alone can hide, which is within the budget.
    pub sizes_bits_per_second: f64,
    /// The trace's bytes before padding.
    pub trace_bytes: u64,
    /// Whether no other sizes add fewer bytes. If not, a warning says how few they might add.
    pub proven: bool,
    /// Sentences on what changed the answer and may not have been meant.
    pub warnings: Vec<String>,
}

/// What less leak costs in bytes, for one trace.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PaddingFrontier {
    /// The best paddings for a spread of budgets. Each leaks more and adds less than the last.
    pub best: Vec<PaddingPoint>,
    /// The [usual](Padding::usual) rules. For each, one of the best is as good on both counts.
    pub rules: Vec<PaddingPoint>,
    /// The trace's bytes before padding.
    pub trace_bytes: u64,
    /// Sentences on what changed the answer and may not have been meant.
    pub warnings: Vec<String>,
}

/// What one padding costs and what it leaks.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PaddingPoint {
    /// The rule's [label](Padding::label), or the number of sizes: "4 sizes".
    pub label: String,
    /// How many sizes it pads to.
    pub size_count: u32,
    /// The bytes that it adds to the trace.
    pub added_bytes: u64,
    /// What its sizes alone can hide.
    pub sizes_bits_per_second: f64,
}

impl Shaper {
    /// The sizes that add the fewest bytes to a trace while sizes alone leak at most `budget`.
    /// `packets` are pairs of a size and a count, in any order.
    ///
    /// ```
    /// use gtbr_traffic::{LeakBudget, Shaper, SizeRange};
    ///
    /// let shaper = Shaper::parse("tbf rate 1mbit burst 1600b")?;
    /// let packets = [(60, 900), (100, 50), (1400, 50)];
    /// let best = shaper.best_padding(SizeRange::default(), &packets, LeakBudget::parse("500bit/s")?)?;
    /// assert_eq!((best.sizes, best.added_bytes), (vec![60, 772, 1400, 1514], 33_600));
    /// # Ok::<(), gtbr_traffic::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a packet is above `sizes`, or there is none that the burst can pass.
    pub fn best_padding(
        &self,
        sizes: SizeRange,
        packets: &[(u64, u64)],
        budget: LeakBudget,
    ) -> Result<BestPadding> {
        self.best_padding_observed(sizes, packets, budget, &mut |_| ControlFlow::Continue(()))
    }

    /// The same, with an `observer` that gets the share done, and can ask for the best so far.
    #[doc(hidden)]
    pub fn best_padding_observed(
        &self,
        sizes: SizeRange,
        packets: &[(u64, u64)],
        budget: LeakBudget,
        observer: &mut dyn FnMut(f64) -> ControlFlow<()>,
    ) -> Result<BestPadding> {
        let PassingPackets { histogram, mut warnings, .. } = self.passing(sizes, packets)?;
        let rate = self.rate_bytes_per_second as f64;
        let best =
            histogram.best_padding_observed(budget.bits_per_second() / rate, BEST_STEPS, observer);
        let proven = best.least_added_bytes == best.added_bytes;
        if !proven {
            warnings.push(format!(
                "The search stopped before it could prove these sizes the best. \
                 Others might add as few as {}.",
                Count(best.least_added_bytes, "byte")
            ));
        }
        Ok(BestPadding {
            sizes: best.sizes.sizes().into(),
            added_bytes: best.added_bytes,
            sizes_bits_per_second: rate * best.sizes.bits_per_byte(),
            trace_bytes: histogram.bytes(),
            proven,
            warnings,
        })
    }

    /// The fewest bytes that padding adds to a trace against what it leaks, with the usual rules.
    ///
    /// # Errors
    ///
    /// As for [`best_padding`](Self::best_padding).
    pub fn padding_frontier(
        &self,
        sizes: SizeRange,
        packets: &[(u64, u64)],
    ) -> Result<PaddingFrontier> {
        self.padding_frontier_observed(sizes, packets, &mut |_| ControlFlow::Continue(()))
    }

    /// The same, with an `observer` that gets the share done, and can ask for the points so far.
    #[doc(hidden)]
    pub fn padding_frontier_observed(
        &self,
        sizes: SizeRange,
        packets: &[(u64, u64)],
        observer: &mut dyn FnMut(f64) -> ControlFlow<()>,
    ) -> Result<PaddingFrontier> {
        let PassingPackets { range, histogram, mut warnings } = self.passing(sizes, packets)?;
        let point = |sizes: &SizeSet| PaddingPoint {
            label: Count(sizes.sizes().len() as u64, "size").to_string(),
            size_count: sizes.sizes().len() as u32,
            added_bytes: histogram.added_bytes(sizes).expect("every padding has the largest size"),
            sizes_bits_per_second: self.rate_bytes_per_second as f64 * sizes.bits_per_byte(),
        };
        let (mut sets, mut rules) = (Vec::new(), Vec::new());
        for rule in Padding::usual() {
            let (sizes, _) = rule.sizes(range, self.burst_bytes)?;
            rules.push(PaddingPoint { label: rule.label(), ..point(&sizes) });
            sets.push(sizes);
        }

        // The curve is steepest at small budgets, so they lie closest there.
        let unpadded = histogram.best_padding(f64::INFINITY, 0).sizes;
        let share = |step| (f64::from(step) / f64::from(FRONTIER_BUDGETS)).powi(2);
        let spread = (0..FRONTIER_BUDGETS).map(|step| share(step) * unpadded.bits_per_byte());
        let budgets: Vec<_> = spread.chain(sets.iter().map(SizeSet::bits_per_byte)).collect();
        let mut found = Vec::new();
        for (done, &bits) in budgets.iter().enumerate() {
            let mut observer = |share| observer((done as f64 + share) / budgets.len() as f64);
            found.push(histogram.best_padding_observed(bits, FRONTIER_STEPS, &mut observer));
            if observer(1.0).is_break() {
                break;
            }
        }
        let doubt = found.iter().map(|best| best.added_bytes - best.least_added_bytes).max();
        if let Some(bytes) = doubt.filter(|&bytes| bytes > histogram.bytes() / 1000) {
            warnings.push(format!(
                "Some points of the frontier are not proven the best. They may add up to {} too many.",
                Count(bytes, "byte")
            ));
        }

        let all = found.iter().map(|best| &best.sizes).chain([&unpadded]).chain(&sets);
        let mut best: Vec<_> = all.map(point).collect();
        best.sort_by(|a, b| {
            let leak = a.sizes_bits_per_second.total_cmp(&b.sizes_bits_per_second);
            leak.then(a.added_bytes.cmp(&b.added_bytes))
        });
        best.dedup_by(|later, kept| later.added_bytes >= kept.added_bytes);
        Ok(PaddingFrontier { best, rules, trace_bytes: histogram.bytes(), warnings })
    }

    fn passing(&self, sizes: SizeRange, packets: &[(u64, u64)]) -> Result<PassingPackets> {
        let SizeRange { smallest, largest } = sizes;
        // A size of 0 is an empty slot, not a packet.
        let packets = packets.iter().filter(|&&(size, count)| size > 0 && count > 0);
        let count = |wanted: &dyn Fn(u64) -> bool| -> u128 {
            packets
                .clone()
                .filter(|(size, _)| wanted(*size))
                .map(|&(_, count)| u128::from(count))
                .sum()
        };
        PADDED_PACKETS.check(count(&|_| true))?;
        let (size, _) = *packets.clone().max().ok_or(LeakCause::NoPackets)?;
        if size > largest.into() {
            PACKET_BYTES.check(size)?;
            return Err(LeakCause::PacketAboveRange { size, smallest, largest }.into());
        }
        let burst = self.burst_bytes;
        let least =
            packets.clone().map(|&(size, _)| size as u32).fold(largest, u32::min).max(smallest);
        if u64::from(least) > burst {
            return Err(LeakCause::NothingPasses { burst, smallest: least, padded: false }.into());
        }

        let mut warnings = Vec::new();
        let range = SizeRange { smallest, largest: burst.min(largest.into()) as u32 };
        if range != sizes {
            let left_out = match count(&|size| size > burst) as u64 {
                0 => String::new(),
                stuck => format!(", and leaves out {} of the trace", Count(stuck, "packet")),
            };
            warnings.push(format!(
                "A packet above the burst of {} never passes, so the padding stops there{left_out}.",
                Count(burst, "byte")
            ));
        }
        if let short @ 1.. = count(&|size| size < smallest.into()) as u64 {
            warnings.push(format!(
                "The trace has {} below the smallest size, {}. Padding up to it counts as added bytes.",
                Count(short, "packet"),
                Grouped(smallest)
            ));
        }
        let passing =
            packets.filter(|(size, _)| *size <= burst).map(|&(size, count)| (size as u32, count));
        let histogram = SizeHistogram::new(smallest..=range.largest, passing);
        Ok(PassingPackets {
            range,
            histogram: histogram.expect("the packets were checked"),
            warnings,
        })
    }
}

/// The part of a trace, and of a range of sizes, that a shaper's burst can pass.
struct PassingPackets {
    range: SizeRange,
    histogram: SizeHistogram,
    warnings: Vec<String>,
}
