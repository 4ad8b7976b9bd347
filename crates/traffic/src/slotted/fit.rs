//! The smallest regulators that let a flow through.

use gtbr_core::limits::{self, Grouped};
use gtbr_core::{Regulator, Utility};
use serde::{Deserialize, Serialize};

use super::cause::SlotCause;
use super::flow::{BusySlot, Flow, busy_slots};
use super::tokens;
use crate::error::Result;
use crate::phrase::Count;
use crate::quantity::Ratio;
use crate::series::{Envelope, Series};

/// Few enough states that a regulator's utility and its plots both come at once.
const QUICK_STATES: u64 = 10_000_000;
/// The most slots that a utility covers, which leaves a thousand levels to each.
const LONGEST_WINDOW: u64 = 10_000;
/// Without a choice, the rate changes about this often.
const USUAL_PERIODS: u64 = 20;

/// How to make a [`Fit`]. Whatever is `None` is chosen to suit the flow.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FitOptions {
    /// The slots between two changes of the fitted rate.
    pub period: Option<u64>,
    /// The bytes per token for the utilities. Everything else is exact.
    pub token_bytes: Option<u64>,
}

/// A generalized regulator fitted to a [`Flow`], beside a standard one.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fit {
    /// The slots between two changes of rate.
    pub period: u64,
    /// In each period, the flow's own mean rate and the least depth that it then needs.
    pub generalized: Fitted,
    /// The same mean rate throughout, and the least depth that it needs.
    pub standard: Fitted,
    /// The slots, from the first, that the regulators and their utilities cover.
    pub window: u64,
    /// The bits that one of their tokens stands for.
    pub token_bits: u32,
    /// Sentences on how the two were fitted, and how they compare.
    pub description: String,
    /// The label for utilities with coarser tokens or a shorter window.
    pub approximation: Option<String>,
}

/// One regulator of a [`Fit`]. It starts full.
///
/// All but `regulator` and `utility` is exact, for the whole flow, and in the flow's unit.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fitted {
    /// The tokens that arrive over all slots.
    pub tokens: u64,
    /// The tokens at the start.
    pub initial: u64,
    /// The largest depth.
    pub max_depth: u64,
    /// The mean depth over all slots.
    pub mean_depth: f64,
    /// The rate against the slot, at both ends of each period.
    pub rates: Series,
    /// The depth against the slot, at both ends of each period.
    pub depths: Series,
    /// The regulator over the fit's window and in its tokens. That window of the flow passes it.
    pub regulator: Regulator,
    /// That regulator's utility.
    pub utility: Utility,
}

impl Flow {
    /// Fits both regulators.
    ///
    /// The utilities use tokens as coarse, and a window as short, as it takes to be quick.
    ///
    /// # Errors
    ///
    /// If the period or the token size is 0, or either leads past a limit.
    pub fn fit_with(&self, options: FitOptions) -> Result<Fit> {
        let slots = self.summary.slots;
        let period = options.period.unwrap_or_else(|| usual_period(slots)).min(slots);
        if period == 0 {
            return Err(SlotCause::EmptyPeriod.into());
        }
        limits::FIT_PERIODS.check(slots.div_ceil(period))?;

        let generalized = RatePlan::new(self, period, self.mean_rates(period));
        let mean_rate = Ratio::at_least(generalized.tokens(), slots);
        let standard = RatePlan::new(self, slots, vec![mean_rate]);
        let description = format!(
            "With a new rate every {}, the depth is at most {}. Its mean of {}, held steady, needs {}. \
             Both start full.",
            Count(period, "slot"),
            self.count(generalized.max_depth()),
            self.describe_rate(mean_rate),
            self.count(standard.max_depth()),
        );
        let [first, second] = self.quick_regulators([&generalized, &standard], options)?;
        let (window, token_bits) = (first.slots() as u64, first.token_bits());
        Ok(Fit {
            period,
            generalized: generalized.report(first)?,
            standard: standard.report(second)?,
            window,
            token_bits,
            description,
            approximation: self.approximation(window, token_bits),
        })
    }

    fn mean_rates(&self, period: u64) -> Vec<Ratio> {
        let slots = self.summary.slots;
        let mut totals = vec![0; slots.div_ceil(period) as usize];
        for packet in &self.packets {
            totals[(u64::from(packet.slot) / period) as usize] += packet.size;
        }
        let lengths = (0..slots).step_by(period as usize).map(|start| period.min(slots - start));
        totals
            .into_iter()
            .zip(lengths)
            .map(|(total, slots)| Ratio::at_least(total, slots))
            .collect()
    }

    /// Both plans over the longest window, and then in the finest tokens, that are quick.
    fn quick_regulators(
        &self,
        both: [&RatePlan; 2],
        options: FitOptions,
    ) -> Result<[Regulator; 2]> {
        let unit_bits = self.summary.unit.bits();
        let token_bits: Vec<u32> = match options.token_bytes {
            Some(bytes) => vec![tokens::bits(bytes)?],
            None => {
                (unit_bits.ilog2()..=limits::TOKEN_BITS.max().ilog2()).map(|n| 1 << n).collect()
            }
        };
        let mut window = self.summary.slots.min(LONGEST_WINDOW);
        let mut amounts = vec![0; window as usize];
        for busy in busy_slots(&self.packets).take_while(|busy| busy.slot < window) {
            amounts[busy.slot as usize] = busy.amount;
        }
        loop {
            let amounts = &amounts[..window as usize];
            for &bits in &token_bits {
                let [first, second] = both.map(|one| one.regulator(amounts, bits, unit_bits));
                let pair = [first?, second?];
                if pair.iter().all(|regulator| tokens::is_within(regulator, QUICK_STATES)) {
                    return Ok(pair);
                }
            }
            // A single slot has a single state, so this ends.
            window /= 2;
        }
    }

    fn approximation(&self, window: u64, token_bits: u32) -> Option<String> {
        let size = u64::from(token_bits) / self.summary.unit.bits();
        let coarse = (size > 1).then(|| format!("use tokens of {}", self.count(size)));
        let short = (window < self.summary.slots).then(|| {
            format!("cover the first {} of {} slots", Grouped(window), Grouped(self.summary.slots))
        });
        let ways: Vec<String> = coarse.into_iter().chain(short).collect();
        (!ways.is_empty()).then(|| {
            format!(
                "An approximation: the utilities {}. Tokens and depths are exact, \
                 for the whole trace.",
                ways.join(" and ")
            )
        })
    }
}

/// The least of 5, 10, 20, 50 and so on that makes no more than the usual number of periods.
fn usual_period(slots: u64) -> u64 {
    let round = (0..).flat_map(|power| [5, 10, 20].map(|lead| lead * 10_u64.pow(power)));
    round.into_iter().find(|period| period * USUAL_PERIODS >= slots).unwrap_or(slots)
}

/// A rate for each period, and a depth that caps the level on entering any of its slots.
struct RatePlan {
    slots: u64,
    period: u64,
    rates: Vec<Ratio>,
    depths: Vec<u64>,
}

impl RatePlan {
    /// Finds the least depths, from the last slot back: before slot k,
    /// the bucket must hold dₖ = max(0, dₖ₊₁ + ℓₖ − rₖ).
    fn new(flow: &Flow, period: u64, rates: Vec<Ratio>) -> Self {
        let depths = vec![0; rates.len()];
        let mut plan = Self { slots: flow.summary.slots, period, rates, depths };
        let mut busy = busy_slots(&flow.packets).rev().peekable();
        let mut needed = 0_u64;
        for index in (0..plan.rates.len()).rev() {
            let (start, end) = plan.bounds(index);
            let earned = |slot| plan.rates[index].floor_times(slot - start) as u64;
            // Going back through idle slots the need only falls, so the first of them counts.
            let (mut deepest, mut next) = (0, end);
            loop {
                let sending = busy.next_if(|busy| busy.slot >= start);
                let idle_from = sending.map_or(start, |busy| busy.slot + 1);
                if idle_from < next {
                    deepest = deepest.max(needed.saturating_sub(earned(next) - earned(next - 1)));
                    needed = needed.saturating_sub(earned(next) - earned(idle_from));
                }
                let Some(BusySlot { slot, amount, .. }) = sending else { break };
                needed = (needed + amount).saturating_sub(earned(slot + 1) - earned(slot));
                (deepest, next) = (deepest.max(needed), slot);
            }
            plan.depths[index] = deepest;
        }
        plan
    }

    /// The first slot of a period, and the first after it.
    fn bounds(&self, index: usize) -> (u64, u64) {
        let start = index as u64 * self.period;
        (start, self.slots.min(start + self.period))
    }

    fn tokens(&self) -> u64 {
        let in_period = |(index, rate): (usize, &Ratio)| {
            let (start, end) = self.bounds(index);
            rate.floor_times(end - start) as u64
        };
        self.rates.iter().enumerate().map(in_period).sum()
    }

    fn max_depth(&self) -> u64 {
        self.depths.iter().copied().max().unwrap_or(0)
    }

    /// This plan in coarser tokens, over the first slots, which send `amounts`.
    fn regulator(&self, amounts: &[u64], token_bits: u32, unit_bits: u64) -> Result<Regulator> {
        let window = amounts.len() as u64;
        let size = u64::from(token_bits) / unit_bits;
        let index = |slot: u64| (slot / self.period) as usize;
        let mut spare = 0;
        let increments = (0..window).map(|slot| {
            let earned = spare + self.rates[index(slot)].increment(slot % self.period);
            spare = earned % size;
            earned / size
        });
        let increments: Vec<u64> = increments.collect();

        // A coarse token comes only once it is whole, and the depth has to bridge that wait.
        let (mut depths, mut needed) = (self.depths[..=index(window - 1)].to_vec(), 0_u64);
        for (slot, (amount, increment)) in amounts.iter().zip(&increments).enumerate().rev() {
            needed = (needed + amount).saturating_sub(increment * size);
            let depth = &mut depths[index(slot as u64)];
            *depth = needed.max(*depth);
        }
        let depth = |slot| depths[index(slot)].div_ceil(size);
        Ok(Regulator::new(increments, (1..window).map(depth).collect())?
            .with_initial_tokens(depth(0))?
            .with_token_bits(token_bits)?)
    }

    fn report(&self, regulator: Regulator) -> Result<Fitted> {
        let (mut rates, mut depths) = (Envelope::new(self.slots), Envelope::new(self.slots));
        let mut depth_slots = 0.0;
        for (index, (rate, &depth)) in self.rates.iter().zip(&self.depths).enumerate() {
            let (start, end) = self.bounds(index);
            for slot in [start, end - 1] {
                rates.push(slot, rate.to_f64());
                depths.push(slot, depth as f64);
            }
            depth_slots += depth as f64 * (end - start) as f64;
        }
        Ok(Fitted {
            tokens: self.tokens(),
            initial: self.depths[0],
            max_depth: self.max_depth(),
            mean_depth: depth_slots / self.slots as f64,
            rates: rates.finish(),
            depths: depths.finish(),
            utility: regulator.utility()?,
            regulator,
        })
    }
}
